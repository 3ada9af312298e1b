"""Seeded girders for rating: with overhangs, steps, several spans and damage, under a vehicle of their own."""

import itertools

import numpy as np

import strutfield as sf

UNFACTORED = dict.fromkeys(("DC", "DC_min", "DW", "DW_min"), 1)


def rated_girder(seed, overhang=None, step=None):
    """`overhang` is that at the left end, and `step` the depth that this end lacks, both in depths."""
    random = np.random.default_rng(seed)
    uniform, chance = random.uniform, lambda share: random.random() < share
    depth, web = uniform(700, 1400), uniform(250, 400)
    left, right, lacks = uniform(0.2, 1.8), uniform(0.2, 1.8) if chance(0.5) else 0.3, chance(0.4) * uniform(0.1, 0.4)
    left, lacks = left if overhang is None else overhang, lacks if step is None else step
    bearings = depth * np.cumsum([left, *uniform(8, 13, random.choice([1, 1, 2, 3]))])
    length, run = float(bearings[-1] + right * depth), depth * uniform(0.5, 2)

    def section(x, soffit):
        flange = [(0.85 * depth, web), (0.85 * depth, 4 * web), (depth, 4 * web)]
        return {"x": x, "profile": [(soffit, web), *flange]}

    start = bearings[0] + depth * uniform(0.3, 0.6)
    bars = [
        {"area": web * depth * uniform(*ratios), "diameter": 25, "cover": 50, "face": face, "fy": 450}
        for face, ratios in (("bottom", (0.008, 0.015)), ("top", (0.002, 0.012)))
    ]
    tables = {"bars": bars, "stirrups": [{"area": web * uniform(0.3, 0.9), "spacing": 200, "fy": 420}]}
    if chance(0.5):
        path = [(0, 0.55 * depth), (start + run, 0.3 * depth), (length, 0.3 * depth)]
        tables["strands"] = [{"count": round(web * depth / 4e4), "diameter": 15.2, "path": path, "stress": 1100}]
    damage = []
    for _ in range(random.integers(1, 3)):
        first = random.choice([uniform(0, length - depth), max(random.choice(bearings[:-1]) - depth / 4, 0)])
        low = random.choice([0, uniform(0, 0.7), 0.8]) * depth
        kinds = [{"steel": name} for name in ("bars[1]", "bars[2]", "stirrups", *["strands"] * ("strands" in tables))]
        kind = random.choice([*kinds, *[{"spalled": (low, min(low + 0.2 * depth, depth))}] * 2])
        damage.append(kind | {"from": first, "to": first + depth * uniform(0.3, 1), "loss": uniform(0.1, 0.6)})
    count, code = random.integers(1, 4), random.choice(["aashto", "eurocode"])
    vehicle = {"name": "truck", "axles": uniform(5e4, 2e5, count).tolist(), "level": "design", "impact": 0}
    vehicle["spacings"] = uniform(1200, 4000, count - 1).tolist()
    return sf.Model(
        girder={"length": length},
        sections=[section(start, lacks * depth), section(start + run, 0)],
        concrete={"fc": uniform(30, 55)},
        supports=[{"x": float(x), "plate": 0.25 * depth, "held_down": True} for x in bearings],
        loads=[{"from": 0, "to": length, "force": uniform(2, 8) * length, "constant": True}],
        damage=damage,
        rating={"code": str(code), "vehicles": [vehicle], "shear_distribution": 1, "moment_distribution": 1},
        **tables,
    )


def multiples(model):
    """Of the vehicle, by action."""
    rows = sf.rate(model).summary["ratings"]
    return {each["action"]: each["factor"] * each["load_factor"] for each in rows if each["level"] == rows[0]["level"]}


def standing_at(model, front, way):
    """The model with the axles that are then on the girder as its loads, and their weight."""
    vehicle, length = model.rating.vehicles[0], model.girder.length
    places = (front + way * each for each in itertools.accumulate(vehicle.spacings, initial=0))
    axles = [(x, force) for x, force in zip(places, vehicle.axles, strict=True) if 5 < x < length - 5]
    loads = [*model.loads, *({"x": x, "force": force, "plate": 10} for x, force in axles)]
    return model.replace(loads=loads), axles
