"""The root stress that a loaded contact causes."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tredgold.geometry.gears.flank import FlankSurface
from tredgold.geometry.numerics import Array
from tredgold.validation.fe.peaks import near

from .compliance import Compliance


@dataclass(frozen=True, eq=False)
class ToothLoad:
    weights: Array
    """Of the smooth loads."""
    points: Array
    """(points, 3): where it acts, as on tooth 0."""


@dataclass(frozen=True, eq=False)
class Roots:
    """Of one gear's loaded teeth."""

    by_tooth: Mapping[int, float]
    s: Array
    profile: Array
    """The highest stress at each face coordinate in `s`."""

    @property
    def stress(self) -> float:
        return max(self.by_tooth.values())


def root_stresses(surface: FlankSurface, compliance: Compliance, loads: Mapping[int, ToothLoad]) -> Roots:
    grid, weights = compliance.grid, {tooth: load.weights for tooth, load in loads.items()}
    fields = {tooth: compliance.root_stress(tooth, weights) for tooth in loads}
    tops = {tooth: grid.fillet.peak(fields[tooth].ravel(), near(loads[tooth].points, surface.gear)) for tooth in loads}
    peaks = {tooth: float(fields[tooth].flat[top]) for tooth, top in tops.items() if top is not None}
    peaks = peaks or {tooth: float(field.max()) for tooth, field in fields.items()}
    profile = np.max([np.minimum(fields[tooth].max(axis=1), peak) for tooth, peak in peaks.items()], axis=0)
    return Roots(peaks, grid.s, np.maximum(profile, 0))


def under_an_even_load(
    surface: FlankSurface, compliance: Compliance, tooth: int, radius: float, line_load: float
) -> float:
    """The mean root stress across the face, with one straight tooth loaded along its whole width at one radius.

    On a bevel gear the load grows with the section, from `line_load` (N/mm) at mid-face.
    """
    blank, count = surface.gear.blank, 200
    s, r = (np.arange(count) + 0.5) / count, np.full(count, radius)
    force = line_load * blank.width / count * blank.scale(s) / blank.scale(0.5)
    load = ToothLoad(force @ compliance.basis.weights(r, s, np.zeros(count)), surface.points(r, s))
    found = root_stresses(surface, compliance, {tooth: load})
    return float(np.trapezoid(found.profile, found.s))
