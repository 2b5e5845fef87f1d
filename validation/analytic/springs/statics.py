"""The wire of a compression spring as a rod under an axial force, with its ends as they are seated.

An open wire is statically determinate: the force acts along the axis. Dead ends are clamped to two parallel plates up
to where they lift off, and the first and the last active point of closed ends rest on the turn beneath, without
slip. The forces there, and the plates' moment and side force, are those of the least complementary energy.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tredgold.geometry.numerics import Array, Two
from tredgold.geometry.springs.coil import Spring
from tredgold.validation.analytic.materials.steels import Steel
from tredgold.validation.analytic.rod import compliance

from .closing import stress_factor


@dataclass(frozen=True, eq=False)
class SeatedRod:
    spring: Spring
    rate: float
    loads: Array
    """Per newton: the upper plate's force and its moment about the origin, and the forces on the two rests."""

    def peak_stress(self, span: Two[float]) -> float:
        """Per newton: the largest shear stress k · 16 |M| / (π d³) within a stretch of the active turns."""
        phi = np.linspace(*span, math.ceil(72 * self.spring.turns))
        d, moment = self.spring.diameter(phi), _in_the_wire(self.spring, phi)[1] @ self.loads
        k = stress_factor(2 * self.spring.radius(phi) / d)
        return float((k * 16 * np.linalg.norm(moment, axis=1) / (math.pi * d**3)).max())


def _in_the_wire(spring: Spring, phi: Array) -> Two[Array]:
    """The force and the moment (points, 3, 12) that the twelve loads cause."""
    force, moment = np.zeros((2, len(phi), 3, 12))
    moment[:, :, 3:6] = np.eye(3)
    first, last = spring.rest_points
    for column, point, reach in ((0, np.zeros(3), np.inf), (6, first, 0.0), (9, last, spring.angle)):
        below = phi < reach
        force[below, :, column : column + 3] = np.eye(3)
        arm = point - spring.centre(phi[below])
        moment[below, :, column : column + 3] = np.cross(np.eye(3), arm[:, None])
    return force, moment


def seated_rod(spring: Spring, steel: Steel) -> SeatedRod:
    borders = dict.fromkeys([-spring.lifted, 0.0, spring.angle, spring.angle + spring.lifted])
    phi, lengths = np.hstack([spring.samples(span) for span in pairwise(borders)])
    inner = np.concatenate(_in_the_wire(spring, phi), axis=1)
    flexibility = np.tensordot(lengths, inner.swapaxes(1, 2) @ compliance(spring, steel, phi) @ inner, 1)
    acting = list(range(12 if spring.rests else 6)) if spring.dead_turns else [2]
    moved, loads = np.isin(np.arange(12), [2, 11]).astype(float), np.zeros(12)
    loads[acting] = np.linalg.solve(flexibility[np.ix_(acting, acting)], moved[acting])
    rate = float(moved @ loads)
    return SeatedRod(spring, rate, loads / rate)
