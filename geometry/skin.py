"""Coarse surfaces of whole parts, for pictures."""

import math
from dataclasses import dataclass, field

import numpy as np

from .gear import Gear
from .numerics import Array
from .placement import Placement, turn
from .spring import Spring


@dataclass(frozen=True, eq=False)
class Skin:
    """A part of which `copies` equal pieces lie around its axis."""

    grid: Array
    """(rows, columns, 3): one piece. Row by column, its quadrilaterals face outward."""
    copies: int = 1
    placement: Placement = field(default_factory=Placement)

    def quads(self) -> Array:
        """(count, 4): the numbers of their corners among the grid's points."""
        number = np.arange(self.grid.size // 3).reshape(self.grid.shape[:2])
        return np.stack([number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:]], axis=-1).reshape(-1, 4)

    def faces(self) -> Array:
        """(count, 4, 3): of the whole part, in its place."""
        piece = self.grid.reshape(-1, 3)[self.quads()]
        return np.vstack([(self.placement @ turn(math.tau * k / self.copies))(piece) for k in range(self.copies)])


@dataclass(frozen=True)
class View:
    """Some parts, and from where they look best."""

    skins: list[Skin]
    towards: tuple[float, float, float]
    up: tuple[float, float, float]

    def axes(self) -> Array:
        """Rows: to the right, up, and towards the viewer."""
        right = np.cross(self.up, self.towards)
        rows = np.array([right, np.cross(self.towards, right), self.towards])
        return rows / np.linalg.norm(rows, axis=1, keepdims=True)


def toothed_skin(gear: Gear, placement: Placement) -> Skin:
    """Each point of the outline is led across the face, down one end, through the bore and up the other end."""
    blank = gear.blank
    r, theta = gear.outline_points(8 if gear.teeth <= 60 else 5 if gear.teeth <= 200 else 4)
    r, theta = np.append(r, r[0]), np.append(theta, theta[0] + gear.tooth.pitch)
    even = np.linspace(theta[0], theta[-1], len(r))
    across = np.linspace(0, 1, 5 + min(math.ceil(abs(blank.twist) / 0.06), 30))
    levels = np.unique([*blank.levels, *np.linspace(blank.levels[0], blank.levels[-1], 4)])
    inward = levels[np.argsort(np.abs(levels - gear.tooth.root_radius))]
    loop = [
        *(blank.place(r, theta, s) for s in across),
        *(blank.place(level, even, 1.0) for level in inward),
        *(blank.place(inward[-1], even, s) for s in across[-2:0:-1]),
        *(blank.place(level, even, 0.0) for level in inward[::-1]),
    ]
    grid = np.stack([*loop, loop[0]], axis=1)
    return Skin(grid[::-1] if gear.is_internal else grid, gear.teeth, placement)


def wire_skin(spring: Spring) -> Skin:
    steps = min(math.ceil(48 * spring.turns), 3000) + 8
    along, around = np.linspace(0, spring.angle, steps), np.linspace(0, math.tau, 13)
    tube = spring.place(np.column_stack([np.cos(around), np.sin(around)]), along[:, None])
    start, end = np.broadcast_to(spring.centre(along[[0, -1]])[:, None, None], (2, 1, *tube.shape[1:]))
    return Skin(np.concatenate([start, tube, end]))
