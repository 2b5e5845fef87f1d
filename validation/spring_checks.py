"""The FE results of a spring under its load, and their comparison with rod theory."""

from dataclasses import dataclass, replace

import numpy as np

from tredgold.geometry.numerics import Two
from tredgold.geometry.springs.coil import Spring
from tredgold.meshing.model import Model
from tredgold.meshing.spring import winding_angles

from .analytic.springs.statics import SeatedRod
from .checks import FREQUENCY_TOLERANCE, METHODS_TOLERANCE, Check, compare
from .fe import recovery
from .fe.gauges import Gauges
from .fe.solution import Static

_SEATED_TOLERANCE = 2 * FREQUENCY_TOLERANCE
"""Of the rate, where a rod only approximates how the wire is held. An open wire has that of its frequencies."""
_CLEAR = 2.0
"""In wire diameters. Nearer to a clamp or to a point load, the stress is theirs and not the spring's."""


@dataclass(frozen=True)
class UnderLoad:
    rate: float
    force: float
    travel: float
    shear_stress: float
    """The largest (σ1 − σ3) / 2 on the active turns."""


def _judged_span(spring: Spring) -> Two[float]:
    ends = np.array([0, spring.angle])
    first, last = np.minimum(_CLEAR * spring.diameter(ends) / spring.radius(ends), spring.angle / 4)
    return float(first), float(spring.angle - last)


def _peak_shear(spring: Spring, model: Model, solution: Static) -> float:
    """At the gauges themselves. With eight elements around the wire, extrapolating to the nodes overshoots by 8 %."""
    gauges = Gauges(replace(model, mesh=replace(model.mesh, surfaces={"skin": model.mesh.skin()})), "skin")
    stress = gauges.read(solution.displacement[gauges.faces])
    phi, (first, last) = winding_angles(spring, model.mesh)[gauges.faces].mean(axis=1), _judged_span(spring)
    return float(np.ptp(recovery.principal(stress[(phi >= first) & (phi <= last)]), axis=-1).max() / 2)


def under_load(spring: Spring, model: Model, solution: Static) -> UnderLoad:
    """The travel is the work of the loads over their force."""
    assert model.loads is not None
    force = -float(model.loads[:, 2].sum())
    travel = float((model.loads * solution.displacement).sum()) / force
    return UnderLoad(force / travel, force, travel, _peak_shear(spring, model, solution))


def rate_check(found: UnderLoad, rod: SeatedRod) -> Check:
    tolerance = _SEATED_TOLERANCE if rod.spring.dead_turns else FREQUENCY_TOLERANCE
    return compare("rate", found.rate, rod.rate, tolerance, "N/mm", "solid model against a rod that is held alike")


def stress_check(found: UnderLoad, rod: SeatedRod) -> Check:
    expected = found.force * rod.peak_stress(_judged_span(rod.spring))
    basis = "the peak on the active turns, against that rod's moment with Bergsträsser's factor"
    return compare("wire stress", found.shear_stress, expected, METHODS_TOLERANCE, "MPa", basis)
