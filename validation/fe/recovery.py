"""Stresses and pressures from a solution, whichever solver made it."""

import numpy as np
from scipy.sparse import csr_array

from tredgold.geometry.numerics import Array
from tredgold.meshing.elements import Element
from tredgold.meshing.mesh import Mesh
from tredgold.meshing.model import Model

from . import continuum
from .projection import normal_and_area


def _average(nodes: Array, values: Array, weights: Array, count: int) -> Array:
    """The weighted mean at each node of tensors given per (cell, node of the cell)."""
    gather = csr_array((weights.ravel(), (nodes.ravel(), np.arange(nodes.size))), shape=(count, nodes.size))
    return (gather @ values.reshape(nodes.size, 9) / gather.sum(axis=1).clip(1e-300)[:, None]).reshape(-1, 3, 3)


def nodal_stress(model: Model, displacement: Array, cells: Array | None = None) -> Array:
    """Stress tensors (nodes, 3, 3): extrapolated from the integration points and averaged between all or some cells."""
    mesh = model.mesh
    cells = np.arange(len(mesh.cells)) if cells is None else cells
    lam, mu = continuum.lame(model.cell_property("youngs_modulus")[cells], model.cell_property("poisson_ratio")[cells])
    nodes = mesh.cells[cells]
    values = np.empty((*nodes.shape, 3, 3))
    for start in range(0, len(nodes), 2000):
        at = slice(start, start + 2000)
        values[at] = continuum.stress(mesh.element, mesh.nodes[nodes[at]], displacement[nodes[at]], lam[at], mu[at])
    return _average(nodes, values, np.ones(nodes.shape), len(mesh.nodes))


def surface_stress(model: Model, surface: str, displacement: Array) -> tuple[Array, Array]:
    """The nodes of an unloaded surface, and their stress tensors.

    On quadratic elements a gauge's reading converges faster than extrapolation from inside. The flat facets of hex8
    strain too little, so there the stress does come from inside.
    """
    mesh, gauges = model.mesh, _Gauges(model, surface)
    if not mesh.face.quadratic:
        return gauges.nodes, nodal_stress(model, displacement, mesh.surfaces[surface][:, 0])[gauges.nodes]
    values = gauges.read(displacement[gauges.faces])
    return gauges.nodes, _average(gauges.local, values, gauges.shares, len(gauges.nodes))


def gauge_operator(model: Model, surface: str) -> tuple[Array, csr_array]:
    """The nodes of a surface of quadratic faces, and the matrix (9 · those, 3 · all nodes) of its `surface_stress`."""
    gauges = _Gauges(model, surface)
    faces, units = gauges.faces, np.eye(3 * gauges.faces.shape[1])
    values = np.stack([gauges.read(unit.reshape(1, -1, 3)) for unit in units], axis=-1) * gauges.shares[..., None, None]
    rows = np.broadcast_to((9 * gauges.local[..., None] + np.arange(9))[..., None], values.shape)
    columns = np.broadcast_to((3 * faces[..., None] + np.arange(3)).reshape(len(faces), 1, 1, -1), values.shape)
    shape = 9 * len(gauges.nodes), model.mesh.nodes.size
    return gauges.nodes, csr_array((values.ravel(), (rows.ravel(), columns.ravel())), shape=shape)


class _Gauges:
    """As with a strain gauge, the stress follows from the strain within a surface and from its being free of
    traction."""

    def __init__(self, model: Model, surface: str) -> None:
        mesh, cell = model.mesh, model.mesh.surfaces[surface][:, 0]
        self.faces = mesh.faces_of(surface)
        self.nodes, local = np.unique(self.faces, return_inverse=True)
        self.local = local.reshape(self.faces.shape)
        self._youngs = model.cell_property("youngs_modulus")[cell, None, None, None]
        self._nu = model.cell_property("poisson_ratio")[cell, None, None, None]
        points, self._to_nodes = _strain_points(mesh.face)
        self._gradient = mesh.face.gradient(points)
        self._tangents = self._gradient @ mesh.nodes[self.faces][:, None]

    @property
    def shares(self) -> Array:
        """(faces, nodes of a face): of each node's value. A small face knows better what happens there than a large."""
        weight = np.broadcast_to(1 / normal_and_area(self._tangents[:, :1])[1], self.faces.shape)
        return weight / np.bincount(self.local.ravel(), weight.ravel())[self.local]

    def read(self, displacement: Array) -> Array:
        """Each face's own tensors (faces, nodes of a face, 9), from its displacements (faces, nodes of a face, 3)."""
        sigma = _free_surface_stress(self._tangents, self._gradient @ displacement[:, None], self._youngs, self._nu)
        return self._to_nodes @ sigma.reshape(len(self.faces), -1, 9)


def _strain_points(face: Element) -> tuple[Array, Array]:
    """A quadratic face's reduced Gauss points (points, 2), where its strain is most accurate, and the matrix
    (nodes, points) that extrapolates from them, linearly or bilinearly."""
    if face.simplex:
        points = np.array([[1, 1], [4, 1], [1, 4]]) / 6
        return points, np.column_stack([np.ones(6), face.points]) @ np.linalg.inv(np.column_stack([np.ones(3), points]))
    points = face.points[:4] / 3**0.5
    return points, np.prod(1 + 3 * face.points[:, None] * points, axis=2) / 4


def _free_surface_stress(tangents: Array, slopes: Array, youngs: Array, nu: Array) -> Array:
    """σ = E / (1 + ν) · (ε + ν / (1 − ν) · tr ε · P), of shape (faces, points, 3, 3).

    The tangents T and the displacements' slopes U along them are (faces, points, 2, 3). With the dual tangents
    D = (T Tᵀ)⁻¹ T, the strain within the surface is ε = Dᵀ (T Uᵀ + U Tᵀ) D / 2, and P = Dᵀ T projects onto it.
    """
    dual = np.linalg.solve(tangents @ tangents.swapaxes(2, 3), tangents)
    stretch = tangents @ slopes.swapaxes(2, 3)
    strain = dual.swapaxes(2, 3) @ (stretch + stretch.swapaxes(2, 3)) @ dual / 2
    trace = np.trace(strain, axis1=2, axis2=3)[..., None, None]
    return youngs / (1 + nu) * (strain + nu / (1 - nu) * trace * (dual.swapaxes(2, 3) @ tangents))


def von_mises(stress: Array) -> Array:
    deviator = stress - np.trace(stress, axis1=-2, axis2=-1)[..., None, None] * np.eye(3) / 3
    return np.sqrt(1.5 * (deviator**2).sum(axis=(-2, -1)))


def principal(stress: Array) -> Array:
    """Principal stresses (..., 3), ascending."""
    return np.linalg.eigvalsh(stress)


def nodal_pressure(mesh: Mesh, surface: str, force: Array) -> Array:
    """Contact pressure at every node (zero off the surface), from the nodal forces on the surface.

    Quadratic faces share a pressure among their nodes with mixed signs, so the forces are first gathered on the
    corners, as the linear shape functions would.
    """
    face, faces, count = mesh.face, mesh.faces_of(surface), len(mesh.nodes)
    points, weights = face.quadrature(3)
    tangents = face.gradient(points) @ mesh.nodes[faces][:, None]
    area = np.cross(tangents[:, :, 0], tangents[:, :, 1]) * weights[:, None]
    vector_area = np.zeros((count, 3))
    np.add.at(vector_area, faces, face.shape(points).T @ area)
    gathered = np.hstack([vector_area, force])
    if face.quadratic:
        middle, first = np.unique(faces[:, face.corners :], return_index=True)
        ends = faces[:, np.array(face.edges)].reshape(-1, 2)[first]
        np.add.at(gathered, ends, gathered[middle, None] / 2)
    pressure, corners = np.zeros(count), np.unique(faces[:, : face.corners])
    normal, load = gathered[corners, :3], gathered[corners, 3:]
    pressure[corners] = np.maximum(-(normal * load).sum(axis=1) / (normal**2).sum(axis=1), 0)
    if face.quadratic:
        pressure[middle] = pressure[ends].mean(axis=1)
    return pressure


def torque_about(points: Array, forces: Array, origin: Array, axis: Array) -> float:
    return float(np.cross(points - origin, forces).sum(axis=0) @ axis)
