"""Isotropic linear elasticity on isoparametric elements.

Hex8 carries Wilson's three incompatible modes with Taylor's correction, condensed per element, so it passes the
patch test and does not lock in bending. It is the element that Abaqus and CalculiX call C3D8I.
"""

import numpy as np

from tredgold.geometry.numerics import Array
from tredgold.meshing.elements import Element

from . import kernels


def lame(youngs_modulus: Array, poisson_ratio: Array) -> tuple[Array, Array]:
    """λ and μ."""
    mu = youngs_modulus / (2 + 2 * poisson_ratio)
    return 2 * mu * poisson_ratio / (1 - 2 * poisson_ratio), mu


def _gradients(element: Element, x: Array) -> tuple[Array, Array]:
    """Gradients (cells, points, 3, functions) and volume weights (cells, points) at the integration points."""
    points, weights = element.quadrature()
    local = np.ascontiguousarray(element.gradient(points), float)
    gradients, det = np.empty((len(x), *local.shape)), np.empty((len(x), len(points)))
    kernels.spatial_gradients(local, np.ascontiguousarray(x, float), gradients, det)
    if not element.quadratic:
        centre = element.gradient(np.zeros((1, 3))) @ x[:, None]
        inverse, centre_det = np.linalg.inv(centre), np.linalg.det(centre)
        modes = inverse * (-2 * points[:, None, :]) * (centre_det / det)[..., None, None]
        gradients = np.concatenate([gradients, modes], axis=3)
    return gradients, det * weights


def _matrices(gradients: Array, volume: Array, lam: Array, mu: Array) -> Array:
    """K[cell, i, a, j, b] = ∫ λ ∂i Na ∂j Nb + μ ∂j Na ∂i Nb + μ δij ∇Na·∇Nb."""
    cells, points, _, n = gradients.shape
    flat = gradients.reshape(cells, points, 3 * n)
    products = ((flat * volume[..., None]).transpose(0, 2, 1) @ flat).reshape(cells, 3, n, 3, n)
    k = lam.reshape(-1, 1, 1, 1, 1) * products
    products *= mu.reshape(-1, 1, 1, 1, 1)
    k += products.transpose(0, 3, 2, 1, 4)
    trace = products[:, 0, :, 0] + products[:, 1, :, 1] + products[:, 2, :, 2]
    for i in range(3):
        k[:, i, :, i] += trace
    return k


def _mode_response(k: Array) -> Array:
    """Amplitudes (cells, 9, 24) of hex8's incompatible modes per unit nodal displacement."""
    return -np.linalg.solve(k[:, :, 8:, :, 8:].reshape(-1, 9, 9), k[:, :, 8:, :, :8].reshape(-1, 9, 24))


def stiffness(element: Element, x: Array, lam: Array, mu: Array) -> Array:
    """Element matrices (cells, direction, node, direction, node) for node positions x (cells, nodes, 3)."""
    k = _matrices(*_gradients(element, x), lam, mu)
    if element.quadratic:
        return k
    return k[:, :, :8, :, :8] + (k[:, :, :8, :, 8:].reshape(-1, 24, 9) @ _mode_response(k)).reshape(-1, 3, 8, 3, 8)


def mass(element: Element, x: Array, density: Array) -> Array:
    """Consistent mass matrices, laid out as in `stiffness`."""
    points, weights = element.quadrature(4 if element.simplex else 3)
    shape = element.shape(points)
    weight = np.linalg.det(element.gradient(points) @ x[:, None]) * weights * density[:, None]
    scalar = (shape.T * weight[:, None]) @ shape
    return scalar[:, None, :, None, :] * np.eye(3)[:, None, :, None]


def stress(element: Element, x: Array, u: Array, lam: Array, mu: Array) -> Array:
    """Stress tensors (cells, nodes, 3, 3), extrapolated to the nodes from the integration points."""
    gradients, volume = _gradients(element, x)
    if not element.quadratic:
        modes = _mode_response(_matrices(gradients, volume, lam, mu)) @ u.transpose(0, 2, 1).reshape(-1, 24, 1)
        u = np.concatenate([u, modes.reshape(-1, 3, 3).transpose(0, 2, 1)], axis=1)
    h = gradients @ u[:, None]
    sigma = mu.reshape(-1, 1, 1, 1) * (h + h.transpose(0, 1, 3, 2))
    sigma += (lam[:, None] * np.trace(h, axis1=2, axis2=3))[..., None, None] * np.eye(3)

    def linear(xi: Array) -> Array:
        """The functions that the corner nodes span."""
        plain = np.column_stack([np.ones(len(xi)), xi])
        return plain if element.simplex else np.column_stack([plain, xi * np.roll(xi, 1, axis=1), xi.prod(axis=1)])

    outward = linear(element.points) @ np.linalg.pinv(linear(element.quadrature()[0]))
    return (outward @ sigma.reshape(len(x), -1, 9)).reshape(len(x), -1, 3, 3)
