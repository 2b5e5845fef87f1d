"""The loops that NumPy has no fast form of, compiled by Numba. All release the interpreter lock."""

from collections.abc import Callable
from typing import ParamSpec, cast

import numba
import numpy as np

from tredgold.geometry.numerics import Array

P = ParamSpec("P")


def compiled(function: Callable[P, None]) -> Callable[P, None]:
    try:
        return cast(Callable[P, None], numba.njit(nogil=True, cache=True, error_model="numpy")(function))
    except RuntimeError:  # no writable folder for the cache
        return cast(Callable[P, None], numba.njit(nogil=True, error_model="numpy")(function))


def inlined(function: Callable[P, float]) -> Callable[P, float]:
    """For a formula that a `compiled` loop calls."""
    return cast(Callable[P, float], numba.njit(error_model="numpy")(function))


@compiled
def spatial_gradients(local: Array, x: Array, gradients: Array, det: Array) -> None:
    """From gradients (points, 3, n) in an element's own coordinates and nodes (cells, n, 3), fill in those in space
    (cells, points, 3, n), and the Jacobians' determinants."""
    J, adjugate = np.empty((3, 3)), np.empty((3, 3))
    for e in range(x.shape[0]):
        for p in range(local.shape[0]):
            for i in range(3):
                for j in range(3):
                    total = 0.0
                    for a in range(x.shape[1]):
                        total += local[p, i, a] * x[e, a, j]
                    J[i, j] = total
            for i in range(3):
                for j in range(3):
                    i1, i2, j1, j2 = (i + 1) % 3, (i + 2) % 3, (j + 1) % 3, (j + 2) % 3
                    adjugate[j, i] = J[i1, j1] * J[i2, j2] - J[i1, j2] * J[i2, j1]
            det[e, p] = J[0, 0] * adjugate[0, 0] + J[0, 1] * adjugate[1, 0] + J[0, 2] * adjugate[2, 0]
            for i in range(3):
                u, v, w = adjugate[i, 0] / det[e, p], adjugate[i, 1] / det[e, p], adjugate[i, 2] / det[e, p]
                for a in range(x.shape[1]):
                    gradients[e, p, i, a] = u * local[p, 0, a] + v * local[p, 1, a] + w * local[p, 2, a]


@compiled
def add_elements(indptr: Array, indices: Array, blocks: Array, cells: Array, matrices: Array, place: Array) -> None:
    """Add element matrices (cells, 3, n, 3, n) to a block-sparse matrix. `place` (nodes) is room to work in."""
    for e in range(cells.shape[0]):
        for a in range(cells.shape[1]):
            row = cells[e, a]
            for at in range(indptr[row], indptr[row + 1]):
                place[indices[at]] = at
            for b in range(cells.shape[1]):
                at = place[cells[e, b]]
                for i in range(3):
                    for j in range(3):
                        blocks[at, i, j] += matrices[e, i, a, j, b]


@compiled
def load_panel(panel: Array, first: int, indptr: Array, indices: Array, blocks: Array, place: Array) -> None:
    """Copy the block rows from `first` on into a front's panel (own unknowns, all unknowns)."""
    for row in range(first, first + panel.shape[0] // 3):
        for at in range(indptr[row], indptr[row + 1]):
            if indices[at] >= row:
                for i in range(3):
                    for j in range(i if indices[at] == row else 0, 3):
                        panel[3 * (row - first) + i, 3 * place[indices[at]] + j] = blocks[at, i, j]


@compiled
def add_upper(target: Array, source: Array, where: Array, start: int, stop: int) -> None:
    """target[where[i], where[j]] += source[i, j] for start ≤ i < stop and j ≥ i; `where` ascends."""
    for i in range(start, stop):
        into, row = target[where[i]], source[i]
        for j in range(np.uint64(i), np.uint64(source.shape[1])):
            into[np.uint64(where[j])] += row[j]


@compiled
def add_block(target: Array, rows: Array, columns: Array, source: Array) -> None:
    """target[np.ix_(rows, columns)] += source."""
    for i in range(len(rows)):
        into, row = target[rows[i]], source[i]
        for j in range(len(columns)):
            into[np.uint64(columns[j])] += row[j]
