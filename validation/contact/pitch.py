"""One pitch of a gear, condensed to what its neighbours and its mate see of it.

With the displacements x of its two cuts and the weights w of the smooth loads on its flank:

    forces on the cuts = stiffness · x − transfer · w
    flank's deflection = transferᵀ · x + own_flank · w
    fillet's stress    = root_by_cuts · x + own_root · w

A force F on the flank has F times its point's `FlankBasis.weights`, and the deflection there is those times the
second line. x lists the cut at lower θ, then the other in axes turned by one pitch, so that the second half of
one tooth's x is the first half of the next one's.
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from scipy.linalg import orth
from scipy.sparse import block_diag, csr_array, hstack
from scipy.spatial import KDTree

from tredgold.geometry.numerics import Array
from tredgold.geometry.placement import turn
from tredgold.meshing.gears.pitch import CONTACT, CUT, PART, PitchSetup, pitch_model
from tredgold.meshing.model import Model, Support
from tredgold.validation.fe.body import Body
from tredgold.validation.fe.cholesky import Cholesky
from tredgold.validation.fe.projection import normal_and_area

from .basis import FlankBasis, flank_basis
from .fillet import RootGrid, root_gauges
from .half_space import Cells, HalfSpace, flattening

_SMOOTH = 2
"""The degree of the polynomials that count as smooth motions."""
_CELLS_PER_SPAN = 10, 5
"""Up the profile and across the face, for the half-space's answer to the smooth loads."""


@dataclass(frozen=True, eq=False)
class Pitch:
    basis: FlankBasis
    stiffness: Array
    transfer: Array
    own_flank: Array
    """Without what the half-space gives for the same loads."""
    root_by_cuts: Array
    own_root: Array
    """(3 · gauges, loads): the three stresses within the surface."""
    grid: RootGrid


def condense(setup: PitchSetup) -> Pitch:
    model, basis = pitch_model(setup), flank_basis(setup)
    cuts, loads = _cut_motions(setup, model), _smooth_loads(setup, model, basis)
    grid, gauges = root_gauges(model, setup.surface)
    body = Body(replace(model, supports=(*model.supports, Support("cuts", (CUT,)))), PART)
    holding = csr_array(body.stiffness.tocsr() @ cuts)
    columns = csr_array(body.reduce.tocsr() @ hstack([holding, loads, gauges.T], format="csr"))
    x, w = slice(cuts.shape[1]), slice(cuts.shape[1], cuts.shape[1] + len(basis))
    factor = body.factorise(float if setup.plane_strain else np.float32)
    flexibility = factor.flexibility(columns, w.stop)
    at_gauges = flexibility[w.stop :]
    stiffness = (cuts.T @ holding).toarray() - flexibility[x, x]
    return Pitch(
        basis,
        stiffness=stiffness + _rounding_error(body, factor, cuts, holding, stiffness),
        transfer=-flexibility[x, w].astype(float),
        own_flank=flexibility[w, w] - np.kron([[1, 0], [0, 0]], _smooth_flattening(setup, basis)),
        root_by_cuts=((gauges @ cuts).toarray() - at_gauges[:, x]).astype(np.float32),
        own_root=at_gauges[:, w].astype(np.float32),
        grid=grid,
    )


def _cut_motions(setup: PitchSetup, model: Model) -> csr_array:
    """The nodal displacements (3 · nodes, len(x)) per unit of x."""
    mesh, onward = model.mesh, turn(2 * np.pi / setup.surface.gear.teeth)
    nodes = mesh.nodes_of(CUT)
    distance, partner = KDTree(mesh.nodes[nodes]).query(onward(mesh.nodes[nodes]))
    first = distance < 1e-5 * setup.surface.gear.tooth.module
    assert 2 * first.sum() == len(nodes), "the cuts of a pitch must match"
    free = ~model.held()[nodes[first]].ravel()

    def motions(of: Array, rotation: Array) -> csr_array:
        rows = (3 * of[:, None] + np.arange(3)).ravel()
        place = csr_array((np.ones(len(rows)), (rows, np.arange(len(rows)))), shape=(mesh.nodes.size, len(rows)))
        return csr_array(place @ block_diag([rotation] * len(of)))[:, free]

    return hstack([motions(nodes[first], np.eye(3)), motions(nodes[partner[first]], onward.rotation)], format="csr")


def _rounding_error(body: Body, factor: Cholesky, cuts: csr_array, holding: csr_array, stiffness: Array) -> Array:
    """What single precision took from the stiffness of the cuts' smooth motions.

    A whole gear twists and dishes by such motions, which strain a pitch so little that rounding would show. Their
    energy is taken from the full model, where an error of the solution counts only by its square. `holding` has the
    nodal forces that x takes while all else is held.
    """
    rim = body.points[np.unique(cuts.nonzero()[0] // 3)]
    scaled = (body.points - rim.mean(axis=0)) / np.ptp(rim, axis=0)
    powers = np.array([each for each in product(range(_SMOOTH + 1), repeat=3) if sum(each) <= _SMOOTH])
    fields = np.kron(np.prod(scaled[:, None] ** powers, axis=2), np.eye(3))
    smooth = orth(cuts.T @ fields, 1e-9)
    moved = cuts @ smooth - body.expand @ factor.solve(body.reduce @ (holding @ smooth))
    return smooth @ (moved.T @ (body.stiffness.tocsr() @ moved) - smooth.T @ stiffness @ smooth) @ smooth.T


def _dual(values: Array, area: Array) -> Array:
    """Forces (points, functions) on some areas, for each smooth pressure whose weights are a unit vector."""
    weighted = values * area[:, None]
    return np.linalg.solve(values.T @ weighted, weighted.T).T


def _smooth_loads(setup: PitchSetup, model: Model, basis: FlankBasis) -> csr_array:
    """Nodal forces (3 · nodes, loads) per unit of w."""
    mesh, faces = model.mesh, model.mesh.faces_of(CONTACT)
    xi, weights = mesh.face.quadrature(4)
    shape, x = mesh.face.shape(xi), mesh.nodes[faces]
    normal, area = normal_and_area(mesh.face.gradient(xi) @ x[:, None])
    r, _, s = setup.surface.gear.blank.locate((shape @ x).reshape(-1, 3))
    step = 1e-3 * setup.surface.gear.tooth.module
    up = setup.surface.points(r + step, s) - setup.surface.points(r - step, s)
    up = up.reshape(normal.shape) - normal * (up.reshape(normal.shape) * normal).sum(axis=2, keepdims=True)
    forces = csr_array(_dual(basis.values(r, s), (area * weights).ravel()))

    def against(direction: Array) -> csr_array:
        pushes = -shape[None, :, :, None] * direction[:, :, None, :]
        rows = np.broadcast_to(3 * faces[:, None, :, None] + np.arange(3), pushes.shape)
        point = np.broadcast_to(np.arange(len(r)).reshape(len(faces), -1, 1, 1), pushes.shape)
        return csr_array((pushes.ravel(), (rows.ravel(), point.ravel())), shape=(mesh.nodes.size, len(r))) @ forces

    return hstack([against(normal), against(up / np.linalg.norm(up, axis=2, keepdims=True))], format="csr")


def _subdivided(breaks: Array, parts: int) -> Array:
    return np.interp(np.arange(parts * (len(breaks) - 1) + 1) / parts, np.arange(len(breaks)), breaks)


def _smooth_flattening(setup: PitchSetup, basis: FlankBasis) -> Array:
    """The half-space's deflection (functions, functions) under the smooth loads, on a grid of cells."""
    surface, body = setup.surface, HalfSpace(setup.surface, setup.material, setup.plane_strain)
    radii = _subdivided(basis.profile.breaks, _CELLS_PER_SPAN[0])
    stations = _subdivided(basis.face.breaks, 1 if setup.plane_strain else _CELLS_PER_SPAN[1])
    (r0, s0), (r1, s1) = (
        (each.ravel() for each in np.meshgrid(radii[part], stations[part])) for part in (slice(-1), slice(1, None))
    )
    r, s = (r0 + r1) / 2, (s0 + s1) / 2
    across, up = surface.points(r, s1) - surface.points(r, s0), surface.points(r1, s) - surface.points(r0, s)
    length = np.linalg.norm(across, axis=1)
    along = across / length[:, None]
    cells = Cells(surface.points(r, s), along, length, np.linalg.norm(np.cross(along, up), axis=1))
    forces = _dual(basis.values(r, s), cells.area)
    return forces.T @ flattening(cells, [body], body.edge_distances(r, s)[None]) @ forces
