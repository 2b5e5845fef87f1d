"""Free vibration of a spring as a Timoshenko rod: transfer matrices, dynamic stiffness, and counted modes.

With the displacement u, rotation θ, force N and moment M in global axes, and the unit tangent t:

    u′ = θ × t + C_N N + C_NM M      N′ = −ω² ρ A u
    θ′ = C_NMᵀ N + C_M M             M′ = −t × N − ω² ρ J θ

Only a tight coil has the coupling C_NM. A round wire needs no Frenet frame, so the exact centre line costs nothing
extra. Each element's transfer matrix is integrated once, as a power series in ω². The frequencies are bracketed by the
number of negative eigenvalues of the assembled dynamic stiffness (Wittrick and Williams), so no mode of a close pair
is lost.
"""

import math
from dataclasses import dataclass

import numpy as np

from tredgold.geometry.numerics import Array
from tredgold.geometry.springs.coil import Spring

from .chain import negative_eigenvalues, solve_chain
from .materials.steels import Steel

SHEAR_FACTOR = 1.1
_TERMS = 6
"""Of the series in ω². Below an element's own lowest mode, its terms fall like those of a cosine."""
_STEPS = 8
"""Of Runge and Kutta in each element, which spans at most a quarter of a turn."""
_HELD = {"clamped": 6, "pinned": 3, "free": 0}
"""How many of u and θ, in this order, an end holds."""


@dataclass(frozen=True)
class RodResults:
    frequencies: Array
    """Hz, without the rigid-body modes."""
    rigid_modes: int
    mass: float
    """kg."""
    spring_rate: float
    """N/mm, for a force along the axis with the ends free to turn."""
    mode_shapes: dict[str, Array]
    """"turn" (points) and "displacement" (modes, points, 3), scaled to a largest displacement of 1."""


def sections(spring: Spring, steel: Steel, phi: Array) -> tuple[Array, Array, Array, Array, Array]:
    """C_N, C_M, ρA, ρJ and t along the wire, in mm, N and tonnes."""
    velocity, d, grade = (
        spring.velocity(phi),
        spring.diameter(phi)[..., None, None],
        spring.grading(phi)[..., None, None],
    )
    t = velocity / np.linalg.norm(velocity, axis=-1, keepdims=True)
    along = t[..., :, None] * t[..., None, :]
    across, A, I = np.eye(3) - along, math.pi * d**2 / 4, math.pi * d**4 / 64
    E, rho = steel.youngs_modulus * grade, steel.mass_density * grade
    G = E / (2 + 2 * steel.poisson_ratio)
    C_N, C_M = along / (E * A) + SHEAR_FACTOR * across / (G * A), along / (2 * G * I) + across / (E * I)
    return C_N, C_M, rho * A * np.eye(3), rho * I * (np.eye(3) + along), t


def _thick_wire(spring: Spring, steel: Steel, phi: Array, t: Array) -> tuple[Array, Array]:
    """What a wire that is thick beside its coil adds: the coupling C_NM in u′ = … + C_NM M, and a share of C_M.

    Only that part of the shear force strains the wire which changes its bending moment. In a wire of curvature κ
    about the binormal b that is N·b − κ M·t, and nothing under a force along the coil's axis. The torsion itself is
    stiffer by 3 / (16 w²) at the spring index w (Göhner).
    """
    d, R = spring.diameter(phi)[..., None, None], spring.radius(phi)
    turning = np.cross(t, -spring.centre(phi) * [1, 1, 0]) * ((1 - t[..., 2] ** 2) / R**2)[..., None]
    G = steel.youngs_modulus * spring.grading(phi)[..., None, None] / (2 + 2 * steel.poisson_ratio)
    shear, kappa_squared = SHEAR_FACTOR / (G * math.pi * d**2 / 4), (turning**2).sum(axis=-1)[..., None, None]
    torsion = kappa_squared * (shear - 3 / (2 * G * math.pi * d**2))
    return -shear * turning[..., :, None] * t[..., None, :], torsion * t[..., :, None] * t[..., None, :]


def compliance(spring: Spring, steel: Steel, phi: Array) -> Array:
    """(…, 6, 6): the wire's strains and curvatures under its force and moment."""
    C_N, C_M, *_, t = sections(spring, steel, phi)
    C_NM, torsion = (spring.tightness * each for each in _thick_wire(spring, steel, phi, t))
    return np.block([[C_N, C_NM], [C_NM.swapaxes(-1, -2), C_M + torsion]])


def _ceiling(mass: Array, lengths: Array, bending: Array, C_N: Array) -> float:
    """An angular frequency below which no element has a mode of its own when clamped: half of Dunkerley's bound

    1 / ω² = ρ A (l⁴ / (500 E I) + l² tr C_N / 9.8), where 500 ≈ 4.73⁴ is for bending and 9.8 ≈ π² for the rest.
    """
    slowness = mass[..., 0, 0] * (lengths**4 / (500 * bending) + lengths**2 / 9.8 * np.trace(C_N, axis1=2, axis2=3))
    return 0.5 / math.sqrt(float(slowness.max()))


def _transfer_series(static: Array, dynamic: Array) -> list[Array]:
    """Integrate T′ = (static + ω² dynamic) T from T = 1, as a power series in ω², by the classical Runge–Kutta rule.

    Both matrices are (half steps, elements, 12, 12), times the step's length. Returns the series
    (terms, elements, 12, 12) at the start and after each step.
    """

    def slope(at: int, series: Array) -> Array:
        change = static[at] @ series
        change[1:] += dynamic[at] @ series[:-1]
        return change

    series = np.zeros((_TERMS, *static.shape[1:]))
    series[0] = np.eye(12)
    transfer = [series]
    for at in range(0, 2 * _STEPS, 2):
        k1 = slope(at, series)
        k2 = slope(at + 1, series + k1 / 2)
        k3 = slope(at + 1, series + k2 / 2)
        series = series + (k1 + 2 * k2 + 2 * k3 + slope(at + 2, series + k3)) / 6
        transfer.append(series)
    return transfer


class _Rod:
    """The state is (u, θ, N, M). Lengths are in units of an element's length, forces in EI / length² and frequencies
    in units of the ceiling, so that all blocks are of one size."""

    def __init__(self, spring: Spring, steel: Steel, elements: int) -> None:
        self.spring, step = spring, spring.angle / elements / _STEPS
        phi = step * (_STEPS * np.arange(elements) + np.arange(2 * _STEPS + 1)[:, None] / 2)
        C_N, C_M, mass, inertia, t = sections(spring, steel, phi)
        speed = np.linalg.norm(spring.velocity(phi), axis=-1)
        lengths = speed.mean(axis=0) * step * _STEPS
        length, bending = lengths.mean(), 3 / np.trace(C_M, axis1=2, axis2=3)
        EI = float(np.exp(np.log(bending).mean()))
        self.ceiling = _ceiling(mass, lengths, bending, C_N)
        static, dynamic = np.zeros((2, *phi.shape, 12, 12))
        static[..., 0:3, 3:6] = static[..., 9:12, 6:9] = np.cross(t[..., None, :], np.eye(3))
        units = np.repeat([1 / length, 1.0], 3)
        static[..., 0:6, 6:12] = compliance(spring, steel, phi) * EI * np.outer(units, units)
        dynamic[..., 6:9, 0:3], dynamic[..., 9:12, 3:6] = -mass * length**4 / EI, -inertia * length**2 / EI
        scale = (speed * step / length)[..., None, None]
        self.transfer = _transfer_series(static * scale, dynamic * scale * self.ceiling**2)

    def _at(self, step: int, omega: Array) -> Array:
        """Transfer matrices (elements, frequencies, 12, 12) from each element's start to a step within it."""
        return np.tensordot(
            (omega[:, None] / self.ceiling) ** (2 * np.arange(_TERMS)), self.transfer[step], 1
        ).swapaxes(0, 1)

    def _stiffness(self, omega: Array) -> tuple[Array, Array]:
        """The dynamic stiffness as blocks (ends, frequencies, 6, 6) on the diagonal and to its right.

        With T = [[A, B], [C, D]], an element has B⁻¹ A at its start, D B⁻¹ at its end, and −B⁻¹ between them.
        """
        T = self._at(-1, omega)
        inverse = np.linalg.inv(T[..., :6, 6:])
        own, onward = np.zeros((len(T) + 1, len(omega), 6, 6)), -inverse
        own[:-1] += inverse @ T[..., :6, :6]
        own[1:] += T[..., 6:, 6:] @ inverse
        first, last = (_HELD[end] for end in self.spring.ends)
        onward[0, :, :first] = onward[-1, :, :, :last] = 0
        for block, held in ((own[0], first), (own[-1], last)):
            block[:, :held] = block[:, :, :held] = 0
            block[:, range(held), range(held)] = 1
        return (own + own.swapaxes(2, 3)) / 2, onward

    def count(self, omega: Array) -> Array:
        """The number of modes below each angular frequency."""
        return negative_eigenvalues(*self._stiffness(omega))

    def frequencies(self, numbers: Array) -> Array:
        """The angular frequencies of the modes with these numbers, counted from 1.

        Their brackets are cut in three, on a logarithmic scale, until they are narrower than any printed digit.
        """
        low, high = np.full(len(numbers), 1e-8 * self.ceiling), np.full(len(numbers), self.ceiling)
        while (high / low).max() > 1 + 1e-8:
            trials = np.unique(low[:, None] * (high / low)[:, None] ** np.array([1 / 3, 2 / 3]))
            reached = self.count(trials) >= numbers[:, None]
            high = np.minimum(high, np.where(reached, trials, np.inf).min(axis=1))
            low = np.maximum(low, np.where(~reached & (trials < high[:, None]), trials, 0).max(axis=1))
        return (low + high) / 2

    def shape(self, omega: float, seed: int) -> Array:
        """Displacements (points, 3) at four points of each element and the wire's end, by inverse iteration."""
        at = np.array([omega])
        own, onward = (blocks[:, 0] for blocks in self._stiffness(at))
        ends = np.sin((seed + 1.7) * np.arange(6 * len(own)) ** 2).reshape(-1, 6, 1)
        ends[0, : _HELD[self.spring.ends[0]]] = ends[-1, : _HELD[self.spring.ends[1]]] = 0
        ends = solve_chain(own, onward, ends)
        T = self._at(-1, at)[:, 0]
        start = np.concatenate([ends[:-1], np.linalg.solve(T[:, :6, 6:], ends[1:] - T[:, :6, :6] @ ends[:-1])], axis=1)
        inside = np.stack(
            [(self._at(step, at)[:, 0] @ start)[:, :3, 0] for step in range(0, _STEPS, _STEPS // 4)], axis=1
        )
        u = np.vstack([inside.reshape(-1, 3), ends[-1, :3, 0]])
        return u / np.linalg.norm(u, axis=1).max()


def rigid_modes(spring: Spring) -> int:
    return 0 if "clamped" in spring.ends else (6, 3, 1)[spring.ends.count("pinned")]


def solve_rod(spring: Spring, steel: Steel, modes: int) -> RodResults:
    numbers, elements = rigid_modes(spring) + np.arange(1, modes + 1), math.ceil(4 * spring.turns) + 2
    rod = _Rod(spring, steel, elements)
    while rod.count(np.array([rod.ceiling]))[0] < numbers[-1]:
        elements *= 2
        rod = _Rod(spring, steel, elements)
    omega = rod.frequencies(numbers)
    shapes = np.array([rod.shape(each, seed) for seed, each in enumerate(omega)])

    points = {"turn": np.linspace(0, spring.turns, shapes.shape[1]).round(5), "displacement": shapes.round(4)}
    return RodResults(omega / (2 * math.pi), rigid_modes(spring), *_mass_and_rate(spring, steel), points)


def _mass_and_rate(spring: Spring, steel: Steel) -> tuple[float, float]:
    """m = ∫ ρ A ds in kg, and by Castigliano 1 / k = ∫ (N, M)ᵀ C (N, M) ds for a unit force along the axis.
    The mass is that of all turns, and the rate that of the active ones."""
    phi, lengths = spring.samples()
    force = np.broadcast_to([0.0, 0.0, 1.0], (len(phi), 3))
    loads = np.hstack([force, np.cross(-spring.centre(phi), force)])
    flexibility = np.einsum("pi,pij,pj->p", loads, compliance(spring, steel, phi), loads) @ lengths
    phi, lengths = spring.samples(spring.span)
    return 1000 * steel.mass_density * float(spring.area(phi) * spring.grading(phi) @ lengths), float(1 / flexibility)
