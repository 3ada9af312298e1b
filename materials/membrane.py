"""Plane stress for any law whose stress is coaxial with its strain.

Such a law gives the principal stresses and their derivatives by the principal strains. The stress
components and the tangents follow here.
"""

import math

import numpy as np
from numpy.typing import NDArray

from strutfield.materials.compiled import Record, compiled

RESPONSE = np.dtype(
    [
        (name, "f8")
        for name in (
            *("ex", "ey", "gxy", "sx", "sy", "txy"),
            *("cos", "sin"),  # of twice the angle from x to the major principal axis
            *("major", "minor"),  # the principal stresses
            *("major_1", "major_2", "minor_1", "minor_2"),  # their derivatives by the principal strains
            "rotation_modulus",  # radius of stress over radius of strain
            "v1",  # the major strain without Poisson's effect
            *("u1", "u2", "s1", "s2"),  # uniaxial strains and their stresses
        )
    ]
)


@compiled
def mohr_circle(ex: float, ey: float, gxy: float) -> tuple[float, float, float, float]:
    """Centre, radius, and the cosine and sine of twice the major principal angle."""
    radius = 0.5 * math.sqrt((ex - ey) ** 2 + gxy**2)
    if radius < 1e-13:
        return 0.5 * (ex + ey), 1e-13, 1.0, 0.0
    return 0.5 * (ex + ey), radius, 0.5 * (ex - ey) / radius, 0.5 * gxy / radius


@compiled
def rotate_stress(out: Record, strain_radius: float) -> None:
    """Turn the principal stresses in `out` to x and y."""
    centre, radius = 0.5 * (out.major + out.minor), 0.5 * (out.major - out.minor)
    out.rotation_modulus = radius / strain_radius
    out.sx, out.sy, out.txy = centre + radius * out.cos, centre - radius * out.cos, radius * out.sin


@compiled
def fill_tangent(out: Record, floor: float, tangent: NDArray[np.float64]) -> None:
    """Write d(sx, sy, txy) / d(ex, ey, gxy).

    With `floor` at zero it is exact. Otherwise it is symmetric, with no modulus below `floor`.
    """
    k11, k12, k21, k22, rotation = out.major_1, out.major_2, out.minor_1, out.minor_2, out.rotation_modulus
    if floor > 0:
        k11, k22, rotation = max(k11, floor), max(k22, floor), max(rotation, floor)
        k12 = k21 = min(max(0.5 * (k12 + k21), 0.0), 0.25 * min(k11, k22))
    first = (0.5 + 0.5 * out.cos, 0.5 - 0.5 * out.cos, 0.5 * out.sin)
    second = (first[1], first[0], -first[2])
    turning = (-out.sin, out.sin, out.cos)
    for i in range(3):
        for j in range(3):
            tangent[i, j] = (
                first[i] * (k11 * first[j] + k12 * second[j])
                + second[i] * (k21 * first[j] + k22 * second[j])
                + 0.5 * rotation * turning[i] * turning[j]
            )
