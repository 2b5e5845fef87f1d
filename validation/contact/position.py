"""The loaded contact at one position: a complementarity problem on cells of even pressure.

The cells of a row cover a window of the profile that is only a little wider than the contact. A first solution, with
one cell in each row, shows which rows carry how much. That sizes the windows of the resolved solution, which is
repeated until its contact neither fills a window nor is lost in one.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from tredgold.geometry.errors import StageError
from tredgold.geometry.numerics import Array, Two
from tredgold.validation.fe.complementarity import ContactProblem

from .engagement import Engagement
from .gaps import Facing, Flanks, Valleys
from .half_space import Cells, flattening
from .loaded import Loaded, at_an_end
from .roots import ToothLoad, root_stresses

_CELLS = 11
"""In a window. With about nine of them in contact, the peak of a line contact is found within 0.5 %."""
_WINDOW = 0.85
"""A first window holds the gaps within this many times the line load over the contact modulus, which is the scale
of the flattening in any line contact."""
_LEAST_LOAD = 0.02
"""Of the largest line load: what the window of a row with less is sized for."""
_NEARLY_CLOSED = 0.5
"""Of the first windows' depth. A row that the first solution leaves open by less may close in the resolved one."""
_FILLED, _LOST = 0.55, 0.5
"""A contact fills its window if an outer cell has this share of its peak, and is lost in it if it has less than
that share of the cells."""
_MATTERS = 0.3
"""Of the largest line load. Rows with less give neither the peak nor, by their windows, the deflection."""
_MOST_REPEATS = 5
_SHORT_CONTACT = 0.5
"""If less of the face than this carries load, all slices are moved there."""


@dataclass(frozen=True, eq=False)
class _Solution:
    rows: Valleys
    window: Array
    cells: Cells
    force: Array
    """(rows, cells)."""
    open_by: Array
    """(rows, cells): the gaps under load."""
    rotation: float
    loads: Two[Mapping[int, ToothLoad]]
    """On each gear's loaded teeth."""

    @property
    def line_load(self) -> Array:
        return self.force.sum(axis=1) / self.cells.length[:: self.force.shape[1]]

    @property
    def band(self) -> Array:
        """(rows, 2): the radii between which the cells carry load."""
        touching, count = self.force > 0, self.force.shape[1]
        ends = np.column_stack([np.argmax(touching, axis=1), count - np.argmax(touching[:, ::-1], axis=1)])
        return np.where(ends == count, self.window[:, 1:], self.window[:, :1] + np.diff(self.window) * ends / count)

    @property
    def peak_pressure(self) -> Array:
        """Of each row: the top of the parabola through its highest cell and both neighbours."""
        cells, each = self.force / self.cells.area.reshape(self.force.shape), np.arange(len(self.force))[:, None]
        three = np.argmax(cells, axis=1)[:, None] + [0, 1, 2]
        below, top, above = np.pad(cells, ((0, 0), (1, 1)), mode="reflect")[each, three].T
        return top + (above - below) ** 2 / np.maximum(8 * (2 * top - below - above), 1e-300)


def solve_position(engagement: Engagement, position: float, cells: int = _CELLS) -> Loaded:
    flanks, slices, meshing = engagement.flanks(position), engagement.slices, engagement.meshing
    first, touch = _first_solution(engagement, flanks, position, slices)
    for _ in range(_MOST_REPEATS):
        if (closer := _where_loaded(first, slices)) is None:
            break
        (first, touch), slices = _first_solution(engagement, flanks, position, closer), closer
    found = _resolved(engagement, flanks, first, cells)
    loaded, lever = found.force.max(axis=1) > 0, 1000 * meshing.driving.lever
    rows, band = found.rows[loaded], found.band[loaded]
    room, middle = np.abs(band - rows.bounds), (slices[rows.slice] + slices[rows.slice + 1]) / 2
    driver, driven = map(root_stresses, engagement.surfaces, engagement.compliances, found.loads)
    return Loaded(
        position=position,
        transmission_error=lever * found.rotation,
        deflection=lever * (found.rotation - touch),
        roots=(driver, driven),
        slices=slices,
        pair=rows.pair,
        slice=rows.slice,
        line_load=found.line_load[loaded],
        band=band,
        mates_radius=flanks.facing(rows, band.mean(axis=1, keepdims=True)).r[1][:, 0],
        pressure=found.peak_pressure[loaded],
        on_tip=((room == 0) & rows.at_tip)[:, ::-1],
        on_form=(room == 0) & ~rows.at_tip,
        on_edge=(room < np.diff(band) / 2).any(axis=1),
        at_end=at_an_end(meshing, middle),
    )


def _depth(engagement: Engagement, line_load: Array | float) -> Array:
    return _WINDOW * np.asarray(line_load) * engagement.surface_compliance


def _first_solution(engagement: Engagement, flanks: Flanks, position: float, slices: Array) -> tuple[_Solution, float]:
    """With one cell in each row; and the driver's rotation at which the unloaded flanks touch."""
    rows = flanks.valleys(engagement.rows(position, slices))
    if not len(rows):
        raise StageError("no flanks face each other at this position, so nothing carries the torque")
    even_load = 1000 * engagement.torque / engagement.meshing.driving.lever / np.ptp(slices)
    depth = _depth(engagement, even_load)
    window = rows.within(np.full(len(rows), depth), np.zeros(len(rows)))
    found = _solve(engagement, flanks, rows, window, rows.gap[:, None] < rows.gap.min() + 5 * depth)
    lowest = flanks.facing(rows, rows.lowest[:, None])
    return found, float(np.min(lowest.gap / flanks.arms(lowest)))


def _where_loaded(first: _Solution, slices: Array) -> Array | None:
    """As many slices over the loaded part of the face and a margin, if that part is short."""
    loaded = first.rows.slice[first.force[:, 0] > 0]
    start, stop = slices[max(loaded.min() - 1, 0)], slices[min(loaded.max() + 2, len(slices) - 1)]
    return np.linspace(start, stop, len(slices)) if stop - start < _SHORT_CONTACT * np.ptp(slices) else None


def _resolved(engagement: Engagement, flanks: Flanks, first: _Solution, cells: int) -> _Solution:
    largest = first.line_load.max()
    near = first.open_by[:, 0] < _NEARLY_CLOSED * _depth(engagement, largest)
    rows, line_load = first.rows[near], first.line_load[near]
    tilt, widening = _tilt(engagement, flanks, rows, first), np.ones(len(rows))
    for _ in range(_MOST_REPEATS):
        window = rows.within(widening**2 * _depth(engagement, np.maximum(line_load, _LEAST_LOAD * largest)), tilt)
        closed = (line_load[:, None] > 0) & (np.abs(np.linspace(-1, 1, cells)) < 1)
        found = _solve(engagement, flanks, rows, window, closed)
        outer = np.where(found.window == rows.bounds, 0, found.force[:, [0, -1]]).max(axis=1)
        filled = outer > _FILLED * found.force.max(axis=1)
        lost = (found.force > 0).sum(axis=1) < _LOST * cells
        matters = found.line_load > _MATTERS * found.line_load.max()
        if not (matters & (filled | lost)).any():
            break
        widening *= np.where(matters & filled, 1.3, np.where(matters & lost, 0.7, 1))
        line_load = found.line_load
    return found


def _tilt(engagement: Engagement, flanks: Flanks, rows: Valleys, solution: _Solution) -> Array:
    """The slope of the gap, per mm of the driver's radius, that the bending of the teeth adds in each row."""
    radii = rows.within(np.full(len(rows), _depth(engagement, solution.line_load.max())), np.zeros(len(rows)))
    facing, deflection = flanks.facing(rows, radii), np.zeros(radii.shape)
    for gear, (compliance, loads) in enumerate(zip(engagement.compliances, solution.loads, strict=True)):
        for tooth in np.unique(rows.teeth[:, gear]):
            own = rows.teeth[:, gear] == tooth
            shape = sum(compliance.flank[compliance.block(tooth, on)] @ load.weights for on, load in loads.items())
            values = compliance.basis.weights(facing.r[gear][own], facing.s[gear][own], facing.lean[gear][own])
            deflection[own] += (values @ shape).reshape(-1, 2)
    return np.diff(deflection)[:, 0] / np.diff(radii)[:, 0]


def _cells(engagement: Engagement, flanks: Flanks, rows: Valleys, window: Array, count: int) -> tuple[Cells, Facing]:
    """The profile's tangent is normal to the line of contact, so the cells are rectangles."""
    borders = np.linspace(window[:, 0], window[:, 1], count + 1, axis=1)
    facing = flanks.facing(rows, (borders[:, 1:] + borders[:, :-1]) / 2)
    up = np.diff(flanks.driver.points(borders, rows.middle, rows.teeth[:, :1]), axis=1)
    width = np.linalg.norm(up, axis=2)
    unit = up / width[..., None]
    start, stop = (flanks.driver.points(facing.r[0], rows.s[:, [end]], rows.teeth[:, :1]) for end in (0, 1))
    along = (stop - start) - unit * ((stop - start) * unit).sum(axis=2, keepdims=True)
    length = np.linalg.norm(along, axis=2)
    along = (along / length[..., None]).reshape(-1, 3)
    return Cells(facing.points.reshape(-1, 3), along, length.ravel(), width.ravel()), facing


@dataclass(frozen=True, eq=False)
class _Pair:
    """The cells on one pair of teeth."""

    teeth: Array
    cells: slice
    r: Two[Array]
    s: Two[Array]
    weights: list[csr_array]
    """For each gear, of a unit force on each cell."""


def _pairs(engagement: Engagement, rows: Valleys, facing: Facing) -> Iterator[_Pair]:
    count = facing.gap.shape[1]
    starts = np.flatnonzero(np.diff(rows.pair, prepend=rows.pair[0] - 1, append=rows.pair[-1] + 1))
    for start, stop in pairwise(starts):
        r, s, lean = (
            (driver[start:stop].ravel(), driven[start:stop].ravel())
            for driver, driven in (facing.r, facing.s, facing.lean)
        )
        weights = [engagement.compliances[gear].basis.weights(r[gear], s[gear], lean[gear]) for gear in range(2)]
        yield _Pair(rows.teeth[start], slice(count * start, count * stop), r, s, weights)


def _solve(engagement: Engagement, flanks: Flanks, rows: Valleys, window: Array, closed: Array) -> _Solution:
    """`closed` (rows, cells) is a guess of which cells carry load."""
    cells, facing = _cells(engagement, flanks, rows, window, closed.shape[1])
    pairs, arms, gap = list(_pairs(engagement, rows, facing)), flanks.arms(facing).ravel(), facing.gap.ravel()
    flexibility = _flexibility(engagement, pairs, cells)
    problem = ContactProblem(flexibility, arms[:, None], np.array([1000 * engagement.torque]), closed.ravel())
    force, (rotation,) = problem.solve(gap)

    def load(gear: int, pair: _Pair) -> ToothLoad:
        own = force[pair.cells]
        return ToothLoad(
            own @ pair.weights[gear], engagement.surfaces[gear].points(pair.r[gear], pair.s[gear])[own > 0]
        )

    loaded = [pair for pair in pairs if force[pair.cells].any()]
    driver, driven = ({int(pair.teeth[gear]): load(gear, pair) for pair in loaded} for gear in range(2))
    open_by = (gap + flexibility @ force - arms * rotation).reshape(closed.shape)
    return _Solution(rows, window, cells, force.reshape(closed.shape), open_by, float(rotation), (driver, driven))


def _flexibility(engagement: Engagement, pairs: list[_Pair], cells: Cells) -> Array:
    """(cells, cells): what the bodies give through the smooth loads, and within one pair the half-spaces."""
    found, bodies = np.empty((len(cells.length),) * 2), engagement.half_spaces
    for number, pair in enumerate(pairs):
        for other in pairs[: number + 1]:
            driver, driven = (
                pair.weights[gear]
                @ (other.weights[gear] @ each.flank[each.block(other.teeth[gear], pair.teeth[gear])]).T
                for gear, each in enumerate(engagement.compliances)
            )
            block = driver + driven
            if other is pair:
                edges = np.array([body.edge_distances(r, s) for body, r, s in zip(bodies, pair.r, pair.s, strict=True)])
                # The compliances are symmetric only to single precision, and the pivoting needs more.
                block = (block + block.T) / 2 + flattening(cells[pair.cells], bodies, edges)
            found[pair.cells, other.cells], found[other.cells, pair.cells] = block, block.T
    return found
