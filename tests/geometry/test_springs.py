"""Springs as catalogues give them: the solid, and keys that contradict each other."""

import numpy as np
import pytest
from helpers import ROOT, command, example
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepClass3d import BRepClass3d_SolidClassifier
from OCP.BRepGProp import BRepGProp
from OCP.GeomAbs import GeomAbs_Plane
from OCP.gp import gp_Pnt
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_IN

from tredgold.geometry.solids.shapes import faces_of
from tredgold.geometry.solids.step import read_step, write_parts
from tredgold.geometry.solids.triangles import triangulated
from tredgold.pipeline import InputError, parse_case, rate
from tredgold.pipeline.families import make_job

PLAIN = {"wire_diameter": 2, "outer_diameter": 18, "free_length": 22, "total_turns": 4.5}


def spring(**keys):
    return parse_case({"kind": "spring", "spring": {key: value for key, value in (PLAIN | keys).items() if value}})


def read_back(case, folder):
    write_parts(make_job(case).solids(), folder)
    (solid,) = read_step(folder / "spring.step")
    return solid


def measure(shape, properties):
    found = GProp_GProps()
    properties(shape, found, 1e-6)
    return found.Mass()


def is_inside(solid, radius, degrees, z):
    point = gp_Pnt(radius * np.cos(np.radians(degrees)), radius * np.sin(np.radians(degrees)), z)
    return BRepClass3d_SolidClassifier(solid, point, 1e-6).State() == TopAbs_IN


@pytest.mark.parametrize(
    ("keys", "seats"),
    [
        pytest.param({"end_type": "closed and ground"}, 2, marks=pytest.mark.full),
        ({"end_type": "closed", "hand": "left"}, 0),
        ({"end_type": "open"}, 0),
        pytest.param({"end_type": "open and ground"}, 2, marks=pytest.mark.full),
        ({"end_type": "closed and ground", "outer_diameter": [18, 11], "hand": "left"}, 2),
        pytest.param(
            {"end_type": "closed and ground", "outer_diameter": [12, 18], "shape": "barrel"}, 2, marks=pytest.mark.full
        ),
    ],
    ids=str,
)
def test_the_solid_has_its_length_and_its_ends(tmp_path, keys, seats):
    solid = read_back(spring(**keys), tmp_path)
    x, y, z = triangulated(solid, "spring").points.T
    assert (z.min(), z.max()) == pytest.approx((0, 22), abs=0.01)
    assert np.hypot(x, y).max() == pytest.approx(9, abs=0.01)
    planes = [each.Plane() for each in map(BRepAdaptor_Surface, faces_of(solid)) if each.GetType() == GeomAbs_Plane]
    assert sum(abs(plane.Axis().Direction().Z()) > 0.9999 for plane in planes) == seats
    volume = rate(spring(**keys)).geometry["volume"]
    assert measure(solid, BRepGProp.VolumeProperties_s) == pytest.approx(volume, rel=2e-3)


@pytest.mark.parametrize(("hand", "sense"), [("right", 1), ("left", -1)])
def test_a_ground_end_seats_on_three_quarters_of_a_turn_under_the_next(tmp_path, hand, sense):
    solid = read_back(spring(end_type="closed and ground", hand=hand), tmp_path)
    assert [is_inside(solid, 8, sense * angle, 0.002) for angle in (5, 260, 280, 350)] == [True, True, False, False]
    assert [is_inside(solid, 8, sense * 2, z) for z in (0.48, 0.56, 0.7)] == [True, False, True]


@pytest.mark.quick
def test_every_way_to_state_a_spring_gives_the_same():
    angle = np.degrees(np.arctan(5 / (16 * np.pi)))
    ways = [
        {"total_turns": 4},
        {"outer_diameter": None, "mean_diameter": 16, "total_turns": None, "turns": 4, "pitch": 5},
        {"outer_diameter": None, "inner_diameter": 14, "free_length": None, "pitch": 5, "total_turns": 4, "turns": 4},
        {"middle_radius": 8, "free_length": None, "helix_angle": angle, "total_turns": 4},
    ]
    first, *others = (rate(spring(end_type="plain", **keys)) for keys in ways)
    for other in others:
        assert other.geometry["free_length"] == pytest.approx(22) and other.geometry["pitch"] == pytest.approx(5)
        assert other.analytic["frequencies"] == pytest.approx(first.analytic["frequencies"])


@pytest.mark.quick
@pytest.mark.parametrize(
    ("words", "end_type"),
    [
        ("Squared & Ground", "closed and ground"),
        ("closed, not ground", "closed"),
        ("plain_and_ground", "open and ground"),
    ],
)
def test_the_words_for_the_ends(words, end_type):
    assert spring(end_type=words).spring.end_type == end_type


@pytest.mark.quick
def test_an_override_takes_the_place_of_a_key_that_says_the_same():
    size = rate(example("compression_spring", {"spring.mean_diameter": 20, "spring.pitch": 10})).geometry
    assert (size["outer_diameter"], size["pitch"]) == pytest.approx((22.8, 10))


@pytest.mark.quick
@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"mean_diameter": 15}, "outer_diameter = 18 contradicts spring.mean_diameter = 15"),
        ({"pitch": 5}, "pitch = 5 contradicts spring.free_length = 22"),
        ({"turns": 4}, "total_turns = 4.5 contradicts spring.turns = 4"),
        ({"turns": 2.5, "end_type": "open"}, "total_turns = 4.5 contradicts spring.turns = 2.5"),
        ({"total_turns": 2}, "leaves no active turns"),
        ({"free_length": 7}, "free_length = 7 makes the turns overlap"),
        ({"free_length": 8.8}, "leaves no travel"),
        ({"free_length": None, "pitch": 1.9}, "pitch = 1.9 makes the turns overlap"),
        ({"free_length": 7, "outer_diameter": [18, 15]}, "touch or cross .* raise spring.free_length"),
        ({"outer_diameter": 3}, "larger spring.outer_diameter"),
        ({"outer_diameter": [18, 12], "shape": "cylindrical"}, "choose another spring.shape"),
        ({"outer_diameter": [18, 12], "end_radius": 5}, "both set the ends"),
        ({"shape": "barrel"}, "give two diameters"),
        ({"ends": "pinned"}, "rating.seating"),
        ({"outer_diameter": None}, "spring.mean_diameter is missing"),
        ({"free_length": None}, "spring.free_length is missing"),
        ({"total_turns": None}, "spring.turns is missing"),
    ],
    ids=str,
)
def test_refusals(keys, message):
    with pytest.raises(InputError, match=message):
        rate(spring(**keys))


@pytest.mark.parametrize(
    ("setting", "cause"),
    [("spring.turns=9", "contradicts"), ("spring.free_length=20", "overlap"), ("load.length=27", "beyond solid")],
)
def test_they_exit_with_2(setting, cause):
    done = command("rate", ROOT / "examples/compression_spring.toml", "--set", setting)
    assert done.returncode == 2 and cause in done.stderr and setting.partition("=")[0] in done.stderr
