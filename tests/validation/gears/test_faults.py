"""A sound model is confirmed, and each seeded fault makes it doubtful."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import modelled, solved, spur

from tredgold.validation.fe.static import solve_static

NARROW = {"gears.face_width": 4, "load.torque": 16, "mesh.size": 1, "mesh.root_size": 0.25}


@pytest.fixture(scope="module")
def sound():
    analysis, model = modelled(spur(NARROW))
    return analysis, model, solve_static(model)


def failed(findings):
    return {check.name for check in findings.checks if not check.passed}


def test_the_sound_model_stands_where_the_contact_analysis_is_worst(sound):
    analysis, model, solution = sound
    findings, rolled = analysis.evaluate(model, solution), analysis.study.results
    assert not failed(findings) and max(check.tolerance for check in findings.checks) <= 0.1
    assert dict(findings.results.root_stress_worst) == pytest.approx(dict(rolled.root_stress), rel=0.05)
    assert max(findings.results.root_stress.values()) == max(findings.results.root_stress_worst.values())


def test_a_scaled_result(sound):
    analysis, model, solution = sound
    scaled = tuple(replace(each, displacement=1.15 * each.displacement) for each in solution)
    assert failed(analysis.evaluate(model, scaled)) >= {
        "pinion root stress, two methods",
        "transmission error, two methods",
    }
    scaled = tuple(replace(each, force=1.15 * each.force) for each in scaled)
    assert failed(analysis.evaluate(model, scaled)) >= {"torque balance", "driving torque"}


@pytest.mark.parametrize("body", [0, 1])
def test_a_wrong_modulus_in_one_body(sound, body):
    """The torques balance and the stresses hardly change, so only the deflection shows it."""
    analysis, model, _ = sound
    materials = [replace(each, youngs_modulus=1.7e5) if n == body else each for n, each in enumerate(model.materials)]
    wrong = replace(model, materials=tuple(materials))
    assert failed(analysis.evaluate(wrong, solve_static(wrong))) == {"transmission error, two methods"}


def test_a_mesh_far_too_coarse():
    findings = solved(spur(NARROW | dict.fromkeys(("mesh.size", "mesh.contact_size", "mesh.root_size"), 2)))
    assert failed(findings) & {"pinion mesh error", "wheel mesh error"}


def test_the_wrong_flank_in_contact():
    """Teeth without backlash, turned the other way: the mirror image of the right solution, on the same nodes."""
    analysis, model = modelled(spur(NARROW | {"analysis.position": "pitch", "mesh.contact_size": 0.5}))
    mesh, surfaces = model.mesh, {}
    for member in analysis.setup.gear_set.members:
        gear, own = member.gear, analysis.setup.placement(member).inverse()(mesh.nodes)
        r, theta, _ = gear.blank.locate(own)
        on_coast = np.isin(np.arange(len(r)), mesh.nodes_of(member.name)) & (r > gear.coast.form_radius - 1e-6)
        flank = np.interp(r, *gear.coast.point(np.linspace(2, 3, 500)))
        on_coast &= np.abs((theta + flank + gear.tooth.pitch / 2) % gear.tooth.pitch - gear.tooth.pitch / 2) < 1e-4
        surfaces[f"{member.name}_contact"] = mesh.faces_within(on_coast)
    (joint,) = model.joints
    wrong = replace(
        model, mesh=replace(mesh, surfaces=mesh.surfaces | surfaces), joints=(replace(joint, torque=-joint.torque),)
    )
    assert failed(analysis.evaluate(model, solve_static(wrong))) >= {
        "torque balance",
        "pinion root stress, two methods",
    }
