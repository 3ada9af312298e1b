"""What the reader of a rating by finite elements should know: its factors, its warnings and its limits."""

import math
from collections.abc import Iterator

from strutfield.codes.factor import RECALLED, Factor
from strutfield.findings.bearings import OVERTURNING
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


def unjudged_anchorage(rating: ElementRating) -> Iterator[str]:
    """Where the runs cannot see what the code finds at an end bearing."""
    held = [each for each in rating.member.line_steel if each.kind != "tendon" and not (each.slips or each.develops)]
    faces = [each.face for each in rating.code.girder.end_bearings]
    lower = [
        (multiple / level.load_factor, level)
        for level in rating.levels
        for rated in level.by_code
        for x, multiple in rated.finding.along
        if rated.action == "tie" and x in faces and multiple / level.load_factor < (level.factor or 0)
    ]
    if held and lower:
        factor, level = min(lower, key=lambda pair: pair[0])
        yield (
            f"Steel cannot pull out in these runs, and the code's tie at the end bearing has only "
            f"{rounded_down(factor)} for {level.vehicle.name} ({level.level}). Give the steel its development_length, "
            "ends or bond."
        )


def mesh_checks(rating: ElementRating) -> Iterator[str]:
    for search in rating.mesh_checks:
        name, change = search.traffic.vehicle.name, rating.mesh_change(search)
        if change is None:
            yield f"On the finer mesh the run of {name} stopped, so its factor is not confirmed."
        elif abs(change) > MESH_TOLERANCE:
            yield f"The finer mesh does not confirm {name}: its factor changes by {change:+.1%}. Rate on that mesh."
        else:
            yield f"On a mesh twice as fine, the factor of {name} changes by {change:+.1%}."


def about_the_model(rating: ElementRating) -> Iterator[str]:
    margin = rating.margin
    for answer in filter(None, (search.answer for search in rating.searches)):
        found = margin.model_factor(answer.run.outcome.mode)
        if margin.safety != CODE:
            yield from (f"gamma_Rd: {found.explanation}", *found.warnings)
        elif found.value * answer.phi.parts[0].value > 1:
            yield (
                f"The code's resistance factors were made for its formulas, and leave less than the model factor of "
                f"{found.value:.2f} that a safety format would use. {found.explanation} Compare with a safety format."
            )
    if margin.safety == CODE and (outside := outside_validation(rating)):
        yield f"This member is outside what was validated: {'; '.join(outside)}."
    yield from conversion_warnings(rating.member.model, margin.models)  # type: ignore[arg-type]


def beyond_the_codes_flexure(rating: ElementRating) -> Iterator[str]:
    for level in rating.levels:
        by_code = min((each.factor for each in level.by_code if each.action == "flexure"), default=math.inf)
        if (level.strength or 0) > SURPLUS * by_code:
            yield (
                f"Under {level.vehicle.name}, the runs carry clearly more than the code allows in flexure. They "
                "count on steel that hardens up to its fu or fpu, and on any redistribution of moments. Make sure "
                "that the girder has that ductility."
            )


def about_the_runs(rating: ElementRating) -> Iterator[str]:
    for search in rating.searches:
        name = search.traffic.vehicle.name
        count = sum(run.outcome.status == STOPPED and run.purpose == SEARCH for run in search.runs)
        if count and not search.unsettled:
            yield f"Of the runs of {name}, {count} stopped before a peak, but only after carrying more than its rating."
        if search.ran_out:
            yield f"The search for {name} was ended before it had settled, so another position may be a little worse."
        if answer := search.answer:
            if answer.run.outcome.mode == "bearing":
                yield f"Under {name}, the concrete crushes at a support or an axle. Look at the stress field."
            if answer.run.outcome.mode == OVERTURNING:
                yield f"Under {name}, the girder tips over. If its bearings are tied down, add held_down = true."
            yield from (f"Under {name}: {each}" for each in answer.warnings)
            yield from answer.run.outcome.warnings


def warnings(rating: ElementRating) -> list[str]:
    found = [
        *about_the_model(rating),
        *beyond_the_codes_flexure(rating),
        *about_the_runs(rating),
        *rating.member.assumptions,
    ]
    if not rating.mesh_checks:
        found.insert(0, "The mesh was not checked. Add --mesh-check, to run each governing position on a finer one.")
    found[:0] = [*stops(rating), *overloads(rating), *unjudged_anchorage(rating), *mesh_checks(rating)]
    return list(dict.fromkeys(found))


def scope(rating: ElementRating) -> Iterator[str]:
    law, basis = rating.member.analysis.law, NAMES[rating.margin.safety]
    yield f"The strength is that of finite elements under the law {law}, with {basis}."
    yield (
        "The runs are in the girder's own plane, and load it once. They know no sideways bending of the web, no "
        "torsion, and no damage from repeated traffic. Service stresses and the deck's joint stay with the code."
    )
    yield from by_code.scope(rating.code)
