"""The validation record in brief: a row for each kind of member and each law. `strutfield validate` writes it."""

import functools
import json
from pathlib import Path
from typing import NamedTuple

SHIPPED = Path(__file__).resolve().with_name("record.json")  # an editable install only links to it
CORRODED = "corroded beam"  # the kind whose ratios are those of the strength that is retained


class Tests(NamedTuple):
    kind: str
    law: str
    size: int  # the number of tests
    mean: float  # of test over prediction
    cov: float
    ranges: dict[str, list[float]]  # the least and the greatest of each measure in `Traits`


@functools.cache
def shipped_record() -> list[Tests]:
    return [Tests(**row) for row in json.loads(SHIPPED.read_text(encoding="utf-8"))]


def as_json(record: list[Tests]) -> str:
    return "[\n" + ",\n".join(json.dumps(each._asdict()) for each in record) + "\n]\n"
