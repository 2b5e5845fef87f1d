"""What the faults of a joint cost: which teeth carry, and by how much the pressure and the root stresses rise."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tredgold.geometry.numerics import Array, Two, trapezoid_weights
from tredgold.geometry.splines.faults import Assembly
from tredgold.validation.fe.bodies import thread_per_body

from .checks import root_peaks
from .sharing import Sharing
from .windows import flank_length

_CARRIES = 0.01
"""Of an even share of the torque: the force from which a tooth counts as loaded."""
_SUSPECTS = 3
"""The root stress is sought on so many teeth with the highest pressures, and as many with the largest forces."""


@dataclass(frozen=True)
class PressureMap:
    position: Array
    pressure: Array
    """(teeth, positions): the mean over the drive flank's height."""
    perfect: Array


@dataclass(frozen=True)
class WholeJoint:
    """Of the assembly with the highest pressure."""

    loaded_share: float
    """Of the teeth."""
    K_share: float
    """The largest force on a tooth over an even share of the torque's."""
    K_m: float
    """The highest pressure over that of a perfect joint without crowning."""
    K_m_range: Two[float] | None
    """Over the assemblies, if there are several."""
    pressure: float
    """The largest mean over one module of a flank's length."""
    perfect_pressure: float
    root_stress_factor: Two[float]
    """Over that of the same teeth without pitch errors and misalignment."""
    bending_moment: float
    """N·m."""
    back_flanks_touch: bool
    tooth_loads: Array
    pitch_deviations: Array
    pressure_map: PressureMap


@dataclass(frozen=True, eq=False)
class Loaded:
    """The patch forces (teeth, patches) of one joint."""

    sharing: Sharing
    force: Array

    @cached_property
    def along(self) -> Two[Array]:
        """The stations of the overlap, and the pressure (teeth, stations) there."""
        setup, drive = self.sharing.setup, ~self.sharing.joint.on_the_back
        z, shares = self.sharing.stations
        return z, self.force[:, drive] @ shares[drive] / trapezoid_weights(z) / flank_length(setup.joint.size)

    @cached_property
    def peaks(self) -> Array:
        """Each tooth's largest mean pressure over one module."""
        return (self.force @ self.sharing.windows).max(axis=1)

    @property
    def pressure(self) -> float:
        return float(self.peaks.max())

    @property
    def tooth_forces(self) -> Array:
        return self.force[:, ~self.sharing.joint.on_the_back].sum(axis=1)

    @cached_property
    def root_stresses(self) -> Array:
        """(shaft and hub, 2): the largest principal and von Mises stress."""
        setup, joint = self.sharing.setup, self.sharing.joint
        teeth = np.union1d(*(np.argsort(each)[-_SUSPECTS:] for each in (self.peaks, self.tooth_forces)))
        fields = joint.displacements(self.force, teeth if np.ptp(self.peaks) > 1e-6 * self.pressure else teeth[:1])
        peaks = [[root_peaks(setup, joint.model, part, each) for part in joint.model.mesh.parts] for each in fields]
        return np.max(peaks, axis=0)[:, [1, 3]]


@dataclass(frozen=True, eq=False)
class WholeStudy:
    """It keeps nothing large, since the full model needs the memory."""

    results: WholeJoint
    assembly: Assembly
    """The worst."""
    first_touch: float
    """The angle by which its drive flanks stand apart."""
    faultless_pressure: float
    """With the crowning alone, as in the model of one pitch."""
    stress_factors: Array
    """As `Loaded.root_stresses`, over those of that joint. The mesh is coarse, so only the ratio is worth reporting."""


def _results(worst: Loaded, perfect: Loaded, assembly: Assembly, factors: Array, pressures: list[float]) -> WholeJoint:
    sharing = worst.sharing
    loads, each = worst.tooth_forces / perfect.tooth_forces, [pressure / perfect.pressure for pressure in pressures]
    return WholeJoint(
        loaded_share=float(np.mean(loads > _CARRIES)),
        K_share=float(loads.max()),
        K_m=max(each),
        K_m_range=(min(each), max(each)) if len(each) > 1 else None,
        pressure=worst.pressure,
        perfect_pressure=perfect.pressure,
        root_stress_factor=(float(factors[0, 0]), float(factors[1, 0])),
        bending_moment=round(sharing.bending_moment(worst.force) / 1000, 6),
        back_flanks_touch=bool(worst.force[:, sharing.joint.on_the_back].any()),
        tooth_loads=loads.round(5),
        pitch_deviations=assembly.deviations.round(7),
        pressure_map=PressureMap(worst.along[0], worst.along[1].round(3), perfect.along[1][0]),
    )


def study_whole(sharing: Sharing, assemblies: list[Assembly], torque: float) -> WholeStudy:
    """The torque is in N·mm."""
    joint, drive = sharing.joint, ~sharing.joint.on_the_back

    def loaded(gaps: Array) -> Loaded:
        return Loaded(sharing, sharing.forces(np.broadcast_to(gaps, (joint.teeth, len(drive))), torque))

    faultless = loaded(sharing.faultless_gaps)
    perfect = loaded(sharing.uncrowned_gaps) if sharing.setup.joint.shaft.lead else faultless
    with thread_per_body(len(assemblies)) as pool:
        joints = list(pool.map(loaded, map(sharing.gaps, assemblies)))
    pressures = [each.pressure for each in joints]
    assembly, worst = assemblies[np.argmax(pressures)], joints[np.argmax(pressures)]
    factors, apart = worst.root_stresses / faultless.root_stresses, sharing.gaps(assembly) / sharing.arms[..., 0]
    results = _results(worst, perfect, assembly, factors, pressures)
    return WholeStudy(results, assembly, float(apart[:, drive].min()), faultless.pressure, factors)
