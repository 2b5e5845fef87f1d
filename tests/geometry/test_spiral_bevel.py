"""Milled bevel gears against published points, a brute-force cutter, and each other."""

import csv
import math
import re

import numpy as np
import pytest
from draws import FORMS, SCHEMAS, draw
from helpers import example, placements
from milling import Crown, deepest_overlap, one_pitch
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeVertex
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.gp import gp_Pnt
from scipy.optimize import fsolve

from tredgold.geometry.face_mill import CrownSide, Machine, ToothLine
from tredgold.geometry.gears.ease_off import EaseOff
from tredgold.geometry.gears.flank import FlankSurface
from tredgold.geometry.placement import turn
from tredgold.geometry.solids.step import read_step, write_parts
from tredgold.geometry.tooth import Flank
from tredgold.pipeline import InputError, cad, parse_case, rate
from tredgold.pipeline.families import make_job

GEARS = {"teeth": [13, 22], "module": 3, "face_width": 11, "spiral_angle": 30, "cutter_radius": 38.1}
UNCROWNED = {"gears.crowning": 0, "gears.profile_crowning": 0}
ZEROL = {"gears.spiral_angle": 0}
STRAIGHT = {"gears.spiral_angle": None, "gears.cutter_radius": None}
DEEPLY_UNDERCUT = {"gears.module": 16, "gears.face_width": 40, "gears.cutter_radius": 200, "gears.pressure_angle": 12}


def pair(changes=None):
    return parse_case({"kind": "bevel", "gears": GEARS}, changes)


def read_back(job, folder):
    write_parts(job.solids(), folder)
    return [read_step(folder / f"{gear.name}.step")[0] for gear in job.meshing.gears]


# Bibel, Reddy and Kumar, NASA CR-191009, as quoted in the repository bmander/geomsolver (model-transcribed); inches.
# The hand, the cutter's radius, the blade angle, the cradle angle, the radial setting, the ratio of roll, the machine
# offset, the axial setting, and a point of the flank.
NASA = [
    (1, 2.96562137806, 161.954330248, 63.9420304635, 2.94780202969, 0.30838512709, 0.154575896, 0.0384999977874,
     (0.794818589, 0.151877188, 2.565573009)),
    (1, 3.071306157, 24.337423854, 53.9259945467, 2.80104946, 0.3220428536, -0.17426159493, -0.0518138227,
     (0.709346318, 0.389398345, 2.565573009)),
    (-1, 3.0325, 158, 59.2342023, 2.85995004691, 0.9508646, 0, 0, (2.474433967, -0.339565333, 0.98563588)),
    (-1, 2.9675, 22, 59.2342023, 2.85995004691, 0.9508646, 0, 0, (2.487328997, -0.226544776, 0.98563588)),
]  # fmt: skip


@pytest.mark.quick
@pytest.mark.parametrize(("hand", "r", "psi", "q", "s", "ratio", "E_m", "L_m", "point"), NASA)
def test_nasas_machine_settings_give_its_flank_points(hand, r, psi, q, s, ratio, E_m, L_m, point):
    root_angle, R_m = math.radians(18.4333333 - 1.56666666 if hand > 0 else 71.5666666 - 3.8833333333), 3.191
    from_the_centre = math.acos((R_m**2 + s**2 - r**2) / (2 * R_m * s))
    line = ToothLine(R_m, -hand * math.asin((R_m**2 + r**2 - s**2) / (2 * R_m * r)), -hand / r)
    flank = Flank(-hand if psi > 90 else hand)
    blades = CrownSide(
        line, hand * (from_the_centre - math.radians(q)), flank, math.radians(min(psi, 180 - psi)), 0, 0, 0
    )
    machine, (x, y, z) = Machine(root_angle, ratio, (-L_m, -hand * E_m, 0.0)), point

    def cut(unknowns):
        return machine.cut(*blades.on_flank(*unknowns))

    found = fsolve(lambda unknowns: np.subtract(cut(unknowns)[::2], (math.hypot(x, y), z)), [2.7, 0.04], xtol=1e-12)
    radius, azimuth, own_z = cut(found)
    assert 25.4 * math.dist((radius * math.cos(azimuth), radius * math.sin(azimuth), own_z), point) < 1e-3


def crown_of(result, place):
    """From what a drawing would state."""
    geometry, gears = result.geometry, result.case["gears"]
    hand = (1 if gears.get("hand") == "right" else -1) * (1 - 2 * place)
    return Crown(
        teeth=gears["teeth"][place],
        delta=math.radians(geometry["delta"][place]),
        R_m=geometry["R_m"],
        beta=hand * math.radians(geometry["beta_m"]),
        radius=hand * (geometry["r_c0"] or 1e6),
        alpha=math.radians(gears["pressure_angle"]),
        thickness=geometry["s_mn"][place],
        h_fm=geometry["h_fm"][place],
        theta_f=math.radians(geometry["theta_f"][place]),
        rho=result.case["rack"]["root_radius"][place] * geometry["m_mn"],
    )


def off_the_envelope(case, solids):
    """mm, of all faces but the tips."""
    result, worst = rate(case), 0.0
    for place, solid in enumerate(solids):
        faces = sorted(one_pitch(solid, 9, 7)[0], key=lambda face: np.arctan2(np.hypot(*face.T[:2]), face.T[2]).mean())
        worst = max(worst, np.abs(crown_of(result, place).clearance(np.reshape(faces[:-1], (-1, 3)))).max())
    return worst


def overlap(job, solids, steps=6):
    path = job.meshing.path
    poses = [placements(job.gear_set, position) for position in path.steps_to(path.pitch_point, steps)]
    return deepest_overlap(solids, job.meshing.gears, poses)


full = pytest.mark.full


@pytest.mark.parametrize(
    "changes",
    [
        {"gears.teeth": [10, 17], "gears.face_width": 9, "gears.spiral_angle": 20, "gears.hand": "right"},
        pytest.param({"gears.taper": "uniform", "gears.shaft_angle": 70, "gears.backlash": 0.1}, marks=full),
        pytest.param(ZEROL | {"gears.shaft_angle": 110, "gears.profile_shift": [0.3, -0.3]}, marks=full),
        pytest.param(STRAIGHT | {"gears.proportions": "gleason"}, marks=full),
        pytest.param(DEEPLY_UNDERCUT, marks=full),
        pytest.param({"gears.module": 20, "gears.face_width": 80, "gears.cutter_radius": 160}, marks=full),
    ],
)
def test_the_solids_are_what_the_cutter_leaves_and_touch_without_overlap(changes, tmp_path):
    case = pair(UNCROWNED | changes)
    job = make_job(case)
    solids = read_back(job, tmp_path)
    assert off_the_envelope(case, solids) < 2e-3
    assert abs(overlap(job, solids)) < 5e-4 * case.gears.module


@full
def test_those_two_measures_see_a_fault(tmp_path):
    job = make_job(pair(UNCROWNED))
    solids = read_back(job, tmp_path)
    assert off_the_envelope(pair(UNCROWNED | {"gears.cutter_radius": 39}), solids) > 2e-3
    first, second = placements(job.gear_set, job.meshing.path.pitch_point)
    assert deepest_overlap(solids, job.meshing.gears, [[first @ turn(1e-3), second]]) > 0.01


@full
@pytest.mark.parametrize("seed", FORMS["spiral-bevel"])
def test_a_random_pair_is_the_envelope_and_never_overlaps(seed, tmp_path):
    """With its own modifications and mounting for the overlap, and without them for the envelope. `test_draw` sees to
    the refusals."""
    values = {key: value for key, value in draw(seed).items() if not key.startswith(("body.", "load.misalignment"))}
    values |= {"gears.backlash": 0.1 * values["gears.module"] if "gears.module" in values else 0.5}
    values = {key: value for key, value in values.items() if key != "gears.thickness_allowance"}
    ground = r"relief|crowning|slope|rounding|pitch_error|coast_|mounting|dedendum_angle"
    plain = {key: value for key, value in values.items() if not re.search(ground, key) and value != "duplex"}
    try:
        job, uncrowned = make_job(parse_case({}, values | {"gears.pitch_error": 0})), parse_case({}, plain | UNCROWNED)
        solids, plain_solids = read_back(job, tmp_path), read_back(make_job(uncrowned), tmp_path)
    except InputError as error:
        assert set(re.findall(r"[a-z]+\.\w+", str(error))) & SCHEMAS["bevel"].keys()
        pytest.skip(str(error))
    assert overlap(job, solids) < 5e-4 * job.meshing.module
    if make_job(uncrowned).meshing.driver.gear.warp:
        assert off_the_envelope(uncrowned, plain_solids) < 2e-3


@pytest.mark.quick
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"gears.hand": "right", "gears.taper": "duplex", "gears.backlash": 0.1, "gears.coast_pressure_angle": 23},
        {"load.side": "coast", "gears.taper": "uniform", "gears.shaft_angle": 60, "gears.thickness_shift": 0.05},
        ZEROL | {"gears.proportions": "gleason", "gears.teeth": [40, 17]},
        STRAIGHT | {"gears.taper": "standard"},
    ],
)
def test_without_crowning_a_pair_is_conjugate_all_over_its_flanks(changes):
    ease_off = EaseOff(make_job(pair(UNCROWNED | changes)).meshing)
    facing = np.isfinite(ease_off.gap)
    assert facing.mean() > 0.7 and np.abs(ease_off.gap[facing]).max() < 1e-4


@pytest.mark.quick
@pytest.mark.parametrize(("hand", "sense"), [("right", 1), ("left", -1)])
def test_a_right_hand_is_a_right_handed_screw_and_its_concave_flank_drives(hand, sense):
    meshing = make_job(pair({"gears.hand": hand})).meshing
    for gear, own in zip(meshing.gears, (sense, -sense), strict=True):
        surface = FlankSurface(gear, meshing.flank)
        r, s = np.full(3, gear.drive.pitch_radius), np.array([0.0, 0.5, 1.0])
        toe, middle, heel = surface.points(r, s)
        assert own * np.cross(toe, heel)[2] > 0 and heel[2] > toe[2]
        # The chord of a concave flank lies outside the tooth.
        assert (((toe + heel) / 2 - middle) @ surface.normals(r, s)[1] > 0) == (gear is meshing.driver.gear)


@pytest.mark.quick
def test_the_teeth_have_agmas_thickness_from_toe_to_heel():
    """Normal, on the pitch cone, as AGMA 929-B22 has them in Annex C. Its source accepts 0.001 mm."""
    gears = {"teeth": [14, 39], "module": 4.53573872, "face_width": 25.4, "spiral_angle": 35, "cutter_radius": 114.3}
    gears |= {"dedendum_angle": [2.2259, 6.4935], "profile_shift": [0.505259, -0.505259]}
    gears |= {"tooth_thickness": [6.2788, 3.67226]}
    job = make_job(parse_case({"kind": "bevel", "gears": gears, "rack": {"addendum": 0.99988, "dedendum": 1.299882}}))
    published = [5.24748, 6.2788, 7.31241], [3.25536, 3.67226, 3.92816]
    for gear, expected in zip(job.meshing.gears, published, strict=True):
        sides, R = (gear.warp.drive.milled, gear.warp.coast.milled), np.linspace(*gear.warp.drive.milled.ends, 3)
        transverse = sum(side.on_flank(R, 0 * R)[0] for side in sides) * R * math.sin(gear.blank.pitch_angle)
        assert transverse * np.sqrt(1 - gear.warp.line.sine_at(R) ** 2) == pytest.approx(expected, abs=0.001)


@pytest.mark.quick
def test_duplex_taper_leaves_slots_of_one_width():
    """AGMA 929-B22, Annex C, has 2.200 mm all along the wheel's, and from 1.873 to 1.957 along the pinion's."""

    def spread(gear):
        drive, coast = gear.warp.drive.milled.crown, gear.warp.coast.milled.crown
        R = np.linspace(*gear.warp.drive.milled.ends, 2001)
        one, other = (side.on_flank(R, -side.depth_at(R))[0] for side in (drive, coast))
        other = turn(math.tau / gear.teeth * math.sin(gear.blank.pitch_angle))(other)
        return np.ptp(np.linalg.norm(one[200:-200:100, None] - other, axis=2).min(axis=1))

    duplex, standard = (make_job(example("spiral_bevel", {"gears.taper": each})) for each in ("duplex", "standard"))
    pinion, wheel = map(spread, duplex.meshing.gears)
    assert wheel < 0.02 and pinion < 0.15 and spread(standard.meshing.gears[1]) > 0.2


@pytest.mark.quick
@pytest.mark.parametrize(
    ("changes", "working", "whole", "wheels"),
    [(STRAIGHT, 6.0, 6.614, 1.965), (ZEROL, 6.0, 6.614, 1.965), ({}, 5.1, 5.664, 1.6725)],
)
@pytest.mark.parametrize("order", [1, -1])
def test_gleasons_depths_stand_at_the_heel(changes, working, whole, wheels, order):
    """By hand for 20/40 teeth of module 3: (0.54 + 0.46 / 4) m, and with a spiral angle (0.46 + 0.39 / 4) m."""
    keys = {"gears.teeth": [20, 40][::order], "gears.face_width": 20, "gears.proportions": "gleason"}
    found = rate(pair({"gears.cutter_radius": 60} | keys | changes)).geometry
    assert found["h_a"][::order] == pytest.approx([working - wheels, wheels])
    assert np.add(found["h_a"], found["h_f"]) == pytest.approx([whole, whole])
    assert found["theta_a"] == pytest.approx(found["theta_f"][::-1]) and found["t_zR"][::order][1] == 0


def test_the_flank_grid_lies_on_the_solid_with_its_normals(tmp_path):
    cad(pair({"gears.teeth": [12, 13], "gears.face_width": 8}), tmp_path)
    with (tmp_path / "pinion_flanks.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert [row["flank"] for row in rows] == ["concave"] * 45 + ["convex"] * 45
    numbers = np.array([[float(row[name]) for name in ("x", "y", "z", "nx", "ny", "nz")] for row in rows])
    assert numbers[:45, 2] == pytest.approx(numbers[45:, 2], abs=2e-5)
    (solid,) = read_step(tmp_path / "pinion.step")
    for point, normal in numbers[::22].reshape(-1, 2, 3):
        probe = BRepExtrema_DistShapeShape(BRepBuilderAPI_MakeVertex(gp_Pnt(*point + 0.2 * normal)).Vertex(), solid)
        assert math.dist(probe.PointOnShape2(1).Coord(), point) < 1e-3


@pytest.mark.quick
@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"gears.cutter_radius": 6}, r"cutter_radius = 6 .* radii from [\d.]+ mm up do not"),
        ({"gears.cutter_radius": 2.5, "gears.face_width": 0.8, "gears.taper": "duplex"}, "too small to cut teeth"),
        (
            {"gears.teeth": [8, 73], "gears.module": 4.93, "gears.face_width": 14.1, "gears.taper": "duplex"}
            | {"gears.spiral_angle": 37.35, "gears.cutter_radius": 22.56, "gears.bore": None},
            "do not cross the .* whole face",
        ),
        ({"gears.offset": 15}, "hypoid gears are not supported"),
        ({"mounting.offset": 15}, "hypoid gears are not supported"),
        ({"gears.spiral_angle": [50, 38]}, "hypoid gears are not supported"),
        ({"kind": "hypoid"}, "hypoid gears are not supported"),
        ({"gears.face_hobbed": True}, "face-hobbed gears .* are not supported"),
        ({"gears.proportions": "klingelnberg"}, "face-hobbed gears .* are not supported"),
        ({"gears.spiral_angle": -35}, "gears.hand"),
        ({"gears.proportions": "gleason", "gears.profile_shift": [0.2, -0.2]}, "both set the depths"),
        ({"gears.taper": "duplex", "gears.dedendum_angle": 3}, "both set the root angles"),
        ({"gears.dedendum_angle": 25}, "only .* deep at the toe"),
        ({"gears.taper": "uniform", "rack.root_radius": 0.45}, "does not fit into the pinion's gaps at the toe"),
        ({"gears.taper": "uniform", "gears.profile_shift": [0.95, -0.95]}, "pinion's tips pointed at the toe"),
        ({"rack.protuberance": 0.02}, "rack.protuberance is not supported"),
        ({"mounting.axial": [50, 0]}, "mounting.axial"),
        ({"gears.thickness_shift": 0.5}, "gaps come to a point .*gears.thickness_shift"),
    ],
)
def test_what_cannot_be_cut_is_refused_with_its_cause(changes, message):
    with pytest.raises(InputError, match=message):
        rate(pair(changes))


@pytest.mark.quick
def test_an_undercut_at_the_toe_alone_is_found():
    result = rate(pair({"gears.taper": "uniform", "gears.teeth": [12, 30], "gears.face_width": 14}))
    assert result.geometry["undercut"] == [True, False]
    assert any("pinion is undercut at the toe" in text for text in result.warnings)


@pytest.mark.quick
def test_thicknesses_that_jam_are_held_against_the_mean_normal_pitch():
    pitch = math.pi * rate(pair()).geometry["m_mn"]
    with pytest.raises(InputError, match=f"by 0.2 mm; .* {pitch:.4f} mm"):
        rate(pair({"gears.tooth_thickness": [pitch / 2 + 0.1] * 2}))


@pytest.mark.quick
@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"gears.cutter_radius": 228.6}, "half the face mill's diameter"),
        ({"gears.teeth": [30, 20], "gears.bore": None}, "speeds up"),
        ({"gears.coast_pressure_angle": 22, "load.side": "coast"}, "still that of the loaded flanks"),
    ],
)
def test_a_likely_mistake_gets_a_warning(changes, warning):
    assert warning in str(rate(pair(changes)).warnings) and warning not in str(rate(pair()).warnings)
