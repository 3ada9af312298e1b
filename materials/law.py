"""What a law of concrete is, and the records by which it and the engine speak.

`hold` turns a converged state and its averages into the values that stay fixed while equilibrium is sought, so that
the search minimises an energy. `respond` gives the stress and tangent of each trial strain, and changes nothing.
`commit` adds the converged response to the history, and offers values for the engine to average. The engine then
holds again: what that changes in the stresses is the error of the step, and it iterates until this is small.
So a law knows nothing of steps, and `hold` nothing of what was held before.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from strutfield.materials.concrete import POISSON, fracture_energy
from strutfield.materials.response import Response
from strutfield.numerics.arrays import number_fields

TANGENT_OVER_SECANT = 1.05  # EN 1992-1-1, Eq. 3.14; the stress follows the modulus until it meets that curve

CONCRETE = np.dtype(
    [
        *((name, "f8") for name in ("fc", "eps0", "ft", "poisson", "cracking_strain", "fracture_energy")),
        ("modulus", "f8"),  # at low stress, and of unloading
        ("curve_shape", "f8"),  # k of the rising branch; 2 makes it a parabola
        ("aggregate", "f8"),
        ("function", "i8"),  # the address of a user's own function
        *((name, "?") for name in ("prestressed", "sequential")),
        ("absent", "?"),  # not yet cast: the engine then takes it as elastic, whatever the law
    ],
    align=True,
)

# What the steel and the concrete around a point tell it.
SURROUNDINGS = number_fields(
    *("steel_cos", "steel_sin"),  # the smeared steel stress, as a radius on Mohr's circle
    *("ratio", "reserve"),  # of the steel that crosses the crack, and the stress it has to spare
    "capacity",  # its ratio times its yield stress
    "distributed_ratio",  # the part of it that is stirrups or smeared
    "ratio_by_diameter",  # which sets the spacing of cracks
    "balance",  # eta' of Laskar et al. (2007), Eq. 2.3-24
    *("steel_strain", "yielded"),  # of the steel nearest to its yield
    *("opening", "shortening"),  # the largest uniaxial strains so far, averaged over the neighbourhood
    "length",  # of that average
    "direct",  # the share of the shear that passes from a load to a support by a direct strut
    "band",  # the element's width across the crack
)

# What a law tells the engine about a point, for step control and output.
CONDITION = number_fields(
    "cracked",  # 1 if it is
    "tension_range",  # strain from zero stress to cracking
    "permanent",  # the shortening that compression has left
    *("zeta", "crushing"),  # the strength over fc, and the share of it that the falling branch leaves
    *("beta", "opening"),  # as in the fields of a result
    *("dilation", "axis_cos", "axis_sin"),  # a strain that steel does not feel, and twice its angle to x
)

NOTHING = number_fields("unused")


class Behaviour(NamedTuple):
    """A law's own records, and the `inlined` functions of one point that work on them."""

    history: np.dtype  # it has the fields of coaxial.HISTORY, by which concrete hardens
    held: np.dtype
    respond: Callable[..., Response]  # (ex, ey, gxy, concrete, past, held)
    commit: Callable[..., None]  # (out, concrete, around, held, past, local)
    hold: Callable[..., None]  # (out, concrete, past, around, mean, held)
    describe: Callable[..., None]  # (past, held, condition)
    averaged: np.dtype = NOTHING  # of `local` and `mean`
    batched: bool = True  # `respond` chooses with `where`, and so serves a batch of points at once


@dataclass(frozen=True)
class Law:
    """The rest of the program knows a law only by these traits."""

    behaviour: Behaviour
    cracks: bool = True  # otherwise it has no tension, and counts as cracked from the start
    plastic: bool = False  # it may never soften, so that a long plateau ends a run
    embedded_steel: bool = False  # steel follows the Houston curves for bars and strands in cracked concrete
    steel_ruptures: bool = True
    prestress_factor: bool = False  # it has a form for prestressed concrete
    poisson: float = POISSON
    uncracked_strength: float = 1  # over fc
    cracking_factor: float = 0.31  # the default ft over the root of fc
    cracking_strain: float = 0  # of the published curve; ft over the modulus if that is more
    function: int = 0  # the address of a user's own function, once compiled
    source: Any = None  # that function
    state: tuple[str, ...] | None = None  # the names of what it remembers
    built_in: bool = True

    def cracking_stress(self, fc: float) -> float:
        return self.cracking_factor * math.sqrt(fc)

    def concrete(
        self,
        fc: float,
        eps0: float,
        ft: float,
        prestressed: bool,
        sequential: bool,
        aggregate: float = 20,
        modulus: float | None = None,
    ) -> np.ndarray:
        """The CONCRETE record of one concrete. Without a `modulus` it has the slopes that were published for panels."""
        if modulus is None:
            modulus, shape, least_cracking_strain = 2 * fc / eps0, 2.0, self.cracking_strain
        else:
            shape, least_cracking_strain = TANGENT_OVER_SECANT * modulus * eps0 / (self.uncracked_strength * fc), 0
        return concrete_record(
            fc=fc,
            eps0=eps0,
            ft=ft,
            poisson=self.poisson,
            cracking_strain=max(least_cracking_strain, ft / modulus),
            fracture_energy=fracture_energy(fc),
            modulus=modulus,
            curve_shape=shape,
            aggregate=aggregate,
            function=self.function,
            prestressed=prestressed and self.prestress_factor,
            sequential=sequential,
        )

    def absent_concrete(self) -> np.ndarray:
        """A deck before it is cast: 100,000 times softer than concrete, and far from cracking or crushing."""
        record = self.concrete(fc=1e3, eps0=5e3, ft=1, prestressed=False, sequential=False)
        record["absent"] = True
        return record


def concrete_record(**values: float) -> np.ndarray:
    record = np.zeros((), CONCRETE)
    for name, value in values.items():
        record[name] = value
    return record
