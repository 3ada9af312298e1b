"""Invented members whose strength hangs on a few cracks, each of which can be mirrored and some drawn as regions."""

from collections.abc import Sequence
from typing import Any

from strutfield import Model

Tables = dict[str, Any]

FY = 500
STRAND = {"area": 140, "diameter": 15.2, "stress": 1100}


def stirrups(stress: float, width: float, depth: float) -> list[Tables]:
    """`stress` is their ratio times their yield stress."""
    return [{"area": stress / FY * width * depth / 2, "spacing": depth / 2, "fy": FY}] if stress else []


def simple_span(depth: float, shear_span: float, other_side: float = 0) -> tuple[float, Tables]:
    """The length, and the supports and the load. Spans are in effective depths; without another the load is central."""
    d = 0.9 * depth
    overhang, near, far = depth / 2, shear_span * d, (other_side or shear_span) * d
    length = 2 * overhang + near + far
    supports = [{"x": x, "plate": 0.25 * d} for x in (overhang, length - overhang)]
    return length, {"supports": supports, "loads": [{"x": overhang + near, "plate": 0.35 * d}]}


def beam(
    depth: float, shear_span: float, fc: float, ratio: float, web_steel: float = 0, other_side: float = 0
) -> Tables:
    """A rectangle with a `ratio` of main steel, and stirrups of `web_steel` MPa."""
    width, (length, actions) = 250, simple_span(depth, shear_span, other_side)
    area = ratio * width * 0.9 * depth
    count = max(3, round(area / 500))
    bars = [{"count": count, "area": area / count, "height": 0.1 * depth, "fy": 550}]
    if web_steel:
        bars.append({"count": 2, "area": area / 20, "height": 0.93 * depth, "fy": 550})
    return actions | {
        "girder": {"length": length, "profile": [(0, width), (depth, width)]},
        "concrete": {"fc": fc},
        "bars": bars,
        "stirrups": stirrups(web_steel, width, depth),
    }


def uniformly_loaded(tables: Tables) -> Tables:
    left, right = (each["x"] for each in tables["supports"])
    return tables | {"loads": [{"from": left, "to": right}]}


def continuous_tee(depth: float, span: float, fc: float, web_steel: float, loads: Sequence[float]) -> Tables:
    """Two spans, with cut-off bars over the pier. The `loads` stand at shares of a span from the first support."""
    stem, overhang = 0.35 * depth, 0.3 * depth
    pier, count = overhang + span, round(0.02 * stem * depth / 800)
    over_pier = {"from": pier - 0.45 * span, "to": pier + 0.45 * span}
    return {
        "girder": {
            "length": 2 * pier,
            "tee": {"depth": depth, "width": 1.7 * depth, "flange": 0.16 * depth, "stem": stem},
        },
        "concrete": {"fc": fc},
        "bars": [
            {"count": count, "area": 800, "height": 0.09 * depth, "fy": FY},
            {"count": count, "area": 800, "height": 0.93 * depth, "fy": FY} | over_pier,
            {"count": 6, "diameter": 16, "height": 0.93 * depth, "fy": FY},
        ],
        "stirrups": stirrups(web_steel, stem, depth),
        "supports": [{"x": x, "plate": 0.35 * depth} for x in (overhang, pier, pier + span)],
        "loads": [{"x": overhang + share * span, "plate": 0.45 * depth} for share in loads],
    }


def i_girder(depth: float, web: float, shear_span: float, fc: float, web_steel: float, other_side: float) -> Tables:
    length, actions = simple_span(depth, shear_span, other_side)
    shape = [(0, 3 * web), (0.15, 3 * web), (0.27, web), (0.82, web), (0.88, 2.6 * web), (1, 2.6 * web)]
    return actions | {
        "girder": {"length": length, "profile": [(share * depth, width) for share, width in shape]},
        "concrete": {"fc": fc},
        "bars": [{"count": 4, "area": web * depth / 600, "height": 0.94 * depth, "fy": FY}],
        "stirrups": stirrups(web_steel, web, depth),
    }


def pretensioned(
    depth: float, web: float, shear_span: float, fc: float, web_steel: float, other_side: float = 0
) -> Tables:
    count = round(web * depth * fc / 1.1e6)
    strands = [STRAND | {"count": count, "height": share * depth} for share in (0.07, 0.15)]
    strands.append(STRAND | {"count": max(count // 3, 1), "height": 0.9 * depth})
    return i_girder(depth, web, shear_span, fc, web_steel, other_side) | {"strands": strands}


def with_deck(tables: Tables) -> Tables:
    return tables | {"deck": {"width": 1800, "thickness": 200, "fc": 35}}


def post_tensioned(depth: float, web: float, shear_span: float, fc: float, web_steel: float, duct: float = 0) -> Tables:
    tables = i_girder(depth, web, shear_span, fc, web_steel, 1.4 * shear_span)
    length = tables["girder"]["length"]
    path = [(0, 0.5 * depth), (length / 2, 0.12 * depth), (length, 0.5 * depth)]
    tendon = {"area": web * depth * fc / 5000, "stress": 1000, "path": path, "shape": "parabolic", "plate": depth / 3}
    return tables | {
        "tendons": [tendon | ({"duct": {"diameter": duct}} if duct else {})],
        "bars": [*tables["bars"], {"count": 6, "area": web * depth / 400, "height": 0.07 * depth, "fy": FY}],
        "end_blocks": [{"from": x, "to": x + 0.8 * depth, "width": 2.6 * web} for x in (0, length - 0.8 * depth)],
    }


def half_joint() -> Tables:
    outline = [(350, 0), (4000, 0), (4000, 900), (0, 900), (0, 450), (350, 450)]
    edges = {"nib": [(75, 450), (225, 450)], "far": [(3700, 0), (3900, 0)], "top": [(1700, 900), (2000, 900)]}
    bars = [
        (4, 16, [(410, 40), (410, 860)]),
        (4, 20, [(30, 500), (1500, 500)]),
        (6, 28, [(380, 60), (3970, 60)]),
        (4, 16, [(30, 850), (3970, 850)]),
    ]
    return {
        "region": {"outline": outline, "thickness": 400, "edges": edges},
        "concrete": {"fc": 40},
        "bars": [{"count": count, "diameter": size, "path": path, "fy": 420} for count, size, path in bars],
        "stirrups": [{"area": 226, "spacing": 150, "fy": 420, "from": 500, "to": 4000}],
        "supports": [{"edge": "nib"}, {"edge": "far"}],
        "loads": [{"edge": "top"}],
    }


MEMBERS: dict[str, Tables] = {
    "No stirrups, 0.3 m": beam(300, 3, 30, 0.018),
    "No stirrups, 0.4 m, long": beam(400, 4.5, 35, 0.02),
    "No stirrups, 0.5 m, off centre": beam(500, 2.8, 25, 0.012, other_side=4),
    "No stirrups, 0.6 m, 90 MPa": beam(600, 3.2, 90, 0.02),
    "No stirrups, 0.8 m, spread load": uniformly_loaded(beam(800, 5, 35, 0.015)),
    "No stirrups, 1.2 m": beam(1200, 3, 30, 0.01),
    "No stirrups, 2 m": beam(2000, 3, 35, 0.008),
    "Light stirrups, 0.3 m": beam(300, 3, 35, 0.028, 0.5),
    "Light stirrups, 0.5 m, off centre": beam(500, 2.8, 50, 0.025, 0.6, other_side=4),
    "Light stirrups, 0.7 m, spread load": uniformly_loaded(beam(700, 4, 30, 0.025, 0.3)),
    "Light stirrups, 0.9 m, 100 MPa": beam(900, 3, 100, 0.025, 0.45),
    "Light stirrups, 1 m, 0.2 MPa": beam(1000, 3, 40, 0.015, 0.2),
    "Light stirrups, 1 m, 0.7 MPa": beam(1000, 3, 30, 0.018, 0.7),
    "Light stirrups, 1.4 m, long": beam(1400, 4, 35, 0.018, 0.35),
    "Light stirrups, 2 m": beam(2000, 2.9, 30, 0.012, 0.35),
    "Deep, 0.8 d, no stirrups": beam(900, 0.8, 30, 0.015),
    "Deep, 1.4 d, no stirrups": beam(600, 1.4, 40, 0.02),
    "Deep, 2 d, no stirrups": beam(500, 2, 30, 0.02),
    "Deep, 1.2 d, stirrups": beam(1200, 1.2, 35, 0.02, 1.2, other_side=2),
    "Deep, 1.9 d, stirrups": beam(1000, 1.9, 30, 0.022, 1),
    "Continuous T, 0.7 m": continuous_tee(700, 5000, 35, 0.5, (0.5, 1.5)),
    "Continuous T, 1.1 m, one span loaded": continuous_tee(1100, 11000, 28, 0.35, (0.6, 0.71)),
    "Continuous T, 1.5 m": continuous_tee(1500, 12000, 40, 0.8, (0.6, 1.4)),
    "Pretensioned, 0.35 m, no stirrups": pretensioned(350, 65, 3, 45, 0),
    "Pretensioned, 0.7 m, no stirrups": pretensioned(700, 130, 4, 55, 0),
    "Pretensioned, 0.7 m, short": pretensioned(700, 150, 1.7, 70, 0.7),
    "Pretensioned, 1 m, off centre": pretensioned(1000, 160, 2.8, 60, 0.5, other_side=4.5),
    "Pretensioned, 1.2 m, deck": with_deck(pretensioned(1200, 170, 3.5, 55, 0.8)),
    "Pretensioned, 1.4 m, spread load": uniformly_loaded(pretensioned(1400, 150, 4, 50, 0.5)),
    "Post-tensioned, 1.1 m, duct": post_tensioned(1100, 160, 2.6, 45, 0.9, duct=60),
    "Post-tensioned, 1.6 m": post_tensioned(1600, 200, 3, 40, 0.4),
    "Half joint": half_joint(),
}


def model_of(tables: Tables, **settings: Any) -> Model:
    return Model(**tables | {"analysis": settings})


def with_strength(tables: Tables, factor: float) -> Tables:
    return tables | {"concrete": {"fc": factor * tables["concrete"]["fc"]}}


def mirrored(tables: Tables) -> Tables:
    region = tables.get("region")
    length = max(x for x, _ in region["outline"]) if region else tables["girder"]["length"]

    def line(points: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
        return [(length - x, y) for x, y in reversed(points)]

    def flipped(table: Tables) -> Tables:
        places = {key: length - table[old] for key, old in (("x", "x"), ("from", "to"), ("to", "from")) if old in table}
        return table | places | ({"path": line(table["path"])} if "path" in table else {})

    image = {key: [*map(flipped, each)] if isinstance(each, list) else each for key, each in tables.items()}
    if region:
        edges = {name: line(edge) for name, edge in region["edges"].items()}
        image["region"] = region | {"outline": line(region["outline"]), "edges": edges}
    return image


def as_region(tables: Tables) -> Tables | None:
    """The same member as an outline, if it is a rectangular beam."""
    if len(profile := tables.get("girder", {}).get("profile", ())) != 2:
        return None
    length, (depth, width) = tables["girder"]["length"], profile[-1]
    edges, drawn = {}, {key: each for key, each in tables.items() if key != "girder"}
    for key, y in (("supports", 0), ("loads", depth)):
        names = [f"{key}_{number}" for number in range(len(tables[key]))]
        for name, each in zip(names, tables[key], strict=True):
            half = each.get("plate", 0) / 2
            ends = (each["x"] - half, each["x"] + half) if half else (each["from"], each["to"])
            edges[name] = [(x, y) for x in ends]
        drawn[key] = [{"edge": name} for name in names]
    drawn["bars"] = [
        each | {"height": None, "path": [(x, each["height"]) for x in (0, length)]} for each in drawn["bars"]
    ]
    outline = [(0, 0), (length, 0), (length, depth), (0, depth)]
    return drawn | {"region": {"outline": outline, "thickness": width, "edges": edges}}
