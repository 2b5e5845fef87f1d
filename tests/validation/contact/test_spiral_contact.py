"""Curved bevel teeth under load and under errors of mounting, against theory and the other models."""

import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import checks, example, needs_ccx, solved, studied
from scipy.optimize import brentq
from scipy.special import ellipe, ellipk

from tredgold.geometry.face_mill import CrownSide
from tredgold.geometry.frozen import replace as changed
from tredgold.geometry.gears import tapers
from tredgold.geometry.gears.ease_off import EaseOff
from tredgold.pipeline import contact, parse_case, rate, run
from tredgold.pipeline.families import make_job
from tredgold.pipeline.families.gears.heat import heat_given, running
from tredgold.validation.contact import roots
from tredgold.validation.contact.mounting import unloaded_patch, unloaded_transmission_errors
from tredgold.validation.contact.position import solve_position
from tredgold.validation.gears.heat import _rubbing

full = pytest.mark.full
SMALL = {
    "kind": "bevel",
    "gears": {
        "teeth": [16, 23],
        "module": 3,
        "face_width": 11,
        "spiral_angle": 30,
        "cutter_radius": 38.1,
        "bore": [16, 28],
    },
    "load": {"torque": 50, "speed": 1000},
    "mesh": {"size": 2, "contact_size": 0.6, "root_size": 0.3},
}
UNCROWNED = {"gears.crowning": 0, "gears.profile_crowning": 0}


def small(changes=None):
    return parse_case(SMALL, changes)


def engaged(changes):
    return make_job(small(changes)).analysis().method.whole


def test_without_crowning_or_load_there_is_no_transmission_error():
    assert np.abs(unloaded_transmission_errors(engaged(UNCROWNED))).max() < 0.1


def test_the_ease_off_gives_the_unloaded_transmission_error_unless_an_edge_touches_first():
    whole = replace(engaged({"mounting.offset": 0.05, "mounting.axial": [0.05, -0.03]}), torque=0.01)
    positions = np.array(whole.meshing.path.steps_to(whole.meshing.path.pitch_point, 12))
    by_the_ease_off, unloaded = 1000 * EaseOff(whole.meshing).least_at(positions), unloaded_transmission_errors(whole)
    states = [solve_position(whole, each) for each in positions]
    assert [state.transmission_error for state in states] == pytest.approx(unloaded[3::4], abs=0.3)
    on_flanks = np.array([not state.on_edge.any() for state in states])
    assert np.ptp(by_the_ease_off[on_flanks]) > 1
    assert np.array(unloaded[3::4])[on_flanks] == pytest.approx(by_the_ease_off[on_flanks], abs=0.3)


def test_a_short_contact_has_the_pressure_of_hertzs_ellipse():
    """The lengthwise crowning is deep, so that the ellipse is shorter than the tooth is thick."""
    changes, torque = {"gears.crowning": [0.4, 0], "gears.profile_crowning": 0}, 3.0
    whole, analytic = replace(engaged(changes), torque=torque), rate(small(changes | {"load.torque": torque})).analytic
    across, along = 1 / analytic["rho_rel"], 8 * 0.4 * math.cos(whole.meshing.base_helix_angle) ** 3 / 11**2
    m = brentq(lambda m: (ellipe(m) / (1 - m) - ellipk(m)) / (ellipk(m) - ellipe(m)) - across / along, 0.1, 1 - 1e-9)
    modulus, force = 206000 / 2 / (1 - 0.3**2), analytic["F_n"]
    a = (3 * force * (ellipk(m) - ellipe(m)) / (math.pi * modulus * m * along)) ** (1 / 3)
    state = solve_position(whole, whole.meshing.path.pitch_point)
    assert state.peak_pressure == pytest.approx(1.5 * force / (math.pi * a * a * math.sqrt(1 - m)), rel=0.03)


@pytest.mark.quick
@pytest.mark.parametrize(("hand", "side"), [("left", "drive"), ("right", "drive"), ("left", "coast")])
@pytest.mark.parametrize("errors", [(0.02, 0, 0, 0), (0, 0.02, 0, 0), (0, 0, 0.02, 0), (0, 0, 0, 0.02)])
def test_an_error_of_mounting_opens_the_gap_that_its_motion_has_along_the_normal(hand, side, errors):
    """On the line where the pitch cones touch, as an angle of the crown gear."""
    (E, P, G, sigma), sense = errors, 1 if side == "drive" else -1
    keys = {"mounting.offset": E, "mounting.axial": [P, G], "mounting.shaft_angle_error": sigma}
    job = make_job(small(UNCROWNED | keys | {"gears.hand": hand, "load.side": side}))
    geometry, meshing = job.summary().geometry, job.meshing
    ease_off = EaseOff(replace(meshing, mounting=replace(meshing.mounting, seating=0.0)))
    (r, s), pinion = ease_off.grid, meshing.driver.gear
    heights = pinion.blank.height(ease_off.surface.in_the_blank(r, s), s)
    found = [np.interp(0, heights[:, end], ease_off.gap[:, end]) for end in (0, len(s[0]) // 2, -1)]
    R, beta = np.array([geometry[f"R_{at}"] for at in "ime"]), np.radians([geometry[f"beta_{at}"] for at in "ime"])
    (first, second), slope = np.radians(geometry["delta"]), math.tan(math.radians(20)) / np.cos(beta)
    along = sense * np.tan(beta) * (P * math.cos(first) - G * math.cos(second)) - sense * E
    angle = (along + slope * (P * math.sin(first) + G * math.sin(second))) / R + slope * math.radians(sigma)
    assert found == pytest.approx(angle / math.sin(first) * meshing.driving.lever, abs=2e-4)
    assert EaseOff(meshing).gap.min() == pytest.approx(0, abs=1e-4)


@pytest.mark.quick
@pytest.mark.parametrize(
    "changes",
    [{}, {"load.side": "coast"}, {"gears.spiral_angle": 0}, {"gears.proportions": "gleason", "gears.teeth": [13, 41]}],
)
def test_the_default_crowning_puts_the_pattern_in_the_middle_of_the_flank(changes):
    patch = unloaded_patch(make_job(small(changes)).meshing)
    assert (patch.along, patch.up) == pytest.approx((0.5, 0.5), abs=0.1)
    assert 0.3 < np.mean([each is not None for each in patch.low]) < 0.85 and patch.low[0] is patch.low[-1] is None


def test_the_report_shows_how_each_error_moves_the_pattern(tmp_path):
    result = contact(small(), tmp_path)
    study = result.contact["mounting"]
    moved = {(each["error"], each["change"] > 0): each for each in study["shifted"]}
    assert len(moved) == 8 and "Contact pattern under mounting errors" in (tmp_path / "report.html").read_text("utf-8")
    for state in ("unloaded", "loaded"):
        assert moved["offset", True][state]["along"] < study[state]["along"] < moved["offset", False][state]["along"]
        assert moved["pinion axial", True][state]["up"] < study[state]["up"] < moved["pinion axial", False][state]["up"]
    assert any("ISO 10300" in finding["text"] for finding in result.verdict["findings"])


def test_the_flanks_slide_as_fast_as_their_distance_from_the_pitch_line_says():
    """Of conjugate flanks. Crowning and bending move the contact off the surface of action."""

    job = make_job(small(UNCROWNED | {"gears.taper": "uniform", "load.torque": 1}))
    whole, meshing, position = job.analysis().method.whole, job.meshing, job.meshing.path.hpstc
    state = solve_position(whole, position)
    found = _rubbing(whole, running(job.pair.rated, job.pair.rating, heat_given(job.case, meshing), 50), state).sliding
    points = whole.surfaces[0].points(state.radii(0), state.across / meshing.width, meshing.flank * state.pair)
    relative = 1000 * math.pi / 30 * (meshing.driver.frame.axis + 16 / 23 * meshing.driven.frame.axis)
    speeds = np.linalg.norm(np.cross(relative, job.gear_set.placement(meshing.driver, position)(points)), axis=1) / 1000
    # An edge beyond the path of contact also moves towards its mate.
    assert found[~state.on_edge] == pytest.approx(speeds[~state.on_edge], abs=0.03 * speeds.max())


@full
@pytest.mark.parametrize("changes", [None, {"load.side": "coast", "mounting.offset": 0.05}, {"gears.spiral_angle": 0}])
def test_the_full_model_agrees_with_the_contact_analysis(changes):
    usual_mesh = dict.fromkeys(("mesh.size", "mesh.contact_size", "mesh.root_size"))
    findings = solved(small(usual_mesh | changes) if changes else example("spiral_bevel"))
    compared = [check for name, check in checks(findings).items() if "two methods" in name]
    assert len(compared) == 4 and all(check.passed for check in findings.checks)
    assert max(abs(check.deviation) for check in compared) < 0.03


def test_a_coarse_full_model_carries_the_torque_and_finds_the_same_roots():
    found = checks(solved(small({"analysis.position": "pitch", "mesh.teeth": 5})))
    assert found["torque balance"].passed and found["transmission error, two methods"].passed
    assert found["pinion root stress, two methods"].passed and found["wheel root stress, two methods"].passed
    assert found["line load, two methods"].passed


@full
@pytest.mark.xfail(strict=True, reason="3.2 % on this coarse mesh")
def test_a_coarse_full_model_finds_the_same_line_load():
    found = checks(solved(small({"analysis.position": "pitch", "mesh.teeth": 5})))
    assert abs(found["line load, two methods"].deviation) < 0.03


@full
def test_a_pattern_that_sinks_towards_the_root_keeps_its_hill_of_bending(monkeypatch):
    """At mid-face nothing but bending and a finite contact stress the fillet, so its highest stress counts."""
    gears = {"teeth": [11, 37], "module": 5.5, "face_width": 32, "spiral_angle": 37, "pressure_angle": 22.5}
    gears |= {"profile_shift": [0.45, -0.45], "backlash": 0.18}
    case = parse_case({"kind": "bevel", "gears": gears, "load": {"torque": 430}, "mounting": {"axial": [0.6, 0]}})
    whole = make_job(case).analysis().method.whole
    positions = whole.meshing.path.steps_to(whole.meshing.path.hpstc, 24)

    def worst():
        return max(solve_position(whole, each).roots[0].stress for each in positions)

    found = worst()
    monkeypatch.setattr(roots, "near", lambda *_: lambda point: False)
    assert found == pytest.approx(worst())


@full
def test_the_two_hands_are_mirror_images():
    left, right = (studied(small({"gears.hand": hand, "gears.pitch_error": [0.005, 0]})) for hand in ("left", "right"))
    assert list(left.root_stress.values()) == pytest.approx(list(right.root_stress.values()), rel=0.005)
    assert left.transmission_error == pytest.approx(right.transmission_error, rel=0.005)


ALMOST_STRAIGHT = UNCROWNED | {"gears.spiral_angle": 0, "gears.cutter_radius": 1e5}
OTHER_TEETH = pytest.mark.xfail(strict=True, reason="conical teeth have another fillet and tip: the wheel is 3.2 % off")


@full
@pytest.mark.parametrize("straight", [{"gears.taper": "standard"}, pytest.param({}, marks=OTHER_TEETH)])
def test_without_a_spiral_angle_and_with_a_huge_cutter_the_example_has_the_straight_roots(straight):
    """Each gear at its outer point of single contact. Straight teeth with a taper come from the same generator."""
    cases = (example("bevel", each | {"mesh.element": "hex20"}) for each in (ALMOST_STRAIGHT, straight))
    found, expected = (solved(case).results.root_stress_worst for case in cases)
    assert found == pytest.approx(expected, rel=0.03)


@full
@pytest.mark.xfail(strict=True, reason="4.0 and 4.8 % lower: the fillets and tips differ away from mid-face")
def test_it_has_them_at_the_worst_of_the_cycle_too():
    found, expected = (list(studied(example("bevel", each)).root_stress.values()) for each in (ALMOST_STRAIGHT, {}))
    assert found == pytest.approx(expected, rel=0.03)


@full
def test_the_tip_cones_and_the_cutters_corner_are_all_that_differs_from_straight_teeth(monkeypatch):
    """No face mill leaves a fillet that shrinks towards the apex, and ISO 23509 has no tip cone through it."""
    expected, on_corner = studied(example("bevel")), CrownSide.on_corner

    def shrinking(side, distance, share):
        middle = side.line.mean_distance
        points, normals = on_corner(side, middle + 0 * distance, share)
        return points * np.asarray(distance / middle)[..., None], normals

    def through_the_apex(depths, design, delta, cones):
        return changed(depths, theta_a=math.atan(depths.h_am / cones.R_m))

    monkeypatch.setattr(CrownSide, "on_corner", shrinking)
    monkeypatch.setattr(tapers, "_with_its_tip", through_the_apex)
    found = studied(example("bevel", ALMOST_STRAIGHT | {"gears.cutter_radius": 1e7}))
    assert list(found.root_stress.values()) == pytest.approx(list(expected.root_stress.values()), rel=0.005)
    for name, profile in expected.root_stress_across_face.items():
        assert found.root_stress_across_face[name] == pytest.approx(profile, rel=0.005)


@full
@needs_ccx
def test_calculix_solves_the_deck_alike(tmp_path):
    case = small({"analysis.position": "pitch", "mesh.teeth": 5})
    own, other = (run(case, tmp_path / solver, solver=solver).fe for solver in ("builtin", "calculix"))
    assert other["root_stress"] == pytest.approx(own["root_stress"], rel=0.02)
    assert other["transmission_error"] == pytest.approx(own["transmission_error"], rel=0.02)
