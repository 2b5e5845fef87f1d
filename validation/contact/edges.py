"""Load on the sharp edges of the flanks, and the relief that would take it off them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial

import numpy as np

from tredgold.geometry.errors import InputError
from tredgold.geometry.gears.per_gear import PerGear
from tredgold.geometry.numerics import Array
from tredgold.validation.fe.bodies import thread_per_body
from tredgold.validation.sections import stations_across

from .cycle import Cycle
from .engagement import Engagement
from .loaded import Loaded
from .position import solve_position

GIVE = 8.0
"""A tooth gives way under its own line load w by about this many times w (1 − ν²) / E of both gears, less the part
that it shares with its neighbours. It is for estimates only."""
_MOST_TRIALS = 12
_MARGIN = 1.1
"""On the relief that was just enough at the positions tried."""
_FLUSH = 0.02
"""In modules. Faces that differ by less end together."""
_BEYOND = np.array([0.01, 0.03, 0.06, 0.1])
"""Base pitches beyond each end of the path. A relief moves the contact off the tip, which then comes nearest there."""


class Edge(StrEnum):
    TIP = "tip"
    FORM = "form"
    """Where the flank begins: an undercut's edge, or the top of the fillet."""
    START = "start"
    """The end face at z = 0, or the toe."""
    END = "end"


_PROFILE_EDGES = [(gear, edge) for edge in (Edge.TIP, Edge.FORM) for gear in range(2)]


@dataclass(frozen=True)
class EdgeLoad:
    gear: str
    edge: Edge
    line_load: float
    """The cycle's largest in the contact that reaches the edge, N/mm."""
    share: float
    """The cycle's largest share of the load in that contact."""


@dataclass(frozen=True)
class Cure:
    """Modifications in mm with which no edge carries load."""

    tip_relief: PerGear[float]
    crowning: PerGear[float]
    root_stress_rise: float
    pressure_rise: float
    """As fractions, at the positions that were the worst before; the cycle's peaks rise by at least as much."""


def _narrower(engagement: Engagement) -> int:
    driver, driven = engagement.meshing.gears
    return int(driven.blank.width < driver.blank.width)


def _rows_on(engagement: Engagement, state: Loaded, gear: int, edge: Edge) -> Array:
    if edge is Edge.TIP:
        return state.on_tip[:, gear]
    if edge is Edge.FORM:
        return state.on_form[:, gear]
    if edge is Edge.START:
        return state.slices[state.slice] == 0
    return state.slices[state.slice + 1] == engagement.slices[-1]


def _overhangs(engagement: Engagement) -> bool:
    meshing = engagement.meshing
    return bool(np.ptp([gear.blank.width for gear in meshing.gears]) > _FLUSH * meshing.module)


def _gathered(engagement: Engagement, line_load: Array, edge: Edge) -> float:
    """By how much the fifth of the face beside an end carries more than any other, and well more than the middle.

    `line_load` is at even stations. On a cone it counts against the size of each section.
    """
    section = engagement.meshing.driver.gear.blank.scale(np.linspace(0, 1, len(line_load)))
    fifths = [float(part.mean()) for part in np.array_split(line_load / section, 5)]
    own, *others = fifths if edge is Edge.START else fifths[::-1]
    return max(own - max(*others, _MARGIN * fifths[2]), 0.0)


def _ends_that_count(engagement: Engagement, line_load: Array) -> list[Edge]:
    """An end face digs into a wider mate. Between faces that end together the pressure stays finite, so there an end
    counts only if the load gathers at it."""
    ends = [] if engagement.setup.plane_strain else [Edge.START, Edge.END]
    return [edge for edge in ends if _overhangs(engagement) or _gathered(engagement, line_load, edge)]


def edge_loads(cycle: Cycle, line_load: Array) -> list[EdgeLoad]:
    """`line_load` is the cycle's mean, at even stations across the face."""
    engagement, found = cycle.engagement, []
    ends = [(_narrower(engagement), edge) for edge in _ends_that_count(engagement, line_load)]
    for gear, edge in (*_PROFILE_EDGES, *ends):
        touching = [(state, rows) for state in cycle.solved if (rows := _rows_on(engagement, state, gear, edge)).any()]
        if touching:
            peak = max(float(state.line_load[rows].max()) for state, rows in touching)
            share = max(float(state.force[rows].sum() / state.force.sum()) for state, rows in touching)
            found.append(EdgeLoad(engagement.meshing.gears[gear].name, edge, peak, share))
    return found


def _largest(engagement: Engagement, state: Loaded, gear: int, edge: Edge) -> float:
    return float(state.line_load[_rows_on(engagement, state, gear, edge)].max(initial=0.0))


def _too_much(engagement: Engagement, states: Sequence[Loaded], gear: int, edge: Edge) -> float:
    """The line load that a modification has yet to take off an edge."""
    if edge in (Edge.TIP, Edge.FORM) or _overhangs(engagement):
        return max(_largest(engagement, state, gear, edge) for state in states)
    stations = stations_across(0, engagement.meshing.width, 50)
    # What the outer fifth loses, the next one gains.
    return max(_gathered(engagement, state.line_load_at(stations), edge) for state in states) / 2


def _remedy(gear: int, edge: Edge) -> tuple[int, int]:
    """Which gear to modify, and whether by tip relief (0) or crowning (1)."""
    return {Edge.TIP: (gear, 0), Edge.FORM: (1 - gear, 0)}.get(edge, (gear, 1))


def cure(cycle: Cycle, edges: Sequence[EdgeLoad]) -> Cure | None:
    """Deepen the tip reliefs and the crowning, each by what its edge's load deflects, until the contact leaves all
    edges. It is tried where they carried most. None if the teeth cannot take that much."""
    engagement, names = cycle.engagement, [gear.name for gear in cycle.engagement.meshing.gears]
    watched = list(dict.fromkeys([*_PROFILE_EDGES, *((names.index(each.gear), each.edge) for each in edges)]))
    own = np.array([[surface.gear.design.tip_relief, surface.gear.crowning] for surface in engagement.surfaces])
    give = GIVE * sum(body.compliance for body in engagement.half_spaces)
    depths, states = own.copy(), _telling(cycle, watched)
    positions = [*(state.position for state in states), *_beyond_the_path(engagement)]
    least = 0.03 * max(state.deflection for state in states) / 1000
    for trial in range(_MOST_TRIALS):
        steps = np.zeros_like(depths)
        for each in watched:
            if load := _too_much(engagement, states, *each):
                steps[_remedy(*each)] = max(steps[_remedy(*each)], give * load, least)
        if trial and not steps.any():
            return _priced(cycle, np.where(depths > own, _rounded_up(_MARGIN * depths), own))
        depths += steps
        if not (states := _modified(engagement, depths, positions)):
            break
    return None


def _modified(engagement: Engagement, depths: Array, positions: Sequence[float]) -> list[Loaded]:
    """With each gear's tip relief and crowning. Empty if the teeth cannot take them."""
    try:
        driver, driven = (each.modified(*depth) for each, depth in zip(engagement.surfaces, depths, strict=True))
    except InputError:
        return []
    with thread_per_body(2) as pool:
        return list(pool.map(partial(solve_position, replace(engagement, surfaces=(driver, driven))), positions))


def _priced(cycle: Cycle, depths: Array) -> Cure | None:
    before = [*cycle.worst, max(cycle.solved, key=lambda state: state.peak_pressure)]
    if not (after := _modified(cycle.engagement, depths, [state.position for state in before])):
        return None
    names = [gear.name for gear in cycle.engagement.meshing.gears]
    tip_relief, crowning = (PerGear(dict(zip(names, each, strict=True))) for each in depths.T.tolist())
    root = max(new.roots[gear].stress / before[gear].roots[gear].stress for new in after for gear in range(2))
    # If only edges touched before, there is no pressure to compare with.
    pressure = max(new.peak_pressure for new in after) / (before[-1].peak_pressure or math.inf)
    return Cure(tip_relief, crowning, root - 1, pressure - 1)


def _telling(cycle: Cycle, watched: Sequence[tuple[int, Edge]]) -> list[Loaded]:
    """The positions at which each edge carries most, and the ends of the path."""
    engagement, path = cycle.engagement, cycle.engagement.meshing.path
    loads = ([_largest(engagement, state, *each) for state in cycle.solved] for each in watched)
    most = [cycle.solved[int(np.argmax(each))] for each in loads if any(each)]
    return list(dict.fromkeys([*most, *(each for each in cycle.further if each.position in (path.start, path.end))]))


def _beyond_the_path(engagement: Engagement) -> list[float]:
    """Where the lines of contact span a whole pitch, every position has such a place already."""
    path = engagement.meshing.path
    if engagement.meshing.overlap_ratio >= 1:
        return []
    return [*(path.start - _BEYOND * path.base_pitch), *(path.end + _BEYOND * path.base_pitch)]


def _rounded_up(depths: Array) -> Array:
    """To two digits."""
    unit = 10 ** (np.floor(np.log10(np.maximum(depths, 1e-12))) - 1)
    return np.round(np.ceil(depths / unit) * unit, 12 - math.ceil(math.log10(max(depths.max(), 1))))
