"""Smooth functions on a flank: the loads that a coarse FE mesh answers well, and the shapes of its answer."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import BSpline

from tredgold.geometry.numerics import Array
from tredgold.meshing.gears.pitch import PitchSetup

_ELEMENTS_PER_SPAN = 2
"""Up the profile. A load that varied faster would find the elements too stiff."""


@dataclass(frozen=True, eq=False)
class Splines:
    """B-splines between some breaks."""

    breaks: Array
    degree: int

    def __len__(self) -> int:
        return len(self.breaks) + self.degree - 1

    def __call__(self, x: Array) -> Array:
        """(points, functions)."""
        knots = np.pad(self.breaks, self.degree, mode="edge")
        spline = BSpline.construct_fast(knots, np.eye(len(self)), self.degree)
        return spline(np.clip(x, knots[0], knots[-1]))


@dataclass(frozen=True, eq=False)
class FlankBasis:
    """Products of splines in r and in s. They add up to 1 everywhere."""

    profile: Splines
    face: Splines

    def __len__(self) -> int:
        """The number of smooth loads: each function along the normal, then each down the profile."""
        return 2 * len(self.profile) * len(self.face)

    def __call__(self, r: Array, s: Array) -> Array:
        """(points, functions)."""
        return (self.face(s)[:, :, None] * self.profile(r)[:, None]).reshape(len(r), -1)

    def weights(self, r: Array, s: Array, lean: Array) -> Array:
        """(points, loads): of a unit force at each point, whose direction leans from the unmodified normal."""
        values, lean = self(r.ravel(), s.ravel()), lean.reshape(-1, 1)
        return np.hstack([values * np.cos(lean), values * np.sin(lean)])


def flank_basis(setup: PitchSetup) -> FlankBasis:
    form, tip = setup.surface.radii
    spans = max(round((tip - form) / setup.sizes.contact / _ELEMENTS_PER_SPAN), 1)
    face = Splines(setup.slices, 0 if setup.plane_strain else 2)
    return FlankBasis(Splines(np.linspace(form, tip, spans + 1), 3), face)
