import subprocess

import numpy as np
import pytest
from helpers import checks, contents, example, modelled, needs_ccx, solved

from tredgold.pipeline import InputError, check, parse_case, rate, run
from tredgold.validation.fe.calculix import find_ccx
from tredgold.validation.fe.external import read_solution
from tredgold.validation.fe.linear import solve_linear

PLAIN = {"spring.end_radius": 25, "spring.section_beta": 0, "spring.material_beta": 0}
SHORT = {"spring.turns": 2.5}


@pytest.mark.quick
def test_rate_and_mass_of_a_slender_cylindrical_spring():
    found = rate(example("spring", PLAIN | {"spring.helix_angle": 2})).analytic
    assert found["spring_rate"] == pytest.approx(210000 / 2.6 * 2**4 / (8 * 50**3 * 6.5), rel=2e-3)
    assert found["mass"] == pytest.approx(np.pi * 50 * 6.5 / np.cos(np.radians(2)) * np.pi * 7850e-9)


@pytest.mark.quick
def test_surge_frequency_of_a_long_spring():
    found = rate(example("spring", PLAIN | {"spring.helix_angle": 1, "spring.turns": 30})).analytic
    surge = np.sqrt(1000 * found["spring_rate"] / found["mass"]) / 2
    assert np.abs(np.array(found["frequencies"]) / surge - 1).min() < 0.005


def open_spring(keys):
    spring = {"wire_diameter": 2, "mean_diameter": 20, "turns": 3, "pitch": 5, "end_type": "open"}
    return parse_case({"kind": "spring", "spring": spring, "load": {"force": 10}}, keys)


def goehners_travel(index, pitch):
    """Of 2 mm steel wire, over that of the handbook's formula. From the theory of elasticity."""
    alpha = np.arctan(pitch / (2 * np.pi * index))
    return np.cos(alpha) / (1 + 3 * np.cos(alpha) ** 4 / (16 * (index**2 - 1))) + np.sin(alpha) * np.tan(alpha) / 1.3


def test_the_rods_rate_follows_goehner_at_every_index_without_a_jump():
    indices = np.arange(4, 20, 0.25)
    light = {"load.force": 1, "analysis.modes": 1}
    found = [rate(open_spring(light | {"spring.mean_diameter": 2 * index})).analytic for index in indices]
    ratio = np.array([each["spring_rate"] / each["rate"] for each in found]) * goehners_travel(indices, 5)
    assert ratio == pytest.approx(1, abs=0.003) and np.abs(np.diff(ratio)).max() < 0.0005


def test_no_mode_is_lost_whatever_their_number():
    few, many = (rate(example("spring", {"analysis.modes": modes})).analytic["frequencies"] for modes in (6, 100))
    assert many[:6] == pytest.approx(few, rel=1e-4) and (np.diff(many) > 0).all()


@pytest.mark.parametrize("ends", ["clamped", "pinned", "free", ["clamped", "free"], ["free", "pinned"]], ids=str)
def test_solid_model_against_rod_theory(ends):
    findings = solved(example("spring", SHORT | {"spring.ends": ends}))
    assert len(findings.checks) == 6 and max(abs(each.deviation) for each in findings.checks) < 0.005


@pytest.mark.parametrize("element", ["tet10", "hex8"])
def test_other_elements(element):
    findings = solved(
        example(
            "spring", {"spring.turns": 1.5, "spring.shape": "conical", "spring.end_radius": 18, "mesh.element": element}
        )
    )
    assert all(each.passed for each in findings.checks)


def test_mode_shapes_and_grading_agree_with_the_solid_model():
    from scipy.spatial import KDTree

    from tredgold.validation.fe.modal import solve_modes

    case = example("spring", SHORT)
    analysis, model = modelled(case)
    rod = rate(case).analytic["mode_shapes"]
    nearest = KDTree(model.mesh.nodes).query(analysis.setup.spring.centre(2 * np.pi * np.array(rod["turn"])))[1]
    for solid, line in zip(solve_modes(model).shapes[:, nearest], np.array(rod["displacement"]), strict=True):
        assert abs(np.vdot(solid, line)) / np.linalg.norm(solid) / np.linalg.norm(line) > 0.995
    moduli = model.cell_property("youngs_modulus")
    assert (moduli[0], moduli[-1]) == pytest.approx((210000, 210000 * np.exp(-0.5)), rel=0.01)


def pressed(keys):
    """The findings of a short spring of 2 mm wire under its load."""
    case = open_spring(keys)
    analysis, model = modelled(case)
    loaded = analysis.load_case(model)
    return analysis.evaluate(loaded, solve_linear(loaded)), rate(case).analytic


@pytest.mark.parametrize("index", [4, 6, 10, 16])
def test_the_rate_and_the_stress_of_an_open_spring(index):
    """Göhner's travel and stress, from the theory of elasticity."""
    findings, formula = pressed({"spring.mean_diameter": 2 * index, "spring.hand": "left" if index == 6 else "right"})
    assert findings.results.rate == pytest.approx(formula["rate"] / goehners_travel(index, 5), rel=0.01)
    assert findings.results.rate == pytest.approx(formula["spring_rate"], rel=0.01)
    factor = 1 + 5 / (4 * index) + 7 / (8 * index**2) + 1 / index**3
    assert findings.results.shear_stress == pytest.approx(factor * formula["shear_stress"][0], rel=0.03)
    assert abs(checks(findings)["rate"].deviation) < 0.01


@pytest.mark.parametrize("end_type", ["closed and ground", "closed"])
def test_closed_ends_add_as_many_turns_as_were_measured(end_type):
    """18 springs of index 5 and 7 with 2.5 to 3 active turns: 0.08 to 0.48 turns (doi 10.2478/ama-2025-0055)."""
    findings, formula = pressed({"spring.mean_diameter": 14, "spring.end_type": end_type})
    assert 0.08 < 3 * (formula["rate"] / findings.results.rate - 1) < 0.48
    assert all(each.passed for each in findings.checks) and "too high" in findings.distances[0].text


def test_a_tight_coil_passes_the_checks_of_its_frequencies():
    keys = {"spring.outer_diameter": 14, "spring.total_turns": 5, "spring.free_length": 20, "load.length": 18}
    assert all(each.passed for each in solved(example("compression_spring", keys)).checks)


def test_a_cone_is_solved_up_to_its_first_closed_turn():
    findings, formula = pressed({"spring.mean_diameter": [24, 12], "load.force": 100})
    assert findings.results.force == pytest.approx(formula["closing_force"]) and "turns close" in findings.warnings[0]
    assert all(each.passed for each in findings.checks)


@needs_ccx
def test_calculix_solves_the_loads_deck_and_check_reads_it(tmp_path, without_solids):
    keys = {"spring.total_turns": 3.5, "spring.free_length": 20, "load.length": 15, "analysis.modes": 1}
    ours = run(example("compression_spring", keys), tmp_path)
    assert {"static.inp", "static.abaqus.inp", "static.cdb", "static.bdf"} <= set(contents(tmp_path)) and ours.passed
    subprocess.run([find_ccx(), "static"], cwd=tmp_path, check=True, capture_output=True)
    theirs = check(tmp_path, tmp_path / "static.frd")
    assert theirs.fe["rate"] == pytest.approx(ours.fe["rate"], rel=1e-3) and theirs.passed
    assert theirs.fe["shear_stress"] == pytest.approx(ours.fe["shear_stress"], rel=0.005)
    analysis, model = modelled(example("compression_spring", keys | {"load.length": 12}))
    with pytest.raises(InputError, match="does not balance the force"):
        read_solution(analysis.load_case(model), tmp_path / "static.frd")
