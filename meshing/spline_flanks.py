"""Nodes that the flanks of a spline's shaft and hub share, so that the two meshes touch all over, as the teeth do.

A face only approximates the involute. Two flanks that are divided differently therefore touch on a few ridges until
the load has flattened those, and the joint is too soft. With few teeth, a coarse mesh and a light load, that can take a
third off its end pressure.
"""

import math

import numpy as np

from tredgold.geometry.numerics import Array
from tredgold.geometry.splines.joint import Spline

from .elements import Element
from .sizes import Sizes
from .sweep import divide
from .tooth_section import beside_fillet

_HARMLESS = 5e-6
"""In modules: a gap that a pressure of 1 MPa closes between steel teeth."""
_PARABOLA = math.sqrt(3) / 216
"""A parabola through the ends and the middle of an arc of length h misses it by this times h³ dκ/ds."""


def flanks_fit(joint: Spline, sizes: Sizes, element: Element) -> bool:
    """Whether each flank follows the involute so closely that it can keep its own nodes, which are fewer."""
    size = joint.size
    curvature_radius = math.sqrt(max(size.d_a2**2 - size.d_b**2, 0)) / 2
    # On an involute, dκ/ds = r_b / ρ³. It is largest at the hub's tips.
    missed = _PARABOLA * sizes.contact**3 * size.d_b / 2
    return element.quadratic and missed < _HARMLESS * size.m * curvature_radius**3


def shared_radii(joint: Spline, sizes: Sizes) -> tuple[float, ...]:
    """Of the elements' corners from the hub's tips to the shaft's, closer together towards the fillet at each end."""
    size, r_b = joint.size, joint.size.d_b / 2
    diameters = np.array([size.d_Ff1, size.d_a2, size.d_a1, size.d_Ff2])
    shaft_form, start, stop, hub_form = (diameters**2 / 4 - r_b**2) / (2 * r_b)

    def wanted(x: Array) -> Array:
        return np.minimum(beside_fillet(sizes, np.minimum(start + x - shaft_form, hub_form - start - x)), size.m / 2)

    arcs = start + divide(stop - start, wanted, 4)
    return tuple(np.sqrt(r_b**2 + 2 * r_b * arcs).tolist())
