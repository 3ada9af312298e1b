"""What the reader of a rating by finite elements should know: what may change it, and what is routine."""

import math
from collections.abc import Iterable, Iterator

from strutfield.codes.factor import RECALLED, Factor
from strutfield.findings.bearings import OVERTURNING
from strutfield.member.unread import Command
from strutfield.model.display import rounded_down
from strutfield.rating import remarks as by_code
from strutfield.rating.by_elements.margin import CODE, NAMES
from strutfield.rating.by_elements.rating import ElementRating
from strutfield.rating.by_elements.search import SEARCH
from strutfield.rating.by_elements.trial import STOPPED
from strutfield.safety.strengths import conversion_warnings

MESH_TOLERANCE = 0.05
SURPLUS = 1.1  # times the code's factor in flexure
STRENGTHS = {  # the keys of the table `safety` that each format reads
    "ecov": ("concrete_margin", "steel_ratio", "alpha", "beta", "fractile"),
    "global": ("global_concrete", "steel_ratio"),
    "partial": ("gamma_c", "gamma_s"),
}


def factors_used(rating: ElementRating) -> list[Factor]:
    margin = rating.margin
    parts = [each for search in rating.searches for answer in search.answers for each in answer.phi.parts]
    for key in STRENGTHS.get(margin.safety, ()):
        status = "given" if key in margin.rules.model_fields_set else RECALLED
        parts.append(Factor(f"safety.{key}", float(getattr(margin.rules, key)), "fib Model Code 2010, 7.11.3", status))
    return list(dict.fromkeys([*rating.code.factors, *parts]))


def outside_validation(rating: ElementRating) -> list[str]:
    modes = [search.answer.run.outcome.mode for search in rating.searches if search.answer] or [None]
    return list(dict.fromkeys(each for mode in modes for each in rating.margin.model_factor(mode).basis["outside"]))


def stops(rating: ElementRating) -> Iterator[str]:
    """Why a vehicle has no rating."""
    length = rating.member.units.length
    for search in rating.searches:
        if search.unsettled:
            run, level = min(search.unsettled, key=search.at_least), next(rating.levels_of(search))
            name, why = level.vehicle.name, run.outcome.remark
            if run.outcome.lanes:
                yield (
                    f"{name} has no rating. With its axles about x = {length.show(run.trial.position.centre)}, the run "
                    f"stopped before a peak: {why}. It had carried a factor of "
                    f"{rounded_down(search.at_least(run) / level.load_factor)} at {level.level} level. Try another "
                    "analysis.mesh_size."
                )
            else:
                yield f"{name} has no rating. The girder may not stand, as the run stopped before any traffic: {why}."


def overloads(rating: ElementRating) -> Iterator[str]:
    for level in rating.levels:
        if (answer := level.answer) and not answer.multiple and (outcome := answer.run.outcome).x is not None:
            yield (
                f"The girder fails under its factored permanent loads alone, by {outcome.mode} at x = "
                f"{rating.member.units.length.show(outcome.x)}: {outcome.remark}. So its factor is 0."
            )
            return


def about_the_checks(rating: ElementRating) -> Iterator[str]:
    """Where the runs do not have the last word."""
    if any(each.end_tie for each in rating.levels):
        names = ", ".join(each.name for each in rating.state.unslipping)
        yield (
            f"In these runs, {names} cannot pull out, so the code's check of the tie still counts where that steel "
            "develops. To let the runs judge that, leave out its bond."
        )
    for search in rating.searches:
        level, place, name = (
            next(rating.levels_of(search)),
            rating.member.units.length.show,
            search.traffic.vehicle.name,
        )
        if level.shown_shear and (shown := level.shear_shown_to) is not None and shown < 0.97 * (level.strength or 0):
            x = place(level.shown_shear.xs[level.shown_shear.multiples.argmin()])
            yield (
                f"Under {name}, flexure ends the runs before they show all of the shear, which has other factors. "
                f"At x = {x}, the runs and the code's formula show that it holds only up to a factor of "
                f"{rounded_down(shown)} at {level.level} level."
            )
        if level.answer and rating.is_as_sound(search):
            yield f"Under {name}, the damage would raise the factor, so that of the sound girder is given."


def mesh_checks(rating: ElementRating, confirming: bool = True) -> Iterator[str]:
    for search in rating.mesh_checks:
        name, change = search.traffic.vehicle.name, rating.mesh_change(search)
        if change is None:
            yield f"On the finer mesh the run of {name} stopped, so its factor is not confirmed."
        elif abs(change) > MESH_TOLERANCE:
            yield f"The finer mesh does not confirm {name}: its factor changes by {change:+.1%}. Rate on that mesh."
        elif confirming:
            yield f"On a mesh twice as fine, the factor of {name} changes by {change:+.1%}."


def about_the_margin(rating: ElementRating) -> Iterator[str]:
    margin = rating.margin
    for answer in filter(None, (search.answer for search in rating.searches)):
        found = margin.model_factor(answer.run.outcome.mode)
        if margin.safety != CODE:
            yield from found.warnings
        elif found.value * answer.phi.parts[0].value > 1:
            yield (
                f"The code's resistance factors were made for its formulas, and leave less than the model factor of "
                f"{found.value:.2f} that a safety format would use. {found.explanation} Compare with a safety format."
            )
    if margin.safety == CODE and (outside := outside_validation(rating)):
        yield f"This member is outside what was validated: {'; '.join(outside)}."


def beyond_the_codes_flexure(rating: ElementRating) -> Iterator[str]:
    for level in rating.levels:
        allowed = min((each.factor for each in level.by_code if each.action == "flexure"), default=math.inf)
        if (level.strength or 0) > SURPLUS * allowed:
            yield (
                f"Under {level.vehicle.name}, the runs carry clearly more than the code allows in flexure. They "
                "count on steel that hardens up to its fu or fpu, and on any redistribution of moments. Make sure "
                "that the girder has that ductility."
            )


def about_the_runs(rating: ElementRating) -> Iterator[str]:
    for search in rating.searches:
        name = search.traffic.vehicle.name
        if search.ran_out:
            yield f"The search for {name} was ended before it had settled, so another position may be a little worse."
        if answer := search.answer:
            if answer.run.outcome.mode == "bearing":
                yield f"Under {name}, the concrete crushes at a support or an axle. Look at the stress field."
            if answer.run.outcome.mode == OVERTURNING:
                yield f"Under {name}, the girder tips over. If its bearings are tied down, add held_down = true."
            yield from (f"Under {name}: {each}" for each in answer.warnings)
            yield from answer.run.outcome.warnings


def of_the_code(rating: ElementRating, notes: Iterable[str]) -> Iterator[str]:
    return (each if each in rating.member.assumptions else f"By the code: {each}" for each in notes)


def cautions(rating: ElementRating) -> list[str]:
    """Each of these may change the answer."""
    found = [*stops(rating), *overloads(rating), *about_the_checks(rating), *about_the_runs(rating)]
    found += [*beyond_the_codes_flexure(rating), *about_the_margin(rating), *mesh_checks(rating, confirming=False)]
    if not rating.mesh_checks:
        found.append("The mesh was not checked. Add --mesh-check, to run each governing position on a finer one.")
    # The runs follow a bearing that lifts and a joint that opens, and use none of the formulas' terms.
    formulas_only = {*by_code.about_the_system(rating.code), *by_code.assumptions(rating.code)}
    found += of_the_code(rating, (each for each in by_code.cautions(rating.code) if each not in formulas_only))
    return list(dict.fromkeys(found))


def assumptions(rating: ElementRating) -> Iterator[str]:
    margin = rating.margin
    yield from mesh_checks(rating)
    for search in rating.searches:
        if search.answer and margin.safety != CODE:
            yield f"gamma_Rd: {search.margin.model_factor(search.answer.run.outcome.mode).explanation}"
        runs = (run for each in rating.both(search) for run in each.runs if run.purpose == SEARCH)
        if (count := sum(run.outcome.status == STOPPED for run in runs)) and not search.unsettled:
            name = search.traffic.vehicle.name
            yield f"Of the runs of {name}, {count} stopped before a peak, but only after carrying more than its rating."
    yield from conversion_warnings(rating.member.model, margin.models)  # type: ignore[arg-type]
    yield from rating.member.assumptions
    yield from of_the_code(rating, by_code.warnings(rating.code, Command.RATE_BY_ELEMENTS))


def routine(rating: ElementRating) -> list[str]:
    said = set(cautions(rating))
    return [each for each in dict.fromkeys(assumptions(rating)) if each not in said]


def scope(rating: ElementRating) -> Iterator[str]:
    law, basis = rating.member.analysis.law, NAMES[rating.margin.safety]
    yield f"The strength is that of finite elements under the law {law}, with {basis}."
    yield (
        "The runs are in the girder's own plane, and load it once. They know no sideways bending of the web, no "
        "torsion, and no damage from repeated traffic. Service stresses and the deck's joint stay with the code."
    )
    yield from by_code.scope(rating.code)
