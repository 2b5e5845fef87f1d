"""Array types, and numerics on single numbers.

Importing NumPy or SciPy takes as long as many ratings, so a gear's rating does without both. The modules that it
shares with the solids and the meshes take `np` from here, which imports NumPy when it is first used.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from importlib import import_module
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar


class _LateNumPy:
    def __getattr__(self, name: str) -> Any:
        found = vars(self)[name] = getattr(import_module("numpy"), name)
        return found


if TYPE_CHECKING:
    import numpy
    from numpy.typing import ArrayLike as ArrayLike
    from numpy.typing import NDArray

    np = numpy
    Array: TypeAlias = NDArray[Any]
else:
    np = _LateNumPy()
    Array = ArrayLike = Any

Numbers = Any
"""A float or an array, and what follows from it is of the same kind."""
T = TypeVar("T")
Two = tuple[T, T]
"""Two of a kind, such as a tooth's sides or a range's ends."""


def clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


_ON_FLOATS = SimpleNamespace(
    sin=math.sin, cos=math.cos, tan=math.tan, arctan=math.atan, arctan2=math.atan2, hypot=math.hypot, sqrt=math.sqrt,
    maximum=max, clip=clamp,
)  # fmt: skip


def maths(value: object) -> Any:
    """NumPy, or its functions' counterparts for one number, on which they are many times as fast."""
    return _ON_FLOATS if isinstance(value, (float, int)) else np


def interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Linearly between points of rising `xs`, and level beyond the first and the last."""
    after = bisect_right(xs, x)
    if after in (0, len(xs)):
        return float(ys[-1 if after else 0])
    slope = (ys[after] - ys[after - 1]) / (xs[after] - xs[after - 1])
    return ys[after - 1] + slope * (x - xs[after - 1])


def find_root(f: Callable[[float], float], low: float, high: float) -> float:
    """A zero of `f` between two bounds, by Ridders' method; the better bound if they hold no sign change."""
    f_low, f_high = f(low), f(high)
    if f_low * f_high >= 0:
        return low if abs(f_low) < abs(f_high) else high
    tolerance, x = 1e-13 * abs(high - low), math.inf
    for _ in range(80):
        middle, last = (low + high) / 2, x
        f_middle = f(middle)
        spread = math.sqrt(f_middle**2 - f_low * f_high)
        x = middle + (middle - low) * math.copysign(1, f_low) * f_middle / spread
        f_x = f(x)
        if f_x == 0 or abs(x - last) <= tolerance:
            break
        if f_x * f_middle < 0:
            low, f_low, high, f_high = middle, f_middle, x, f_x
        elif f_x * f_low < 0:
            high, f_high = x, f_x
        else:
            low, f_low = x, f_x
    return float(x)


def inv(angle: float) -> float:
    """The involute function, tan α − α."""
    return math.tan(angle) - angle


def smoothstep(x: Numbers) -> Numbers:
    """Rises from 0 at x ≤ 0 to 1 at x ≥ 1 without a kink."""
    x = maths(x).clip(x, 0, 1)
    return x * x * (3 - 2 * x)


def path_length(points: Array) -> Array:
    """Cumulative chord length along the first axis of `points` (n, dimensions)."""
    return np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=-1))])


def trapezoid_weights(stations: Array) -> Array:
    """The length that each station stands for."""
    steps = np.abs(np.diff(stations))
    return (np.r_[steps, 0] + np.r_[0, steps]) / 2


def rounded(value: float, digits: int = 2) -> float:
    """`value` to a number of significant digits, for defaults that a drawing could carry."""
    return float(f"{value:.{digits}g}")
