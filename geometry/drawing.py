"""The transverse profile of a gear."""

import numpy as np

from .gear import Gear
from .numerics import Array
from .placement import cartesian


def profile(gear: Gear, teeth: range, points: int = 28) -> Array:
    """The outline (points, 2) of some teeth in the plane of the section, without the last point."""
    r, theta = gear.outline_points(points)
    return cartesian(r, theta + gear.tooth.pitch * np.array(teeth)[:, None]).reshape(-1, 3)[:, :2]
