"""The load along a spline as a shear-lag problem: two bodies of revolution, joined by a layer of teeth.

The torque enters the shaft at its upper end and leaves the hub at its lower. Twisting alone would give the closed
form φ″ = λ² φ, but a short joint needs more: its sections do not stay plane, the flanks' slope widens the hub, and
what runs on beyond the overlap stiffens the ends. So each body has a radial, an axial and a circumferential
displacement (u, w, v), bilinear on a grid in radius and length. Its teeth are thick plates, in which each
displacement also has a slope over the angle (u1, w1, v1): they bend, twist and flatten, and so pass load along the
joint. What is left of their compliance is a bed of springs between the flanks.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from tredgold.geometry.gear import Gear
from tredgold.geometry.numerics import Array, Two, trapezoid_weights
from tredgold.geometry.splines.joint import Spline

from .materials.steels import Steel

_STEPS_ALONG, _STEPS_BEYOND, _STEPS_THROUGH, _STEPS_UP = 100, 16, 12, 4
"""Of the grid: along the overlap, beyond each of its ends, through a wall, and up the flank."""
_ROOT = _STEPS_UP + 2
"""The root's place among a part's radii, after the flank and two steps down the fillet."""
_FIELDS = 6
_SHEAR_FACTOR = 1.2


@dataclass(frozen=True, eq=False)
class ShearLag:
    position: Array
    """mm along the overlap from its lower end."""
    load: Array
    """The share of the torque that passes per mm."""

    @property
    def length(self) -> float:
        return float(self.position[-1])

    def carried(self, x: Array) -> Array:
        """The share of the torque that has passed between the parts from the lower end up to x."""
        steps = np.diff(self.position) * (self.load[1:] + self.load[:-1]) / 2
        return np.interp(x, self.position, np.concatenate([[0], np.cumsum(steps)]))


@dataclass(frozen=True, eq=False)
class _Line:
    """Linear interpolation along one coordinate: at two Gauss points a step, the value and the slope."""

    at: Array
    weight: Array
    value: sparse.csr_array
    slope: sparse.csr_array


def _line(stations: Array) -> _Line:
    count, step = len(stations), np.repeat(np.diff(stations), 2)
    before, after = (sparse.kron(sparse.eye_array(count - 1, count, k=k), np.ones((2, 1))) for k in (0, 1))
    share = np.tile((1 + np.array([-1, 1]) / math.sqrt(3)) / 2, count - 1)
    value = sparse.diags_array(1 - share) @ before + sparse.diags_array(share) @ after
    return _Line(value @ stations, np.abs(step) / 2, value, sparse.diags_array(1 / step) @ (after - before))


def _energy(terms: Iterable[tuple[Array, sparse.csr_array]]) -> sparse.csr_array:
    """The stiffness matrix of an energy that is a sum of weighted squares."""
    return sum(strain.T @ sparse.diags_array(weight) @ strain for weight, strain in terms)


def _stiffness(gear: Gear, steel: Steel, radii: Array, z: Array) -> sparse.csr_array:
    """Of one part, whose `radii` run from the tip over the root into the wall."""
    across, along = _line(radii), _line(z)
    r = np.repeat(across.at, len(along.at))
    in_teeth = np.arange(len(r)) < 2 * _ROOT * len(along.at)
    angle = np.zeros(len(r))
    angle[in_teeth] = gear.tooth.thickness(r[in_teeth]) / r[in_teeth]
    volume = np.where(in_teeth, gear.teeth * angle, 2 * np.pi) * r * np.outer(across.weight, along.weight).ravel()

    def of_each_field(operator: sparse.csr_array) -> list[sparse.csr_array]:
        """The operator applied to u, w, v and, in the teeth alone, to their slopes over the angle."""
        slopes = sparse.diags_array(1.0 * in_teeth) @ operator
        return [sparse.kron(np.eye(1, _FIELDS, k), operator if k < 3 else slopes, "csr") for k in range(_FIELDS)]

    # The values come divided by the radius, as every strain needs them.
    u, _, v, u1, w1, v1 = of_each_field(sparse.diags_array(1 / r) @ sparse.kron(across.value, along.value))
    u_r, w_r, v_r, u1_r, w1_r, v1_r = of_each_field(sparse.kron(across.slope, along.value))
    u_z, w_z, v_z, u1_z, w1_z, v1_z = of_each_field(sparse.kron(across.value, along.slope))
    E, nu = steel.youngs_modulus, steel.poisson_ratio
    G, lame = E / (2 + 2 * nu), E * nu / ((1 + nu) * (1 - 2 * nu))
    shear = G / np.where(in_teeth, _SHEAR_FACTOR, 1)
    # Moduli and strains: those that are even across a tooth, then those that bend and twist it, in plane stress.
    even = (
        (lame, u_r + u + v1 + w_z),
        (2 * G, u_r),
        (2 * G, u + v1),
        (2 * G, w_z),
        (G, u_z + w_r),
        (shear, v_r - v + u1),
        (shear, v_z + w1),
    )
    odd = (
        (E * nu / (1 - nu**2), u1_r + w1_z),
        (2 * G, u1_r),
        (2 * G, w1_z),
        (G, u1_z + w1_r),
        (G, v1_r - v1),
        (G, v1_z),
    )
    return _energy(
        [(modulus * volume, strain) for modulus, strain in even]
        + [(modulus * volume * angle**2 / 12, strain) for modulus, strain in odd]
    )


@dataclass(frozen=True, eq=False)
class _Part:
    gear: Gear
    steel: Steel
    radii: Array
    z: Array
    unknowns: Array
    """(fields, radii, z): their numbers in the joint's system."""

    @property
    def plate_modulus(self) -> float:
        return self.steel.youngs_modulus / (1 - self.steel.poisson_ratio**2)

    def stiffness(self) -> sparse.csr_array:
        """With the springs on which the teeth stand: Weber's π E′ t² / 18 against turning in the body."""
        root, above = self.radii[[_ROOT, _ROOT - 1]]
        turning = math.pi / 18 * self.plate_modulus * (self.gear.tooth.thickness(above) / root) ** 2
        springs = np.zeros(self.unknowns.shape)
        springs[3:, _ROOT] = self.gear.teeth * turning * trapezoid_weights(self.z)
        return _stiffness(self.gear, self.steel, self.radii, self.z) + sparse.diags_array(springs.ravel())


def _part(gear: Gear, steel: Steel, flank: Array, overlap: Array, extent: Two[float], first: int) -> _Part:
    """`flank` runs from the tip down. The grid is finest under the teeth and at the ends of the overlap."""
    root, far = gear.tooth.root_radius, gear.blank.bore / 2 or 1e-3 * gear.tooth.root_radius
    wall = root + (far - root) * np.linspace(0, 1, _STEPS_THROUGH + 1) ** 2
    radii = np.array([*flank, (flank[-1] + root) / 2, *wall])
    outward = np.linspace(0, 1, _STEPS_BEYOND + 1)[1:] ** 2
    below, above = (
        end + (reach - end) * outward if abs(reach - end) > 1e-3 * gear.tooth.module else np.zeros(0)
        for end, reach in zip(overlap[[0, -1]], extent, strict=True)
    )
    z = np.concatenate([below[::-1], overlap, above])
    shape = (_FIELDS, len(radii), len(z))
    return _Part(gear, steel, radii, z, first + np.arange(math.prod(shape)).reshape(shape))


def _flanks(
    shaft: _Part, hub: _Part, overlap: Array, base_radius: float, coating_stiffness: float | None
) -> tuple[Array, sparse.csr_array]:
    """The springs between the flanks on a grid (radius, z): their tangential rates, and what compresses them."""
    flank = shaft.radii[: _STEPS_UP + 1]
    r = np.repeat(flank, len(overlap))
    slope = sparse.diags_array(np.sqrt((r / base_radius) ** 2 - 1))
    identity = sparse.eye_array(shaft.unknowns.size + hub.unknowns.size, format="csr")
    pressed, compliance = 0, r / base_radius / coating_stiffness if coating_stiffness else np.zeros(len(r))
    for part, side in ((shaft, 1), (hub, -1)):
        on_flank = part.unknowns[:, : _STEPS_UP + 1, np.searchsorted(part.z, overlap)][:, ::side]
        u, _, v, u1, _, v1 = (identity[field.ravel()] for field in on_flank)
        thickness = part.gear.tooth.thickness(r)
        edge = sparse.diags_array(side * thickness / (2 * r))
        # Moving outwards, a sloped flank advances too.
        pressed = pressed + side * (v + edge @ v1 + slope @ (u + edge @ u1))
        # The squeeze falls to nothing at the free flank. Of its t / 3 E′, the even strain has t / 4 E′.
        compliance = compliance + thickness / (12 * part.plate_modulus)
    areas = np.outer(trapezoid_weights(flank), trapezoid_weights(overlap)).ravel()
    return shaft.gear.teeth * areas / compliance, pressed


def shear_lag(
    joint: Spline, materials: Two[Steel], extents: Two[Two[float]], coating_stiffness: float | None = None
) -> ShearLag:
    """The model at the working extension. `extents` says from where to where shaft and hub reach along z, and
    `coating_stiffness` is pressure per compression, in MPa/mm."""
    size, (low, high) = joint.size, joint.engaged(joint.extension)
    flank = np.linspace(size.d_a1, size.d_a2, _STEPS_UP + 1) / 2
    overlap = low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, _STEPS_ALONG + 1))) / 2
    shaft = _part(joint.shaft, materials[0], flank, overlap, extents[0], 0)
    hub = _part(joint.hub, materials[1], flank[::-1], overlap, extents[1], shaft.unknowns.size)
    rates, pressed = _flanks(shaft, hub, overlap, size.d_b / 2, coating_stiffness)
    stiffness = (sparse.block_diag([shaft.stiffness(), hub.stiffness()]) + _energy([(rates, pressed)])).tocsr()

    # The hub's lower end is held, and the shaft's upper end turns by one radian.
    displacement, free = np.zeros(stiffness.shape[0]), np.ones(stiffness.shape[0], bool)
    free[hub.unknowns[..., 0]] = free[shaft.unknowns[..., -1]] = False
    free[hub.unknowns[3:, _ROOT + 1 :]] = free[shaft.unknowns[3:, _ROOT + 1 :]] = False
    displacement[shaft.unknowns[2, :, -1]] = shaft.radii
    displacement[free] = spsolve(stiffness[free][:, free], -(stiffness @ displacement)[free])
    torque = flank @ (rates * (pressed @ displacement)).reshape(len(flank), -1)
    return ShearLag(overlap - low, torque / torque.sum() / trapezoid_weights(overlap))
