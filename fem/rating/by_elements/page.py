"""One girder's part of the report of a rating by finite elements. The code's own working is on a page beside it."""

from collections.abc import Iterator

from strutfield.checks.presentation.text import Rows
from strutfield.model.display import rounded_down
from strutfield.pictures.svg import as_svg
from strutfield.rating import page as by_code
from strutfield.rating.by_elements import cracking, remarks
from strutfield.rating.by_elements.drawings import factor_by_code, factor_by_position, stress_fields
from strutfield.rating.by_elements.level import Level
from strutfield.rating.by_elements.rating import ElementRating
from strutfield.rating.by_elements.search import SEARCH, Answer, Search
from strutfield.rating.by_elements.verdict import failure
from strutfield.rating.text import STANDING, factor_rows
from strutfield.report.markup import bullets, figures, table, tag

CODES_PAGE = "by-code.html"
READING = (
    "Code is the least of the code's checks of shear, flexure and the tie. Elements replaces those, except for an end "
    "tie whose steel cannot pull out in the runs. The factor is the least of Elements and the checks to its right."
)
METHOD = (
    "The resistance factor phi applies to the whole resistance. So each run has the factored permanent loads divided "
    "by phi, and then one lane of traffic, with impact on its axles, is multiplied until the girder fails. The rating "
    "factor is phi times those lanes, over the distribution factor and the load factor.",
    "The girder is released under its true weight. What the factors add to the weights comes with the wet deck, or on "
    "the finished girder if it has no deck or is post-tensioned after it. The prestress has no factor.",
    "A run has one distribution factor for its shears and moments. A failure in flexure takes that of the moment, and "
    "any other the greater of the two. A failure that may be either has the factors of shear.",
)
RUNS = (
    "Lanes is the highest multiple of one lane in the run. A run that is marked as carried was ended once it could no "
    "longer govern, and its factor is a lower bound. Where a failure has another phi than its run had, the factor is "
    "an estimate, and the lowest of those is run again with its own factors."
)


def placed(rating: ElementRating, answer: Answer) -> str:
    units, position = rating.member.units, answer.run.trial.position
    axles = ", ".join(f"{units.force.show(weight)} at {units.length.show(x)}" for x, weight in position.axles)
    words = f"{position.loading[0].upper()}{position.loading[1:]}. The axles that count are {axles}, "
    words += f"each spread over {units.length.show(rating.state.patch)}."
    if position.lanes:
        lengths = ", ".join(f"from {units.length.number(a)} to {units.length.show(b)}" for a, b in position.lanes)
        total = units.force.show(position.lane * sum(end - start for start, end in position.lanes))
        words += f" The lane load, {total} in all, lies {lengths}."
    return words


def step_rows(answer: Answer) -> Rows:
    trial, phi = answer.run.trial, answer.phi.value
    rows = [["Step", "Value", "From"]]
    if answer.scatter:
        mean, weaker, *_ = answer.scatter
        rows.append(["Lanes, mean strengths", f"{mean.outcome.lanes:.3f}", f"a run with phi = {mean.trial.phi:.4f}"])
        rows.append(["Lanes, characteristic", f"{weaker.outcome.lanes:.3f}", "the same run, with those strengths"])
        rows.append(
            ["Permanent loads, as lanes", f"{mean.permanent:.3f}", "added to both for V_R = ln(Rm / Rk) / 1.65"]
        )
    rows += [[each.name, f"{each.value:.3f}", each.clause] for each in answer.phi.parts]
    how = "the product of those" if len(answer.phi.parts) < 3 else "the last of those, over gamma_R gamma_Rd"
    rows.append(["phi", f"{phi:.4f}", "1 / (gamma_R gamma_Rd)" if answer.phi.parts[-1].name == "gamma_Rd" else how])
    for kind, factor in (("DC", trial.position.DC), ("DW", trial.position.DW)):
        rows.append([f"{kind} in the run, times", f"{factor / phi:.4f}", f"{factor:.2f} / phi"])
    return [
        *rows,
        ["Axles in the run, times", f"{1 + trial.impact:.2f}", "1 + impact"],
        ["Lanes at the peak", f"{answer.run.outcome.lanes:.3f}", "the run"],
        ["Distribution", f"{answer.distribution:.3f}", "see above"],
        ["Multiple of the vehicle", f"{answer.multiple:.3f}", "phi times the lanes, over the distribution"],
    ]


def force_rows(rating: ElementRating, answer: Answer) -> Rows:
    units, outcome = rating.member.units, answer.run.outcome
    traffic = [after - before for before, after in zip(outcome.permanent, outcome.total, strict=True)]
    forces = {"Permanent, over phi": outcome.permanent, "Traffic": traffic, "Total at the peak": outcome.total}
    rows = [[name, units.force.number(shear), units.moment.number(moment)] for name, (shear, moment) in forces.items()]
    return [["Where it fails", f"V, {units.force.label}", f"M, {units.moment.label}"], *rows]


def working(rating: ElementRating, levels: list[Level]) -> str:
    if not (answer := levels[0].answer) or (outcome := answer.run.outcome).x is None:
        return tag("p", "There is no rating, because a run stopped.")
    sums = (
        f"{each.level} {answer.multiple:.3f} / {each.load_factor:.3f} = {rounded_down(each.strength or 0, 3)}"
        for each in levels
    )
    parts = [
        tag(
            "h3", f"{levels[0].vehicle.name}: {failure(levels[0])}, at x = {rating.member.units.length.show(outcome.x)}"
        ),
        tag("p", placed(rating, answer)),
        table(step_rows(answer)),
        f"<p>{tag('strong', 'Rating factor: ' + '; '.join(sums))}</p>",
        table(force_rows(rating, answer)),
    ]
    return f'<div class="working">{"".join(parts)}</div>'


def run_rows(rating: ElementRating, search: Search) -> Rows:
    length, level = rating.member.units.length, next(rating.levels_of(search))
    heading = ["Loading", f"Axles at, {length.label}", "phi", "Lanes", f"Factor, {level.level}"]
    rows = [[*heading, "End of the run", f"x, {length.label}"]]
    for run in sorted(search.runs, key=lambda run: (run.purpose != SEARCH, run.trial.position.centre)):
        position, outcome = run.trial.position, run.outcome
        end = f"{outcome.mode or outcome.status}{'?' * outcome.is_uncertain}"
        rows.append(
            [
                position.loading,
                "; ".join(length.number(x) for x, _ in position.axles),
                f"{run.trial.phi:.3f}",
                f"{outcome.lanes:.3f}",
                "-" if run.purpose == "characteristic" else rounded_down(search.multiple(run) / level.load_factor),
                end + f" ({run.purpose})" * (run.purpose != SEARCH),
                "-" if outcome.x is None else length.number(outcome.x),
            ]
        )
    return rows


def pictures(rating: ElementRating, level: Level) -> str:
    drawings = factor_by_position(rating, level), factor_by_code(rating, level), *stress_fields(rating, level)
    return "".join(map(as_svg, drawings))


def vehicles(rating: ElementRating) -> Iterator[str]:
    yield tag("h2", "Working") + "".join(tag("p", each) for each in METHOD)
    yield tag("p", f"{RUNS} A question mark shows that another failure is nearly as likely.", ' class="quiet"')
    for search in rating.searches:
        levels = list(rating.levels_of(search))
        yield tag("h2", levels[0].vehicle.name) + working(rating, levels)
        if search is not rating.worst.search:
            yield pictures(rating, levels[0])
        for each in (each for each in rating.both(search) if each.runs):
            yield tag("h3", "Every run" + " without the damage" * rating.is_as_sound(each))
            yield figures(run_rows(rating, each))
        for action in dict.fromkeys(each.limit.action for each in levels if each.limit):
            yield by_code.working(rating.code, [each for x in levels for each in x.kept if each.action == action])


def sections(rating: ElementRating) -> list[str]:
    cracks = figures(cracking.cracking_rows(rating.cracking, rating.member.units))
    mesh = f"The mesh has {len(rating.state.structure.mesh.cells):,} elements."
    mesh += " The girder is symmetric, so a position stands for its mirror image too." * rating.state.is_symmetric
    return [
        f'<p class="quiet">{READING} The code\'s own working is in <a href="{CODES_PAGE}">{CODES_PAGE}</a>.</p>',
        pictures(rating, rating.worst),
        (tag("h2", "Cracking in service") + cracks + tag("p", cracking.READING, ' class="quiet"'))
        * bool(rating.cracking),
        tag("h2", "Assumptions") + bullets(remarks.routine(rating)),
        tag("h2", "What this rating covers") + bullets([*remarks.scope(rating), mesh]),
        tag("h2", "Factors") + table(factor_rows(remarks.factors_used(rating))) + tag("p", STANDING, ' class="quiet"'),
        *vehicles(rating),
    ]
