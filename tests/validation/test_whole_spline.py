"""All teeth of a spline joint, with pitch errors, misalignment and crowning."""

import numpy as np
import pytest
from helpers import checks, example, modelled, needs_ccx, solved
from scipy.optimize import minimize
from tiny import SPLINE

from tredgold.geometry.splines.faults import Faults
from tredgold.meshing.decks import write_decks
from tredgold.pipeline import contact, parse_case, run
from tredgold.pipeline.families import make_job
from tredgold.validation.fe.calculix import run_calculix

ROUGH = {"mesh.size": 2, "mesh.contact_size": 1.0, "mesh.root_size": 1.0}
SIX_TEETH = {
    "spline.designation": "14.4x2x6", "spline.shaft_length": 6, "spline.shaft_bore": 5,
    "spline.hub_outer_diameter": 19, "load.torque": 15, "mesh.teeth": "all",
}  # fmt: skip
NINE_TEETH = {"designation": "50x5x9", "shaft_length": 25, "hub_length": 47, "hub_outer_diameter": 103}
BINDING = {"spline.tooth_thickness": 3.247, "spline.pitch_error": 0.008, "rating.misalignment": 0.006}


def whole(keys):
    return make_job(parse_case(SPLINE, keys)).analysis().study.results


@pytest.mark.quick
def test_drawn_errors_have_their_range_and_close_around_the_circle():
    drawn = np.array([each.deviations for each in Faults(0, (0.02, 0.05)).assemblies(40)])
    assert np.ptp(drawn, axis=2) == pytest.approx(np.tile([0.02, 0.05], (10, 1)))
    steps = np.abs(drawn - np.roll(drawn, 1, axis=2))[:, 1]
    assert steps[:, 0].mean() < 2 * steps.mean() and len(np.unique(drawn[:, 0, 0])) == 10


@pytest.mark.parametrize(
    "case",
    [
        parse_case(SPLINE, {"spline.hub_length": 20}),
        parse_case(SPLINE, ROUGH | {"load.torque": 1}),
        pytest.param(parse_case(SPLINE), marks=pytest.mark.full),
        pytest.param(parse_case(SPLINE | {"mesh": {}, "spline": NINE_TEETH}), marks=pytest.mark.full),
        pytest.param(example("spline", {"mesh.size": 2.5, "mesh.contact_size": 1.25}), marks=pytest.mark.full),
        pytest.param(parse_case(SPLINE | {"mesh": {}}), marks=pytest.mark.full),
        pytest.param(example("spline"), marks=pytest.mark.full),
    ],
    ids=["long hub", "light load", "coarse", "nine teeth", "coarse example", "small", "example"],
)
def test_a_perfect_joint_equals_one_pitch(case):
    found, one = make_job(case).analysis().study.results, solved(case).results
    assert found.pressure == pytest.approx(one.contact_pressure, rel=0.01)
    assert (found.loaded_share, found.K_share, found.K_m) == pytest.approx((1, 1, 1))
    along = found.pressure_map
    assert np.trapezoid(along.pressure, along.position) / np.ptp(along.position) == pytest.approx(
        one.mean_pressure, rel=0.01
    )


def test_a_perfect_joints_pressure_is_proportional_to_the_torque():
    light, heavy = (whole(ROUGH | {"load.torque": torque}).pressure for torque in (0.6, 60))
    assert 100 * light == pytest.approx(heavy, rel=1e-4)


def test_teeth_with_a_soft_coating_share_as_independent_springs():
    """Each flank is then a spring along the normal at mid-height, and the shaft finds its least energy."""
    deviations = np.array([30, -20, 0, 45, -40, 10, -60, 25]) / 1000
    keys = {"spline.coating": 0.2, "spline.coating_modulus": 20, "load.torque": 3}
    found = whole(keys | ROUGH | {"spline.shaft_deviations": deviations.tolist()})
    size = make_job(parse_case(SPLINE)).joint.size
    r_b, angles = size.d_b / 2, np.arange(8) * np.pi / 4
    rate = 20 / 0.2 * 10 * (size.d_a1**2 - size.d_a2**2) / (4 * size.d_b)

    def closing(x):
        return np.maximum(x[0] + x[1] * np.cos(angles) + x[2] * np.sin(angles) + deviations * r_b / (size.d / 2), 0)

    x = minimize(lambda x: rate / 2 * (closing(x) ** 2).sum() - 3000 / r_b * x[0], [0.1, 0, 0], tol=1e-10).x
    expected = closing(x) / closing(x).mean()
    assert 0 in expected and found.tooth_loads == pytest.approx(expected, abs=0.03 * expected.max())
    assert found.loaded_share == np.mean(expected > 0)


def test_a_binding_joint_against_the_model_of_all_teeth():
    case = parse_case(SPLINE, SIX_TEETH | BINDING | ROUGH | {"spline.crowning": 0.002})
    found, full = make_job(case).analysis().study.results, solved(case)
    assert found.back_flanks_touch and found.K_share > 2
    assert full.results.tooth_loads == pytest.approx(found.tooth_loads, abs=0.03 * found.K_share)
    assert abs(checks(full)["highest pressure"].deviation) < 0.03


@needs_ccx
@pytest.mark.full
@pytest.mark.parametrize("faults", [{"rating.misalignment": 0.003}, BINDING], ids=["misaligned", "binding"])
def test_calculix_agrees_on_a_joint_with_faults(tmp_path, faults):
    analysis, model = modelled(parse_case(SPLINE, SIX_TEETH | faults | ROUGH))
    write_decks(model, tmp_path, ["calculix"])
    ours, theirs = (
        analysis.study.results,
        analysis.evaluate(model, run_calculix(model, tmp_path, lambda _: None)).results,
    )
    assert theirs.tooth_loads == pytest.approx(ours.tooth_loads, abs=0.03 * ours.K_share)
    assert theirs.contact_pressure == pytest.approx(ours.pressure, rel=0.03)


def test_crowning_draws_the_contact_in_from_the_ends():
    """On the teeth that the tilt θ skews most, a parabola of the depth C touches θ L² / 8 C from the middle. With
    eight teeth, the skew may be up to 8 % less than θ."""
    keys = ROUGH | {"rating.misalignment": 0.004, "load.torque": 20, "spline.shaft_length": 20}
    straight, crowned = whole(keys), whole(keys | {"spline.crowning": 0.04})
    z, pressure = crowned.pressure_map.position, crowned.pressure_map.pressure[np.argmax(crowned.tooth_loads)]
    centre = np.trapezoid(pressure * z, z) / np.trapezoid(pressure, z)
    assert abs(centre - 10) == pytest.approx(0.004 * 20**2 / (8 * 0.04), rel=0.1)
    assert crowned.K_m < straight.K_m and 0 < crowned.bending_moment < straight.bending_moment


@pytest.mark.parametrize("mesh", [ROUGH, pytest.param({}, marks=pytest.mark.full)], ids=["rough", "coarse"])
def test_the_verdict_takes_the_worst_tooth(tmp_path, without_solids, mesh):
    keys = mesh | {"spline.tolerance_class": "9H/8f", "rating.allowable_pressure": 400, "material.name": "42CrMo4"}
    alone, result = contact(parse_case(SPLINE, keys), tmp_path), run(parse_case(SPLINE, keys), tmp_path, decks=())
    assert alone.contact == result.contact and alone.passed and result.contact["loaded_share"] < 1
    assert result.fe["worst_pressure"] == pytest.approx(result.contact["pressure"], rel=0.03)
    flank, shaft, _ = (each["by_fe"] for each in result.verdict["safeties"])
    assert (flank, shaft) == pytest.approx((400 / result.fe["worst_pressure"], 650 / result.fe["worst_von_mises"][0]))
    assert result.fe["worst_pressure"] > 1.5 * result.fe["contact_pressure"]
    assert "Which teeth carry" in (tmp_path / "report.html").read_text(encoding="utf-8")
