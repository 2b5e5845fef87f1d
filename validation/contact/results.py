"""What a mesh cycle says of a meshing."""

import math
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from tredgold.geometry.gears.per_gear import PerGear
from tredgold.geometry.numerics import Array
from tredgold.validation.checks import RootError
from tredgold.validation.sections import stations_across

from .cure import Cure, cure
from .cycle import Cycle
from .edges import EdgeLoad, edge_loads
from .engagement import Engagement
from .loaded import Loaded, at_an_end
from .method import COARSENING
from .pattern import Pattern, contact_pattern
from .position import solve_position

T = TypeVar("T")
_STATIONS = 61
_HARMONICS = 5
METHOD_ERROR = 0.005
"""What no finer mesh shows: the error of the half-space near the edges, and of the search for the worst position."""


@dataclass(frozen=True)
class ContactResults:
    """The lists have a value for each `roll_angle`, or for each `face_position`."""

    torque: float
    root_stress: PerGear[float]
    error: RootError
    worst_position: PerGear[float]
    pressure: float
    pitch_point_pressure: float | None
    """None if no load passes the pitch point."""
    K_Hbeta: float
    K_Fbeta: float
    transmission_error_range: float
    transmission_error_harmonics: list[float]
    c_gamma: float
    edge_contact: bool
    edges: list[EdgeLoad]
    relief_needed: Cure | None
    roll_angle: list[float]
    transmission_error: list[float]
    mesh_stiffness: list[float]
    load_share: list[list[float]]
    """(pairs, positions)."""
    root_stress_over_cycle: PerGear[list[float]]
    pressure_over_cycle: list[float]
    face_position: Array
    line_load: Array
    """The cycle's mean of all pairs together."""
    root_stress_across_face: PerGear[Array]
    """The cycle's highest."""
    pattern: Pattern


def contact_results(cycle: Cycle, coarser: Engagement) -> ContactResults:
    """`coarser` is the same meshing on the second mesh."""
    engagement, shown, meshing = cycle.engagement, cycle.asked_for, cycle.engagement.meshing
    stations, errors = stations_across(0, meshing.width, _STATIONS), [each.transmission_error for each in cycle.steps]
    line_load = np.mean([state.line_load_at(stations) for state in cycle.steps], axis=0)
    across, edges = [_highest_across(cycle, gear, stations) for gear in range(2)], edge_loads(cycle, line_load)
    nominal = 1000 * engagement.torque / meshing.driving.lever / meshing.width
    counted = line_load if _edges_carry_most(cycle) else line_load[~at_an_end(meshing, stations)]
    pairs = sorted({int(pair) for state in shown for pair in state.pair})

    def per_gear(values: list[T]) -> PerGear[T]:
        return PerGear({gear.name: value for gear, value in zip(meshing.gears, values, strict=True)})

    def roll_angle(position: float) -> float:
        return math.degrees(position / meshing.path.side.base_radius)

    return ContactResults(
        torque=engagement.torque,
        root_stress=per_gear([state.roots[gear].stress for gear, state in enumerate(cycle.worst)]),
        error=RootError(per_gear([_error(coarser, gear, state) for gear, state in enumerate(cycle.worst)])),
        worst_position=per_gear([roll_angle(state.position) for state in cycle.worst]),
        pressure=_peak_pressure(cycle),
        pitch_point_pressure=cycle.at_pitch_point.peak_of(0) or None,
        K_Hbeta=max(float(counted.max()) / nominal, 1.0),
        K_Fbeta=float(across[0].max() / across[0].mean()),
        transmission_error_range=max(errors) - min(errors),
        transmission_error_harmonics=(2 * np.abs(np.fft.rfft(errors))[1 : _HARMONICS + 1] / len(errors)).tolist(),
        c_gamma=float(np.mean([nominal / state.deflection for state in cycle.steps])),
        edge_contact=bool(edges),
        edges=edges,
        relief_needed=cure(cycle, edges) if edges else None,
        roll_angle=[roll_angle(state.position) for state in shown],
        transmission_error=[state.transmission_error for state in shown],
        mesh_stiffness=[nominal / state.deflection for state in shown],
        load_share=[[state.share(pair) for state in shown] for pair in pairs],
        root_stress_over_cycle=per_gear([[state.roots[gear].stress for state in shown] for gear in range(2)]),
        pressure_over_cycle=[state.peak_pressure for state in shown],
        face_position=stations,
        line_load=line_load,
        root_stress_across_face=per_gear(across),
        pattern=contact_pattern(cycle, stations),
    )


def _edges_carry_most(cycle: Cycle) -> bool:
    """The rest of the flank then tells nothing, so the edges count too."""
    return bool(np.mean([state.share_on_edges for state in cycle.steps]) > 2 / 3)


def _peak_pressure(cycle: Cycle) -> float:
    if _edges_carry_most(cycle):
        return max(float(state.pressure.max()) for state in cycle.solved)
    return max(state.peak_pressure for state in cycle.solved)


def _highest_across(cycle: Cycle, gear: int, stations: Array) -> Array:
    meshing, roots = cycle.engagement.meshing, [state.roots[gear] for state in cycle.solved]
    s = (stations - meshing.width / 2) / meshing.gears[gear].blank.width + 0.5
    return np.interp(s, roots[0].s, np.max([each.profile for each in roots], axis=0))


def _error(coarser: Engagement, gear: int, worst: Loaded) -> float:
    """Roache's index for stresses of second order, with his factor of safety of 1.25."""
    change = solve_position(coarser, worst.position).roots[gear].stress / worst.roots[gear].stress - 1
    return 1.25 * abs(change) / (COARSENING**2 - 1) + METHOD_ERROR
