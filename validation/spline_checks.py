"""The FE results of a spline joint, and their comparison with the formula and the shear-lag model."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from tredgold.geometry.gears.per_gear import PerGear
from tredgold.geometry.numerics import Array, Two
from tredgold.geometry.placement import cartesian
from tredgold.meshing.model import Model
from tredgold.meshing.spline import SplineSetup

from .analytic.shear_lag import ShearLag
from .checks import FORMULA_TOLERANCE, TORQUE_TOLERANCE, Check, RootError, compare, error_check
from .fe import recovery
from .fe.error import peak_error
from .fe.solution import Static
from .sections import cut, stations_across, triangles

PRESSURE_TOLERANCE = 0.05
_END_ZONE = 0.2
_CORNER = 1 / 12
"""In modules. So near to a sharp corner of the contact, the fillet's stress rises with every refinement. Bending has
its peak farther off, since the root's clearance alone is a tenth of a module."""
_PARTS = "shaft", "hub"


@dataclass(frozen=True)
class PressureAlong:
    """The mean over the flank's height, along the overlap from the hub's held end."""

    position: Array
    pressure: Array
    shear_lag: Array


@dataclass(frozen=True)
class SplineResults:
    reaction_torque: float
    mean_pressure: float
    contact_pressure: float
    """The larger of the two end pressures."""
    end_pressure: Two[float]
    """The mean over the flank within one module of the held and of the driven end. The value at the very edge
    is singular: it grows without bound as the mesh is refined."""
    root_shear: Two[float]
    root_stress: Two[float]
    error: RootError
    root_von_mises: Two[float]
    pressure_along: PressureAlong


def _pressure_along(setup: SplineSetup, model: Model, solution: Static) -> tuple[Array, Array]:
    """Stations z that crowd at the ends of the overlap, and the mean pressure over the flank's height at each."""
    size, mesh, (low, high) = setup.joint.size, model.mesh, setup.joint.engaged(setup.joint.extension)
    z = low + (high - low) * (1 - np.cos(stations_across(0.01, np.pi - 0.01, 301))) / 2
    # The involute's arc between the two tip circles is the flank that can carry load.
    flank = setup.teeth * (size.d_a1**2 - size.d_a2**2) / (4 * size.d_b)

    def on(surface: str) -> Array:
        sections = cut(mesh.nodes, triangles(mesh.face, mesh.faces_of(surface)), mesh.nodes[:, 2], z)
        return sections.integral(recovery.nodal_pressure(mesh, surface, solution.force)) / flank

    # The surface that ends with the overlap shows the peak there; the other smears it over the edge.
    shaft, hub, (start, stop) = on("shaft_contact"), on("hub_contact"), setup.splined(0)
    lower, upper = (hub if abs(beyond) > 1e-9 else shaft for beyond in (start - low, stop - high))
    return z, np.where(z < (low + high) / 2, lower, upper)


def _clear_of_the_corners(setup: SplineSetup, model: Model, part: str) -> Callable[[Array], Array]:
    """Whether points of a part's fillets lie clear of where the mate's tip meets the ends of the overlap."""
    size, flank = setup.joint.size, model.mesh.nodes[model.mesh.nodes_of(f"{part}_contact")]
    radius, angle = np.hypot(flank[:, 0], flank[:, 1]), np.arctan2(flank[:, 1], flank[:, 0])
    tip = (size.d_a2 if part == "shaft" else size.d_a1) / 2
    nearest = np.abs(radius - tip) < np.abs(radius - tip).min() + 1e-6 * size.m
    ends = setup.joint.engaged(setup.joint.extension)
    corners = KDTree(np.vstack([cartesian(np.full(nearest.sum(), tip), angle[nearest], z) for z in ends]))
    return lambda points: corners.query(points)[0] > _CORNER * size.m


def _root_peaks(setup: SplineSetup, model: Model, part: str, solution: Static) -> tuple[float, float, float, float]:
    """The largest shear stress (σ1 − σ3) / 2, the largest principal stress with its estimated error, and the largest
    von Mises stress in a part's loaded fillets."""
    nodes, stress = recovery.surface_stress(model, f"{part}_root", solution.displacement)
    clear = _clear_of_the_corners(setup, model, part)
    counted = clear(model.mesh.nodes[nodes])
    nodes, stress, principal = nodes[counted], stress[counted], recovery.principal(stress[counted])
    node, peak = int(nodes[np.argmax(principal[:, 2])]), float(principal.max())
    error = peak_error(model, f"{part}_root", solution.displacement, node, peak, clear)
    return float(np.ptp(principal, axis=1).max()) / 2, peak, error, float(recovery.von_mises(stress).max())


def spline_results(setup: SplineSetup, model: Model, solution: Static, lag: ShearLag) -> SplineResults:
    size, held, (low, high) = (
        setup.joint.size,
        model.mesh.nodes_of("hub_end"),
        setup.joint.engaged(setup.joint.extension),
    )
    (joint,) = model.joints
    torque = recovery.torque_about(
        model.mesh.nodes[held], solution.force[held], np.array(joint.origin), np.array(joint.axis)
    )
    z, pressure = _pressure_along(setup, model, solution)
    mean = float(np.trapezoid(pressure, z) / (z[-1] - z[0]))
    reach = np.linspace(0, min(size.m, (high - low) / 2), 50)
    peaks = float(np.interp(low + reach, z, pressure).mean()), float(np.interp(high - reach, z, pressure).mean())
    roots = (_root_peaks(setup, model, part, solution) for part in _PARTS)
    shear, largest, errors, von_mises = zip(*roots, strict=True)
    return SplineResults(
        reaction_torque=-math.copysign(1, joint.torque) * torque / 1000 * size.z / setup.teeth,
        mean_pressure=mean,
        contact_pressure=max(peaks),
        end_pressure=peaks,
        root_shear=shear,
        root_stress=largest,
        error=RootError(PerGear(dict(zip(_PARTS, errors, strict=True)))),
        root_von_mises=von_mises,
        pressure_along=PressureAlong(z, pressure, mean * (high - low) * np.interp(z - low, lag.position, lag.load)),
    )


def spline_checks(setup: SplineSetup, results: SplineResults, torque: float, lag: ShearLag) -> list[Check]:
    size, along = setup.joint.size, results.pressure_along
    formula = 4000 * torque / ((size.d_a1 + size.d_a2) / 2 * lag.length * size.z * (size.d_a1 - size.d_a2))
    x = along.position - along.position[0]
    carried = np.concatenate([[0], np.cumsum(np.diff(x) * (along.pressure[1:] + along.pressure[:-1]))])
    borders = lag.length * np.array([_END_ZONE, 1 - _END_ZONE])
    found, expected = np.interp(borders, x, carried / carried[-1]), lag.carried(borders)
    basis = "share of the torque in that fifth of the overlap, against the shear-lag model"
    errors = zip(_PARTS, results.root_stress, results.error.root_stress.values(), strict=True)
    return [
        compare(
            "mean flank pressure",
            results.mean_pressure,
            formula,
            PRESSURE_TOLERANCE,
            "MPa",
            "against 2 T / (d L_e z h) with the flank's mean diameter and its full height, (d_a1 ± d_a2) / 2",
        ),
        compare("load at the driven end", 1 - found[1], 1 - expected[1], FORMULA_TOLERANCE, "", basis),
        compare("load at the held end", found[0], expected[0], FORMULA_TOLERANCE, "", basis),
        compare(
            "torque balance",
            results.reaction_torque,
            torque,
            TORQUE_TOLERANCE,
            "N·m",
            "reactions on the hub against the torque on the shaft",
        ),
        *(error_check(f"{part} mesh error", stress, error) for part, stress, error in errors),
    ]
