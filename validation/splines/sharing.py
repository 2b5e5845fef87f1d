"""The contact of all teeth of a joint, whose shaft turns and centres itself between them."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tredgold.geometry.errors import StageError
from tredgold.geometry.numerics import Array
from tredgold.geometry.splines.faults import Assembly
from tredgold.meshing.spline import SplineSetup
from tredgold.validation.fe.complementarity import ContactProblem

from .congruent import Congruent
from .windows import overlap_stations, window_fields

_SOLVED = 1e-9
"""The residual at which the conjugate gradients stop: well below the noise that the pivoting allows for."""
_MOST_STEPS = 3000
_WEAK = 1e-10
"""Of the stiffness of all patches on their own: what holds the shaft while too few teeth touch."""


def _dot(one: Array, other: Array) -> Array:
    """Of each column."""
    products = (one * other).reshape(-1, one.shape[-1])
    return np.ones(len(products)) @ products


class _AllTeeth(ContactProblem):
    """The flexibility of all patches is too large to store, so conjugate gradients solve for the closed ones. Each
    tooth's own flexibility preconditions them."""

    def __init__(self, joint: Congruent, arms: Array, torque: float, closed: Array) -> None:
        own = np.fft.irfft(joint.flexibility, joint.teeth, axis=0)[0]
        springs = _WEAK * (arms**2 / np.diag(own)[:, None]).sum(axis=(0, 1))
        super().__init__(own, arms.reshape(-1, 3), np.array([torque, 0, 0]), closed.ravel(), springs)
        self._joint, self._last = joint, np.zeros((*closed.shape, 4))

    def _deflections(self, force: Array) -> Array:
        return self._joint.deflections(force.reshape(self._joint.teeth, -1, 1)).ravel()

    def _forces_for(self, on: Array, deflections: Array) -> Array:
        closed = self.closed.reshape(self._joint.teeth, -1)
        alone = np.zeros((*closed.shape, closed.shape[1]), np.float32)
        for inverse, own in zip(alone, closed, strict=True):
            inverse[np.ix_(own, own)] = np.linalg.inv(self.flexibility[np.ix_(own, own)])
        wanted, mask = np.zeros_like(self._last), closed[..., None]
        wanted[closed] = deflections
        force = self._last * mask
        residual, direction, before = wanted - self._joint.deflections(force) * mask, np.zeros_like(force), np.ones(4)
        enough = _SOLVED * np.linalg.norm(deflections, axis=0)
        for _ in range(_MOST_STEPS):
            unsolved = np.sqrt(_dot(residual, residual)) > enough
            if not unsolved.any():
                self._last = force
                return force[closed]
            guess = alone @ residual.astype(np.float32)
            energy = np.where(unsolved, _dot(guess, residual), 1)
            direction, before = guess + energy / before * direction, energy
            response = self._joint.deflections(direction) * mask
            step = unsolved * energy / np.where(unsolved, _dot(direction, response), 1)
            force, residual = force + step * direction, residual - step * response
        raise StageError("the contact of the whole joint did not settle; change mesh.contact_size")


@dataclass(frozen=True, eq=False)
class Sharing:
    setup: SplineSetup
    joint: Congruent

    def _rigid(self, direction: Array, turning: bool) -> Array:
        """How far the patches (teeth, patches) close as the shaft shifts by a vector, or turns by one about the
        overlap's middle."""
        spline, nodes = self.setup.joint, self.joint.model.mesh.nodes
        arms = nodes - [0, 0, sum(spline.engaged(spline.extension)) / 2]
        fields = (np.cross(axis, arms) if turning else np.broadcast_to(axis, nodes.shape) for axis in np.eye(3))
        across = complex(*direction[:2]) * np.exp(-1j * math.tau * np.arange(spline.size.z) / spline.size.z)
        as_each_sees_it = np.column_stack([across.real, across.imag, np.full(len(across), direction[2])])
        return as_each_sees_it @ np.array([self.joint.closing_by(field) for field in fields])

    @cached_property
    def arms(self) -> Array:
        """(teeth, patches, 3): for the shaft's rotation, and its shifts along X and Y."""
        x, y, z = np.eye(3)
        return np.stack([self._rigid(z, True), self._rigid(x, False), self._rigid(y, False)], axis=-1)

    def _on_patches(self, values: Array) -> Array:
        """The mean of some values at the shaft's nodes over each patch."""
        turning = np.cross([0, 0, 1], self.joint.model.mesh.nodes)
        return self.joint.closing_by(turning * values[:, None]) / self.arms[0, :, 0]

    @cached_property
    def stations(self) -> tuple[Array, Array]:
        """z of the overlap's slices, and to which of them (patches, stations) each patch belongs."""
        z, nodes = overlap_stations(self.setup.joint, self.joint.model.mesh), self.joint.model.mesh.nodes
        centres = self._on_patches(nodes[:, 2])
        return z, np.eye(len(z))[np.abs(centres[:, None] - z).argmin(axis=1)]

    @cached_property
    def windows(self) -> Array:
        """(patches, windows): the drive flank's mean pressure in each window, under a unit force on each patch."""
        mesh, drive = self.joint.model.mesh, ~self.joint.on_the_back
        fields = window_fields(self.setup.joint, mesh, mesh.nodes)
        return np.column_stack([drive * self.joint.closing_by(field) for field in fields])

    @property
    def uncrowned_gaps(self) -> Array:
        """Between true involutes. The coarse mesh's own flanks miss those by some hundredths of a µm, which under a
        light load would lift half of the patches."""
        spline = self.setup.joint
        return self.joint.on_the_back * spline.clearance * spline.size.d_b / spline.size.d

    @cached_property
    def faultless_gaps(self) -> Array:
        lead, (start, stop) = self.setup.joint.shaft.lead, self.setup.splined(0)
        if lead is None:
            return self.uncrowned_gaps
        along = np.clip((self.joint.model.mesh.nodes[:, 2] - start) / (stop - start), 0, 1)
        return self.uncrowned_gaps + self._on_patches(lead.depth(along))

    def gaps(self, assembly: Assembly) -> Array:
        shaft, hub = assembly.deviations / (self.setup.joint.size.d / 2)
        facing = np.where(self.joint.on_the_back, np.roll(hub, 1)[:, None], hub[:, None])
        return self.faultless_gaps + self.arms[..., 0] * (facing - shaft[:, None]) + self._rigid(assembly.tilt, True)

    def forces(self, gaps: Array, torque: float) -> Array:
        """On the patches, under a torque in N·mm."""
        closed = np.broadcast_to(~self.joint.on_the_back, gaps.shape)
        return _AllTeeth(self.joint, self.arms, torque, closed).solve(gaps.ravel())[0].reshape(gaps.shape)

    def bending_moment(self, force: Array) -> float:
        """In N·mm, of the forces on the shaft about the overlap's middle."""
        return math.hypot(*(float((force * self._rigid(axis, True)).sum()) for axis in np.eye(3)[:2]))
