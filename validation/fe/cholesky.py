"""Multifrontal Cholesky factorisation of a matrix of 3 × 3 blocks.

No sparse Cholesky library has wheels for all our platforms and also gives what contact needs most: the
flexibility between thousands of surface points, for about the price of a few solutions. Here it comes from
one forward pass in which each load visits only the fronts on its way to the root.
"""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import DTypeLike
from scipy.sparse import bsr_array, csr_array

from tredgold.geometry.numerics import Array

from . import kernels
from .dense import eliminate

_REUSED = 1 << 22
"""Larger update buffers are few, and are given back so that they do not add to the peak memory."""


@dataclass(frozen=True, eq=False)
class _Front:
    own: slice
    rest: Array
    """The later unknowns that this front touches."""
    children: tuple[tuple[int, Array], ...]
    """Each child front, and where its `rest` lies among this front's own and further unknowns."""
    inverse: Array
    """R⁻¹ (own, own), where RᵀR = A is the front's own block."""
    coupling: Array
    """R⁻ᵀB (own, rest), where B joins it to the later unknowns."""


def _unknowns(blocks: Array) -> Array:
    return (3 * blocks[:, None] + np.arange(3)).ravel()


def _structure(matrix: bsr_array, bounds: Array) -> tuple[list[Array], list[list[int]]]:
    """For each front, the later blocks that it touches, and the fronts that pass their updates to it."""
    rests: list[Array] = []
    children: list[list[int]] = [[] for _ in bounds[1:]]
    for index, (first, stop) in enumerate(pairwise(bounds.tolist())):
        direct = matrix.indices[matrix.indptr[first] : matrix.indptr[stop]]
        touched = np.sort(np.concatenate([direct[direct >= stop], *(rests[child] for child in children[index])]))
        rests.append(touched[(np.diff(touched, prepend=-1) > 0) & (touched >= stop)])
        if len(rests[-1]):
            children[np.searchsorted(bounds, rests[-1][0], side="right") - 1].append(index)
    return rests, children


class _Updates:
    """The Schur complements −BᵀA⁻¹B that wait for their parent front. Fresh memory costs more than the arithmetic
    on it, so their buffers, whose sizes are powers of two, are used again."""

    def __init__(self, dtype: DTypeLike) -> None:
        self._dtype, self._waiting = dtype, dict[int, tuple[Array, Array]]()
        self._spare: dict[int, list[Array]] = defaultdict(list)

    def new(self, front: int, side: int) -> Array:
        """An array (side, side) with undefined contents."""
        capacity = 1 << (side * side).bit_length()
        buffer = self._spare[capacity].pop() if self._spare[capacity] else np.empty(capacity, self._dtype)
        self._waiting[front] = buffer, buffer[: side * side].reshape(side, side)
        return self[front]

    def __getitem__(self, front: int) -> Array:
        return self._waiting[front][1]

    def release(self, front: int) -> None:
        buffer, _ = self._waiting.pop(front)
        if len(buffer) <= _REUSED:
            self._spare[len(buffer)].append(buffer)


def _eliminate_front(index: int, panel: Array, children: tuple[tuple[int, Array], ...], updates: _Updates) -> None:
    """Factorise a panel [A B] (own, own + rest) in place, and leave its update. Of each child's update, the rows of
    this front's own unknowns go into the panel first, and the others pass on with the new update."""
    own = len(panel)
    for child, where in children:
        kernels.add_upper(panel, updates[child], where, 0, int(np.searchsorted(where, own)))
    update = updates.new(index, panel.shape[1] - own)
    eliminate(panel, update)
    for child, where in children:
        kernels.add_upper(update, updates[child], where - own, int(np.searchsorted(where, own)), len(where))
        updates.release(child)


class Cholesky:
    """Factors of a positive definite matrix that is numbered in elimination order.

    `bounds` holds the first block of each front, and the number of blocks last.
    """

    def __init__(self, matrix: bsr_array, bounds: Array, dtype: DTypeLike) -> None:
        self.dtype, self.fronts = np.dtype(dtype), list[_Front]()
        rests, children = _structure(matrix, bounds)
        owns = 3 * np.diff(bounds)
        # The factors share one allocation, which gets huge pages.
        starts = np.concatenate([[0], np.cumsum(owns * (owns + [3 * len(rest) for rest in rests]))])
        storage = np.zeros(starts[-1], dtype)
        updates, place = _Updates(dtype), np.empty(bounds[-1], np.int64)
        for index, (first, own, rest) in enumerate(zip(bounds.tolist(), owns.tolist(), rests, strict=False)):
            place[first : first + own // 3] = np.arange(own // 3)
            place[rest] = own // 3 + np.arange(len(rest))
            panel = storage[starts[index] : starts[index + 1]].reshape(own, -1)
            kernels.load_panel(panel, first, matrix.indptr, matrix.indices, matrix.data, place)
            links = tuple((child, _unknowns(place[rests[child]])) for child in children[index])
            _eliminate_front(index, panel, links, updates)
            self.fronts.append(
                _Front(slice(3 * first, 3 * first + own), _unknowns(rest), links, panel[:, :own], panel[:, own:])
            )

    def solve(self, load: Array) -> Array:
        """K⁻¹ · load, for one load or columns of them."""
        scale = np.abs(load).max() or 1.0
        x = (load / scale).astype(self.dtype)
        for front in self.fronts:
            x[front.own] = y = front.inverse.T @ x[front.own]
            x[front.rest] -= front.coupling.T @ y
        for front in reversed(self.fronts):
            x[front.own] = front.inverse @ (x[front.own] - front.coupling @ x[front.rest])
        return scale * x.astype(float)

    def flexibility(self, loads: csr_array, columns: int | None = None) -> Array:
        """loadsᵀ · K⁻¹ · loads (count, count) for sparse loads (unknowns, count), or only its first `columns`.

        It is Σ yᵀ y over the fronts, with y = R⁻ᵀ · load from the forward pass. A front sees only the loads on its own
        unknowns and those that its children pass on.
        """
        count = loads.shape[1]
        result = np.zeros((count, columns or count), self.dtype)
        passed: dict[int, tuple[Array, Array]] = {}
        for index, front in enumerate(self.fronts):
            children = [(where, *passed.pop(child)) for child, where in front.children if child in passed]
            starts = loads.indptr[front.own.start : front.own.stop + 1]
            direct = slice(starts[0], starts[-1])
            if not children and starts[0] == starts[-1]:
                continue
            active = np.unique(np.concatenate([loads.indices[direct], *(seen for _, seen, _ in children)]))
            own = len(front.inverse)
            work = np.zeros((own + len(front.rest), len(active)), self.dtype)
            work[np.repeat(np.arange(own), np.diff(starts)), np.searchsorted(active, loads.indices[direct])] = (
                loads.data[direct]
            )
            for where, seen, values in children:
                kernels.add_block(work, where, np.searchsorted(active, seen), values)
            y = front.inverse.T @ work[:own]
            wanted = int(np.searchsorted(active, result.shape[1]))
            square, rest = y[:, :wanted], y[:, wanted:]
            kernels.add_block(result, active[:wanted], active[:wanted], square.T @ square)
            kernels.add_block(result, active[wanted:], active[:wanted], rest.T @ square)
            work[own:] -= front.coupling.T @ y
            passed[index] = active, work[own:]
        return result
