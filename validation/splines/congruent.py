"""The flexibility of a whole joint's flanks, from one pitch of each part.

All pitches are alike, so the flexibility between two teeth depends only on how far apart they are. Each wave of load
around the joint is then solved on one pitch. The contact patches are those of the FE model: the drive flanks of the
shaft's and the hub's tooth k, and the back flanks of the shaft's tooth k and the hub's tooth k − 1.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array, hstack, vstack

from tredgold.geometry.numerics import Array
from tredgold.geometry.placement import turn
from tredgold.meshing.model import Model, Pose, Support, Tie
from tredgold.validation.contact.ring import cut_motions, interpolation, solved_waves
from tredgold.validation.fe.bodies import thread_per_body
from tredgold.validation.fe.body import Body
from tredgold.validation.fe.cholesky import Cholesky
from tredgold.validation.fe.pairing import pair_surfaces


@dataclass(frozen=True, eq=False)
class _Part:
    """A pitch, condensed to its cuts. Its vectors are those of its body."""

    body: Body
    factor: Cholesky
    """With both cuts held."""
    cuts: csr_array
    loads: csr_array
    """(unknowns, patches): under a unit force on each."""
    waves: Array
    """(solved waves, unknowns of a cut, patches)."""
    flexibility: Array
    """(z / 2 + 1, patches, patches): for each number of waves."""

    def displacements(self, force: Array, teeth: Array) -> Array:
        """Of some of the pitches (teeth, unknowns), under the forces (z, patches) on this part's own teeth."""
        z, body = len(force), self.body
        by_wave = np.einsum("ns,np->snp", interpolation(z), np.fft.rfft(force, axis=0))
        cuts = np.fft.irfft((by_wave @ self.waves.swapaxes(1, 2)).sum(axis=0), z, axis=0)
        moved = self.cuts @ np.hstack([cuts[teeth], cuts[(teeth + 1) % z]]).T
        unbalanced = self.loads @ force[teeth].T - body.stiffness @ moved
        return (moved + body.expand @ self.factor.solve(body.reduce @ unbalanced)).T


def _condensed(model: Model, part: str, tie: Tie, opening: csr_array, teeth: int) -> _Part:
    """In double precision, since the stiffness of a long, slender pitch is a small difference."""
    body = Body(replace(model, supports=(*model.supports, Support("cuts", (f"{part}_cut",))), ties=()), part)
    cuts = cut_motions(tie, np.ones((len(model.mesh.nodes), 3), bool))[body.unknowns]
    loads, holding = csr_array(opening[:, body.unknowns].T), csr_array(body.stiffness.tocsr() @ cuts)
    factor, x, f = body.factorise(float), slice(cuts.shape[1]), slice(cuts.shape[1], None)
    held = factor.flexibility(csr_array(body.reduce.tocsr() @ hstack([holding, loads], format="csr")))
    solved = list(solved_waves((cuts.T @ holding).toarray() - held[x, x], -held[x, f], teeth))
    through_cuts = np.array([forces.conj().T @ wave for forces, wave in solved])
    flexibility = (
        held[f, f] + np.tensordot(interpolation(teeth), through_cuts + through_cuts.conj().swapaxes(1, 2), 1) / 2
    )
    return _Part(body, factor, cuts, loads, np.array([wave for _, wave in solved], np.complex64), flexibility)


class Congruent:
    """Forces are (teeth, patches), by the shaft's teeth."""

    def __init__(self, model: Model, teeth: int) -> None:
        """`model` is of one pitch."""
        self.model, self.teeth = model, teeth
        poses: tuple[Pose, ...] = {}, {"hub": turn(-math.tau / teeth)}
        found = [pair_surfaces(model.mesh, contact, pose) for contact, pose in zip(model.contacts, poses, strict=False)]
        opening = vstack([each.opening for each in found], format="csr")
        self.on_the_back = np.arange(opening.shape[0]) >= len(found[0].gap)

        def condensed(part: str, tie: Tie) -> _Part:
            return _condensed(model, part, tie, opening, teeth)

        with thread_per_body(2) as pool:
            self._parts = shaft, hub = list(pool.map(condensed, model.mesh.parts, model.ties))
        behind = np.exp(1j * math.tau / teeth * np.outer(np.arange(teeth // 2 + 1), self.on_the_back))
        self.flexibility = shaft.flexibility + behind.conj()[:, :, None] * hub.flexibility * behind[:, None]
        self.flexibility += np.diag(np.concatenate([each.compliance for each in found]))

    def deflections(self, force: Array) -> Array:
        """Under columns of forces (teeth, patches, columns)."""
        return np.fft.irfft(self.flexibility @ np.fft.rfft(force, axis=0), self.teeth, axis=0)

    def closing_by(self, field: Array) -> Array:
        """How far each patch of one pitch closes as the shaft alone moves by a field (nodes, 3)."""
        shaft = self._parts[0]
        return -shaft.loads.T @ field[shaft.body.nodes].ravel()

    def displacements(self, force: Array, teeth: Array) -> Array:
        """Of the pitches of some teeth (teeth, nodes, 3), without the shaft's rigid motion."""
        found = np.zeros((len(teeth), self.model.mesh.nodes.size))
        on_the_hub = np.where(self.on_the_back, np.roll(force, -1, axis=0), force)
        for part, own in zip(self._parts, (force, on_the_hub), strict=True):
            found[:, part.body.unknowns] = part.displacements(own, teeth)
        return found.reshape(len(teeth), -1, 3)
