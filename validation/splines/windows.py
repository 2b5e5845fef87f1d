"""The flank pressure as a mean over one module of the overlap, since it is singular at the very ends.

Nodal forces are the integrals of the line load times the shape functions. So they give the load on a stretch when
they are weighted by the least-squares fit of those functions to a box over it. A pressure that is first recovered at
the nodes would be smeared over the slices, and lose some of its peak.
"""

import numpy as np
from scipy.interpolate import BSpline

from tredgold.geometry.numerics import Array
from tredgold.geometry.splines.dimensions import SplineDimensions
from tredgold.geometry.splines.joint import Spline
from tredgold.meshing.mesh import Mesh

_WINDOWS = 41


def flank_length(size: SplineDimensions) -> float:
    """The involute's arc between the two tip circles, which can carry load."""
    return (size.d_a1**2 - size.d_a2**2) / (4 * size.d_b)


def overlap_stations(joint: Spline, mesh: Mesh) -> Array:
    """z of the shaft's slices, from one end of the overlap to the other."""
    low, high = joint.engaged(joint.extension)
    z = np.unique(mesh.nodes[mesh.faces_of("shaft_contact")[:, : mesh.face.corners], 2].round(9))
    margin = 1e-6 * (high - low)
    return np.concatenate([[low], z[(z > low + margin) & (z < high - margin)], [high]])


def box_fits(stations: Array, degree: int, starts: Array, width: float) -> BSpline:
    """Of the continuous functions that are polynomials between the stations, the nearest to each box of area 1."""
    knots = np.concatenate([stations[:1], np.repeat(stations, degree), stations[-1:]])
    basis = BSpline(knots, np.eye(len(knots) - degree - 1), degree)
    points, weights = np.polynomial.legendre.leggauss(degree + 1)
    halves = np.diff(stations)[:, None] / 2
    values = basis((stations[:-1, None] + halves * (1 + points)).ravel())
    products = values.T * (halves * weights).ravel() @ values
    integral = basis.antiderivative()
    means = (integral(starts + width) - integral(starts)) / width
    return BSpline(knots, np.linalg.solve(products, means.T), degree)


def window_fields(joint: Spline, mesh: Mesh, points: Array) -> Array:
    """(windows, points, 3): the motions of the shaft along which the forces on a drive flank do as much work as its
    mean pressure in each window. The windows go in even steps from the overlap's lower end to its upper one."""
    stations, size = overlap_stations(joint, mesh), joint.size
    low, high = stations[[0, -1]]
    width = min(size.m, (high - low) / 2)
    fits = box_fits(stations, 2 if mesh.face.quadratic else 1, np.linspace(low, high - width, _WINDOWS), width)
    # Every normal of an involute touches the base circle, so the normal force is the torque over its radius.
    turning = np.cross([0, 0, 1], points) / (size.d_b / 2)
    return fits(np.clip(points[:, 2], low, high)).T[..., None] * turning / flank_length(size)
