"""The stress on an unloaded surface as strain gauges read it: from the strain within the surface, and from its being
free of traction."""

import numpy as np
from scipy.sparse import csr_array

from tredgold.geometry.numerics import Array
from tredgold.meshing.elements import Element
from tredgold.meshing.model import Model

_LONG = 2.0
"""A quadrilateral whose sides differ by more than this factor."""


class Gauges:
    """They lie at the reduced Gauss points of a surface's faces, where the strain is most accurate."""

    def __init__(self, model: Model, surface: str, xi: Array | None = None) -> None:
        """`xi` puts them at other reference coordinates (points, 2)."""
        mesh, cell = model.mesh, model.mesh.surfaces[surface][:, 0]
        self.faces, self._unknowns = mesh.faces_of(surface), mesh.nodes.size
        self.nodes, local = np.unique(self.faces, return_inverse=True)
        self.local = local.reshape(self.faces.shape)
        """The faces, counted among the surface's own nodes."""
        xi = _strain_points(mesh.face) if xi is None else xi
        self.points = mesh.face.shape(xi) @ mesh.nodes[self.faces]
        """(faces, points, 3)."""
        self._gradient = mesh.face.gradient(xi)
        self.tangents = self._gradient @ mesh.nodes[self.faces][:, None]
        """(faces, points, 2, 3)."""
        self._youngs = model.cell_property("youngs_modulus")[cell, None, None, None]
        self._nu = model.cell_property("poisson_ratio")[cell, None, None, None]

    def read(self, displacement: Array) -> Array:
        """σ = E / (1 + ν) · (ε + ν / (1 − ν) · tr ε · P), of shape (faces, points, 3, 3), from the displacements
        (faces, nodes of a face, 3).

        With the tangents T, the displacements' slopes U along them and the dual tangents D = (T Tᵀ)⁻¹ T, the strain
        within the surface is ε = Dᵀ (T Uᵀ + U Tᵀ) D / 2, and P = Dᵀ T projects onto it.
        """
        tangents, nu = self.tangents, self._nu
        dual = np.linalg.solve(tangents @ tangents.swapaxes(2, 3), tangents)
        stretch = tangents @ (self._gradient @ displacement[:, None]).swapaxes(2, 3)
        strain = dual.swapaxes(2, 3) @ (stretch + stretch.swapaxes(2, 3)) @ dual / 2
        trace = np.trace(strain, axis1=2, axis2=3)[..., None, None]
        return self._youngs / (1 + nu) * (strain + nu / (1 - nu) * trace * (dual.swapaxes(2, 3) @ tangents))

    def operator(self) -> csr_array:
        """The matrix from all displacements to (σ_xx, σ_yy, σ_xy) at each gauge, with x and y within the surface."""
        axes, units = np.linalg.qr(self.tangents.swapaxes(2, 3))[0], np.eye(3 * self.faces.shape[1])
        within = (axes.swapaxes(2, 3) @ self.read(unit.reshape(1, -1, 3)) @ axes for unit in units)
        values = np.stack([each[..., [0, 1, 0], [0, 1, 1]] for each in within], axis=-1)
        columns = np.broadcast_to((3 * self.faces[..., None] + range(3)).reshape(len(values), 1, 1, -1), values.shape)
        starts = np.arange(0, values.size + 1, len(units))
        return csr_array((values.ravel(), columns.ravel(), starts), shape=(len(starts) - 1, self._unknowns))


def _strain_points(face: Element) -> Array:
    """The reduced Gauss points (points, 2)."""
    return np.array([[1, 1], [4, 1], [1, 4]]) / 6 if face.simplex else face.points[:4] / 3**0.5


def at_nodes(model: Model, surface: str, displacement: Array) -> Array:
    """Each quadratic face's own stresses (faces, nodes of a face, 9), extrapolated linearly from its gauges.

    A long quadrilateral lies along a fillet, where it is straight and the stress is not linear in it. In that
    direction it is read at the nodes themselves.
    """
    face, gauges = model.mesh.face, Gauges(model, surface)

    def read(each: Gauges) -> Array:
        return each.read(displacement[gauges.faces]).reshape(len(gauges.faces), -1, 9)

    xi = _strain_points(face)
    if face.simplex:
        return np.insert(face.points, 0, 1, axis=1) @ np.linalg.inv(np.insert(xi, 0, 1, axis=1)) @ read(gauges)
    values = np.prod(1 + 3 * face.points[:, None] * xi, axis=2) / 4 @ read(gauges)
    sides = np.linalg.norm(gauges.tangents, axis=3).mean(axis=1)
    for along, across in ((0, 1), (1, 0)):
        if (long := sides[:, along] > _LONG * sides[:, across]).any():
            xi = np.array([(a, b) for a in (-1, 0, 1) for b in (-(3**-0.5), 3**-0.5)])[:, [along, across]]
            level = face.points[:, None, along] == xi[:, along]
            outward = level * (1 + 3 * face.points[:, None, across] * xi[:, across]) / 2
            values[long] = outward @ read(Gauges(model, surface, xi))[long]
    return values
