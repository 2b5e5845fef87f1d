"""The contact pattern: the highest pressure that each point of the driver's flank meets in a cycle."""

from dataclasses import dataclass

import numpy as np

from tredgold.geometry.numerics import Array

from .cycle import Cycle

_RADII = 61
_BETWEEN = 16
"""Points between two positions, so that the contact leaves no radius out on its way."""


@dataclass(frozen=True)
class Pattern:
    diameter: Array
    pressure: Array
    """(diameters, face positions). 0 where nothing touches, or only an edge."""


def contact_pattern(cycle: Cycle, stations: Array) -> Pattern:
    """At `stations`, in mm across the common face."""
    radii = np.linspace(*cycle.engagement.surfaces[0].radii, _RADII)
    pitch, passes = cycle.engagement.meshing.path.base_pitch, []
    for state in cycle.solved:
        row, station = state.rows_at(stations)
        clear, roll = ~state.on_edge[row], state.position + pitch * state.pair[row]
        passes.append(np.column_stack([station, roll, state.radii(0)[row], state.pressure[row]])[clear])
    every, pressure = np.vstack(passes), np.zeros((_RADII, len(stations)))
    for station in np.unique(every[:, 0]).astype(int):
        own = every[every[:, 0] == station]
        _, _, r, peak = own[np.argsort(own[:, 1])].T
        way = np.arange(_BETWEEN * (len(r) - 1) + 1) / _BETWEEN
        r, peak = (np.interp(way, np.arange(len(own)), each) for each in (r, peak))
        np.maximum.at(pressure[:, station], np.rint(np.interp(r, radii, np.arange(_RADII))).astype(int), peak)
    return Pattern(np.round(2 * radii, 4), pressure.round(1))
