"""Seeded, realistic pretensioned girders that nobody has tested: they try the solver, not the laws."""

from typing import Any

import numpy as np

from strutfield import Model
from strutfield.benchmarks.specimen import Specimen
from strutfield.meshes.sections import catalog

COUNT = 200


def girder(seed: int) -> Model:
    random = np.random.default_rng(seed)
    section = str(random.choice(sorted(catalog())))
    shape, fc = catalog()[section], random.uniform(35, 85)
    depth, area = shape.depth, float(np.trapezoid(shape.widths, shape.heights))
    shear_span, overhang = depth * random.uniform(1.5, 4), random.uniform(200, 450)
    span = 2 * shear_span + depth * random.uniform(1, 3)
    length = span + 2 * overhang

    stress = random.uniform(950, 1250)
    count = max(4, round(area * fc * random.uniform(0.06, 0.14) / (140 * stress)))
    strand = {"area": 140, "diameter": 15.2, "stress": stress}
    low = depth * random.uniform(0.07, 0.12)
    strands: list[dict[str, Any]] = [strand | {"count": count - count // 4, "height": low}]
    high = depth * random.uniform(0.6, 0.85)
    path = [(0, high), (0.4 * length, 2 * low), (0.6 * length, 2 * low), (length, high)]
    layouts: list[dict[str, Any]] = [{"path": path}, {"height": 2 * low}, {"height": 2 * low, "debonded": depth}]
    strands.append(strand | {"count": count // 4} | layouts[random.integers(3)])

    stirrups = {"area": 200 * shape.widths.min() * random.uniform(0.0012, 0.015), "spacing": 200}
    bearing = random.uniform(200, 350)
    points = [{"x": x, "plate": 300} for x in (overhang + shear_span, length - overhang - shear_span)]
    tables: dict[str, Any] = {
        "title": f"random {seed}",
        "girder": {"length": length, "section": section},
        "concrete": {"fc": fc, "fci": fc * random.uniform(0.7, 0.9)},
        "strands": strands,
        "bars": [{"count": 4, "diameter": 16, "height": depth - 50, "fy": 420}],
        "stirrups": [stirrups | {"fy": random.uniform(400, 550)}],
        "supports": [{"x": x, "plate": bearing} for x in (overhang, length - overhang)],
        "loads": [points[:1], points, [{"from": overhang, "to": length - overhang}]][random.integers(3)],
    }
    if random.random() < 0.5:
        tables["deck"] = {"width": random.uniform(1200, 2400), "thickness": 200, "fc": random.uniform(28, 45)}
    return Model(**tables)


def girders() -> list[Specimen]:
    return [Specimen(str(seed), girder(seed), "shear_kN") for seed in range(COUNT)]
