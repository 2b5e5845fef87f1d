"""Rigid motions."""

import math
from collections.abc import Iterable, Mapping, Sequence

from .frozen import cached_property, frozen
from .numerics import Array, ArrayLike, np

Vector = Sequence[float] | Array


def _dot(one: Iterable[float], other: Iterable[float]) -> float:
    return sum(a * b for a, b in zip(one, other, strict=True))


@frozen(eq=False)
class Placement:
    """x ↦ rotation · x + shift. It becomes arrays only when it is applied, which a rating never does."""

    rows: Sequence[Vector] | Array = ((1, 0, 0), (0, 1, 0), (0, 0, 1))
    origin: Vector = (0, 0, 0)

    @cached_property
    def rotation(self) -> Array:
        return np.array(self.rows, float)

    @cached_property
    def shift(self) -> Array:
        return np.array(self.origin, float)

    def __call__(self, points: Array) -> Array:
        return points @ self.rotation.T + self.shift

    def __matmul__(self, first: "Placement") -> "Placement":
        return Placement(self.rotation @ first.rotation, self(first.shift))

    @property
    def axis(self) -> Array:
        """The direction into which it turns a part's own axis, Z."""
        return self.rotation[:, 2]

    def inverse(self) -> "Placement":
        return Placement(self.rotation.T, -self.rotation.T @ self.shift)

    def in_section(self, point: Vector) -> tuple[float, float]:
        """x and y of a point in the axes of the part that it places."""
        offset = [there - here for there, here in zip(point, self.origin, strict=True)]
        x_axis, y_axis, _ = zip(*self.rows, strict=True)
        return _dot(offset, x_axis), _dot(offset, y_axis)


Placed = Mapping[str, Sequence[Placement]]
"""Where the copies of each part stand in an assembly."""


def turn(angle: float, axis: Vector = (0, 0, 1), through: Vector = (0, 0, 0)) -> Placement:
    """A right-handed rotation by `angle` (rad) about an axis through a point, by Rodrigues' formula."""
    x, y, z = (part / math.hypot(*axis) for part in axis)
    sin, versine = math.sin(angle), 1 - math.cos(angle)
    rows = (
        (1 - versine * (y * y + z * z), versine * x * y - sin * z, versine * x * z + sin * y),
        (versine * x * y + sin * z, 1 - versine * (x * x + z * z), versine * y * z - sin * x),
        (versine * x * z - sin * y, versine * y * z + sin * x, 1 - versine * (x * x + y * y)),
    )
    return Placement(rows, [own - _dot(row, through) for own, row in zip(through, rows, strict=True)])


def move(x: float = 0, y: float = 0, z: float = 0) -> Placement:
    return Placement(origin=(x, y, z))


def rigid_motions(points: Array) -> Array:
    """How points (n, 3) move (n, 3, 6) under unit shifts along the axes, and small unit turns about them."""
    turning = np.cross(points[:, None], np.eye(3))
    return np.concatenate([np.broadcast_to(np.eye(3), turning.shape), turning], axis=2)


def cartesian(radius: ArrayLike, azimuth: ArrayLike, z: ArrayLike = 0.0) -> Array:
    """Points (..., 3) from cylindrical coordinates, which broadcast against each other."""
    radius, azimuth, z = np.broadcast_arrays(radius, azimuth, z)
    return np.stack([radius * np.cos(azimuth), radius * np.sin(azimuth), z], axis=-1)
