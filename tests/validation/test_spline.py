from itertools import pairwise

import numpy as np
import pytest
from helpers import checks, example, modelled, solved
from tiny import SPLINE

from tredgold.meshing.spline import SplineSetup
from tredgold.meshing.sweep import with_midpoints
from tredgold.pipeline import parse_case, rate
from tredgold.pipeline.families import make_job
from tredgold.validation.analytic.materials.steels import Steel
from tredgold.validation.analytic.shear_lag import shear_lag
from tredgold.validation.fe.pairing import pair_surfaces
from tredgold.validation.splines.windows import box_fits

SMALL = {"kind": "spline", "spline": {"designation": "20x2x8", "shaft_length": 12}, "load": {"torque": 60}}
STUBBY = {"designation": "38x3x11", "shaft_length": 17, "hub_length": 54, "hub_outer_diameter": 65, "shaft_bore": 20}


@pytest.mark.quick
def test_shortest_length_just_reaches_the_target():
    result = rate(example("spline"))
    found = result.analytic
    assert found["shortest_length"] == pytest.approx(122.2, abs=0.05)
    assert rate(example("spline", {"spline.shaft_length": 117})).analytic["safety"] == pytest.approx(1.053, abs=5e-4)
    assert found["shortest_length_stroke"] is None and "101 mm" in found["shortest_length_stroke_reason"]
    assert found["mass_saved"] == pytest.approx(np.pi / 4 * 87**2 * (140 - 122.23) * 7.83e-6, rel=0.01)
    assert sum("falls below 1" in text for text in result.warnings) == 2
    for _, edge in found["unsafe_extensions"][:1]:
        assert rate(example("spline", {"spline.extension": edge})).analytic["safety"] == pytest.approx(1)
    stroke = {"spline.stroke": [30, 80]}
    length = rate(example("spline", stroke)).analytic["shortest_length_stroke"]
    assert rate(example("spline", stroke | {"spline.shaft_length": length})).analytic["least_safety"] == pytest.approx(
        1.1
    )


@pytest.mark.quick
def test_dudleys_factors_are_looked_up():
    keys = {
        "rating.power_source": "medium shock",
        "rating.load_type": "light shock",
        "rating.misalignment": 0.008,
        "rating.torque_cycles": 1e6,
        "rating.reversing": True,
    }
    found = rate(parse_case(SMALL, keys)).analytic
    assert (found["K_a"], found["K_m"], found["K_f"]) == (2.2, 1.5, 0.3)
    assert found["shaft_torsion"] == pytest.approx(16 * 60e3 / (np.pi * 15.6**3))


@pytest.mark.quick
def test_shear_lag_of_a_long_soft_joint_has_the_closed_form():
    """With a soft coating the teeth's own give and the ends hardly count, and φ″ = λ² φ holds."""
    spline = {"designation": "200x1x198", "shaft_length": 2000, "hub_outer_diameter": 260}
    joint, coating = make_job(parse_case({"kind": "spline", "spline": spline})).joint, 100.0
    lag = shear_lag(joint, (Steel(), Steel()), ((0, 2050), (-50, 2000)), coating)
    size, G = joint.size, 206000 / 2.6
    twist = 32 / (np.pi * G) / np.array([size.d_f1**4, 260**4 - size.d_f2**4])
    flank = (size.d_a1 - size.d_a2) / 2 * (size.d_a1 + size.d_a2) / 2 / size.d_b
    decay, share = np.sqrt(size.z * coating * flank * (size.d_b / 2) ** 2 * twist.sum()), twist[0] / twist.sum()
    x = np.array([200, 400, 1000, 1600, 1800])
    upper, lower = np.sinh(decay * x) / np.sinh(decay * 2000), np.sinh(decay * (2000 - x)) / np.sinh(decay * 2000)
    assert decay * 2000 > 5
    assert lag.carried(x) == pytest.approx(share * upper + (1 - share) * (1 - lower), rel=0.02)


@pytest.mark.parametrize(
    "spline",
    [
        {"designation": "DIN 5480 W 20x1.25x14", "shaft_length": 20},
        pytest.param(
            {"designation": "40x2x18", "shaft_length": 60, "hub_length": 25, "extension": 15}, marks=pytest.mark.full
        ),
        pytest.param(
            {"designation": "25x1.25x18", "shaft_length": 25, "hub_outer_diameter": 60}, marks=pytest.mark.full
        ),
        pytest.param(STUBBY, marks=pytest.mark.full),
    ],
    ids=["small", "hub on a long shaft", "thick hub", "coarse teeth in a long hub"],
)
def test_small_and_short_splines_pass_their_checks(spline):
    found = solved(parse_case({"kind": "spline", "spline": spline, "load": {"torque": 100}}))
    assert [check for check in found.checks if not check.passed] == []
    if spline["shaft_length"] == 20:
        assert checks(found)["mean flank pressure"].analytic == pytest.approx(34.09, abs=0.005)


@pytest.mark.full
def test_halved_slices_find_the_same_root_peak_at_the_end_of_a_short_joint(monkeypatch):
    case = parse_case({"kind": "spline", "spline": STUBBY, "load": {"torque": 100}})
    default, slices = solved(case).results, SplineSetup.slices
    monkeypatch.setattr(SplineSetup, "slices", lambda setup, part: with_midpoints(slices(setup, part)))
    fine = solved(case).results
    assert default.root_shear + default.root_stress == pytest.approx(fine.root_shear + fine.root_stress, rel=0.05)


def test_few_teeth_get_a_hub_that_clears_the_fillet():
    result = rate(parse_case(SMALL, {"spline.designation": "32x4x7"}))
    assert result.geometry["d_a2"] > result.geometry["d_Ff1"] and "instead of 24" in result.warnings[0]


def test_example_on_a_coarse_mesh():
    coarse = {"mesh.size": 2.5, "mesh.contact_size": 0.7, "mesh.root_size": 0.4}
    bare, coated = (solved(example("spline", coarse | extra)) for extra in ({}, {"spline.coating_modulus": 1300}))
    assert all(check.passed for check in bare.checks + coated.checks if "mesh error" not in check.name)
    assert not checks(bare)["shaft mesh error"].passed
    # The normal force is T / r_b, and the flank is the involute's arc between the tip circles.
    assert bare.results.mean_pressure == pytest.approx(25e6 / 34 / 140 / ((89.28**2 - 85.22**2) / 8), rel=0.005)
    assert coated.results.contact_pressure < bare.results.contact_pressure / 2


def test_one_pitch_stands_for_the_whole_joint():
    mesh = {"mesh.size": 2, "mesh.contact_size": 0.7, "mesh.root_size": 0.5}
    one, whole = (solved(parse_case(SMALL, mesh | {"mesh.teeth": teeth})) for teeth in (1, "all"))
    assert one.results.root_shear == pytest.approx(whole.results.root_shear, rel=0.005)
    assert abs(checks(whole)["torque balance"].deviation) < 1e-4


@pytest.mark.quick
@pytest.mark.parametrize("shortest", [0.5, 0.05, 0.005])
def test_nodal_forces_give_the_mean_of_a_singular_line_load(shortest):
    """1 / √z has the mean 2 over the first unit of length. Its nodal forces are integrated in s = √z."""
    stations = shortest * (1.6 ** np.arange(20) - 1) / 0.6
    points, weights = np.polynomial.legendre.leggauss(3)
    force = np.zeros(2 * len(stations) - 1)
    for element, (start, stop) in enumerate(pairwise(stations)):
        half = (stop**0.5 - start**0.5) / 2
        x = ((start**0.5 + half * (1 + points)) ** 2 - start) / (stop - start)
        shapes = np.array([(1 - x) * (1 - 2 * x), 4 * x * (1 - x), x * (2 * x - 1)])
        force[2 * element : 2 * element + 3] += shapes @ (2 * half * weights)
    fit = box_fits(stations, 2, np.zeros(1), 1.0)
    assert force @ fit(with_midpoints(stations)) == pytest.approx([2], rel=0.01)


@pytest.mark.parametrize("element", ["hex20", "tet10", "hex8"])
@pytest.mark.parametrize(
    "keys",
    [
        {"spline.designation": "14.4x2x6"},
        {"spline.designation": "20x2x8", "spline.shaft_method": "hobbing"},
        {"spline.designation": "30x2x14", "spline.shaft_tip_diameter": 28.8, "spline.hub_tip_diameter": 26.8},
        {"spline.designation": "INT/EXT 12z x 2m x 45"},
        {"spline.designation": "ANSI B92.1 9T 12/24 30 flat root"},
    ],
    ids=["six teeth", "hobbed", "short tips", "45 degrees", "ANSI"],
)
def test_the_meshed_flanks_touch_all_over(keys, element):
    """Within 2 nm, which is less than 1 MPa presses these teeth together."""
    model = modelled(parse_case(SPLINE, keys | {"mesh.element": element}))[1]
    gap = pair_surfaces(model.mesh, model.contacts[0], {}).gap
    assert len(gap) > 20 and np.abs(gap).max() < 2e-6


@pytest.mark.parametrize("element", ["hex20", "hex8"])
def test_the_pressure_on_few_teeth_is_proportional_to_the_torque(element):
    keys = {"spline.designation": "14.4x2x6", "mesh.contact_size": 1, "mesh.root_size": 0.5, "mesh.element": element}
    light, heavy = (solved(parse_case(SPLINE, keys | {"load.torque": torque})).results for torque in (0.6, 60))
    assert 100 * light.contact_pressure == pytest.approx(heavy.contact_pressure, rel=1e-3)
    assert 100 * np.array(light.root_stress) == pytest.approx(heavy.root_stress, rel=1e-2)


def test_the_end_pressure_does_not_follow_the_slices():
    rough, fine = (solved(parse_case(SPLINE, {"mesh.root_size": size})).results for size in (1.0, 0.1))
    assert rough.end_pressure == pytest.approx(fine.end_pressure, rel=0.01)
