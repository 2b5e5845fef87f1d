"""The FE results of a spline joint, and their comparison with the formula and the shear-lag model."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from tredgold.geometry.gears.per_gear import PerGear
from tredgold.geometry.numerics import Array, Two
from tredgold.geometry.placement import Placement, cartesian
from tredgold.meshing.model import Model
from tredgold.meshing.spline import SplineSetup, hub_tilt
from tredgold.validation.analytic.shear_lag import ShearLag
from tredgold.validation.checks import FORMULA_TOLERANCE, TORQUE_TOLERANCE, Check, RootError, compare, error_check
from tredgold.validation.fe import recovery
from tredgold.validation.fe.error import peak_error
from tredgold.validation.fe.solution import Static
from tredgold.validation.sections import cut, stations_across, triangles

from .windows import flank_length, window_fields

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
    """The larger of the two end pressures; with faults or crowning, the largest such mean anywhere on any tooth."""
    end_pressure: Two[float]
    """The mean over the flank within one module of the held and of the driven end. The value at the very edge
    is singular: it grows without bound as the mesh is refined."""
    root_shear: Two[float]
    root_stress: Two[float]
    error: RootError
    root_von_mises: Two[float]
    pressure_along: PressureAlong
    tooth_loads: Array | None
    """Of a joint with faults: the force on each drive flank, over an even share of the torque's."""
    worst_pressure: float | None = None
    worst_root_stress: Two[float] | None = None
    worst_von_mises: Two[float] | None = None
    """If the joint has faults that the model lacks: its values times the factors of the whole joint."""


def _tooth_of(setup: SplineSetup, points: Array) -> Array:
    """The number of the pair of teeth on whose drive flanks some points lie."""
    z = setup.joint.size.z
    return np.round(np.arctan2(points[..., 1], points[..., 0]) * z / math.tau - 0.25).astype(int) % z


def _pressure_along(setup: SplineSetup, model: Model, force: Array) -> tuple[Array, Array]:
    """Stations z that crowd at the ends of the overlap, and each tooth's mean pressure over its height there."""
    size, mesh, (low, high) = setup.joint.size, model.mesh, setup.joint.engaged(setup.joint.extension)
    z = low + (high - low) * (1 - np.cos(stations_across(0.01, np.pi - 0.01, 301))) / 2
    flank = flank_length(size)

    def on(surface: str) -> Array:
        faces, pressure = mesh.faces_of(surface), recovery.nodal_pressure(mesh, surface, force)
        tooth = _tooth_of(setup, mesh.nodes[faces].mean(axis=1))
        teeth = (triangles(mesh.face, faces[tooth == each]) for each in range(setup.teeth))
        return np.array([cut(mesh.nodes, each, mesh.nodes[:, 2], z).integral(pressure) for each in teeth]) / flank

    # The surface that ends with the overlap shows the peak there; the other smears it over the edge.
    shaft, hub, (start, stop) = on("shaft_contact"), on("hub_contact"), setup.splined(0)
    lower, upper = (hub if abs(beyond) > 1e-9 else shaft for beyond in (start - low, stop - high))
    return z, np.where(z < (low + high) / 2, lower, upper)


def _window_means(setup: SplineSetup, model: Model, force: Array) -> Array:
    """(teeth, windows)."""
    nodes = model.mesh.nodes_of("shaft_contact")
    points = model.mesh.nodes[nodes]
    pressing = -np.einsum("wni,ni->nw", window_fields(setup.joint, model.mesh, points), force[nodes])
    return np.eye(setup.teeth)[:, _tooth_of(setup, points)] @ pressing


def _clear_of_the_corners(setup: SplineSetup, model: Model, part: str) -> Callable[[Array], Array]:
    """Whether points of a part's fillets lie clear of where the mate's tip meets the ends of the overlap."""
    size, flank = setup.joint.size, model.mesh.nodes[model.mesh.nodes_of(f"{part}_contact")]
    back = hub_tilt(setup).inverse() if part == "hub" and setup.assembly else Placement()
    flank = back(flank)
    radius, angle = np.hypot(flank[:, 0], flank[:, 1]), np.arctan2(flank[:, 1], flank[:, 0])
    tip = (size.d_a2 if part == "shaft" else size.d_a1) / 2
    nearest = np.abs(radius - tip) < np.abs(radius - tip).min() + 1e-6 * size.m
    ends = setup.joint.engaged(setup.joint.extension)
    corners = KDTree(np.vstack([cartesian(np.full(nearest.sum(), tip), angle[nearest], z) for z in ends]))
    return lambda points: corners.query(back(points))[0] > _CORNER * size.m


def root_peaks(setup: SplineSetup, model: Model, part: str, displacement: Array) -> tuple[float, float, float, float]:
    """The largest shear stress (σ1 − σ3) / 2, the largest principal stress with its estimated error, and the largest
    von Mises stress in a part's loaded fillets."""
    nodes, stress = recovery.surface_stress(model, f"{part}_root", displacement)
    clear = _clear_of_the_corners(setup, model, part)
    counted = clear(model.mesh.nodes[nodes])
    nodes, stress, principal = nodes[counted], stress[counted], recovery.principal(stress[counted])
    node, peak = int(nodes[np.argmax(principal[:, 2])]), float(principal.max())
    error = peak_error(model, f"{part}_root", displacement, node, peak, clear)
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
    z, by_tooth = _pressure_along(setup, model, solution.force)
    means, pressure = np.trapezoid(by_tooth, z) / (z[-1] - z[0]), by_tooth.mean(axis=0)
    mean, on_each = float(means.mean()), _window_means(setup, model, solution.force)
    windows = on_each.max(axis=0) if setup.assembly else on_each.mean(axis=0)
    peaks = round(float(windows[0]), 8), round(float(windows[-1]), 8)
    roots = (root_peaks(setup, model, part, solution.displacement) for part in _PARTS)
    shear, largest, errors, von_mises = zip(*roots, strict=True)
    return SplineResults(
        reaction_torque=-math.copysign(1, joint.torque) * torque / 1000 * size.z / setup.teeth,
        mean_pressure=mean,
        contact_pressure=float(windows.max()) if setup.uneven else max(peaks),
        end_pressure=peaks,
        root_shear=shear,
        root_stress=largest,
        error=RootError(PerGear(dict(zip(_PARTS, errors, strict=True)))),
        root_von_mises=von_mises,
        pressure_along=PressureAlong(z, pressure, mean * (high - low) * np.interp(z - low, lag.position, lag.load)),
        tooth_loads=means / _even_pressure(setup, abs(joint.torque) * size.z / setup.teeth) if setup.assembly else None,
    )


def _even_pressure(setup: SplineSetup, torque: float) -> float:
    """Under a torque in N·mm."""
    size, length = setup.joint.size, setup.joint.engaged_length(setup.joint.extension)
    return 4 * torque / ((size.d_a1 + size.d_a2) / 2 * length * size.z * (size.d_a1 - size.d_a2))


def end_checks(z: Array, pressure: Array, lag: ShearLag, whose: str = "") -> list[Check]:
    """Of the pressure along a perfect joint."""
    x = z - z[0]
    carried = np.concatenate([[0], np.cumsum(np.diff(x) * (pressure[1:] + pressure[:-1]))])
    borders = lag.length * np.array([_END_ZONE, 1 - _END_ZONE])
    found, expected = np.interp(borders, x, carried / carried[-1]), lag.carried(borders)
    basis = f"share of the torque in that fifth of the overlap{whose}, against the shear-lag model"
    return [
        compare("load at the driven end", 1 - found[1], 1 - expected[1], FORMULA_TOLERANCE, "", basis),
        compare("load at the held end", found[0], expected[0], FORMULA_TOLERANCE, "", basis),
    ]


def spline_checks(setup: SplineSetup, results: SplineResults, torque: float, lag: ShearLag) -> list[Check]:
    """The formulas know neither crowning nor faults, and back flanks that touch add to the pressure on the others."""
    along, errors = (
        results.pressure_along,
        zip(_PARTS, results.root_stress, results.error.root_stress.values(), strict=True),
    )
    basis = "against 2 T / (d L_e z h) with the flank's mean diameter and its full height, (d_a1 ± d_a2) / 2"
    formula, reactions = _even_pressure(setup, 1000 * torque), "reactions on the hub against the torque on the shaft"
    pressure = compare("mean flank pressure", results.mean_pressure, formula, PRESSURE_TOLERANCE, "MPa", basis)
    return [
        *([] if setup.back_flanks else [pressure]),
        *([] if setup.uneven else end_checks(along.position, along.pressure, lag)),
        compare("torque balance", results.reaction_torque, torque, TORQUE_TOLERANCE, "N·m", reactions),
        *(error_check(f"{part} mesh error", stress, error) for part, stress, error in errors),
    ]
