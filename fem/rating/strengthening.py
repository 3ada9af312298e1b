"""The rating of a girder as it is, beside that of the strengthened one."""

from collections.abc import Iterator
from typing import Any

from strutfield.model.display import rounded_down
from strutfield.pictures.drawing import printable
from strutfield.rating.by_code import CodeRating, lowest


def before_keys(rating: CodeRating) -> dict[str, Any]:
    """By the code's formulas. There are no ratings if those cannot rate the girder as it is."""
    if not rating.is_strengthened:
        return {}
    rows = [
        {"vehicle": each.vehicle.name, "level": each.level, "action": each.action.value}
        | {"x_mm": round(each.finding.case.x, 2), "factor": each.factor}
        for each in (rating.before.ratings if rating.before else ())
    ]
    return {"before_strengthening": rows}


def before_and_after(rating: CodeRating) -> Iterator[list[list[str]]]:
    """One table with its header first, or none."""
    if rating.before:
        before = {(x.vehicle.name, x.level, x.action): rounded_down(x.factor) for x in rating.before.ratings}
        after = {(x.vehicle.name, x.level, x.action): rounded_down(x.factor) for x in rating.ratings}
        rows = [[printable(", ".join(key)), before.get(key, "-"), after.get(key, "-")] for key in after | before]
        yield [["Factors by the code", "As it is", "Strengthened"], *rows]


def as_it_is(rating: CodeRating) -> list[str]:
    if not rating.before:
        return ["The formulas cannot rate the girder without its strengthening."] * rating.is_strengthened
    worst = lowest(rating.before.governing)
    factor = rounded_down(worst.factor)
    return [f"Without its strengthening, the code's formulas give {factor}, by the {worst.action} check."]
