"""Relations between ratings that need no reference value, on random pairs under every standard."""

import itertools
import json
import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from draws import FACTORS, SCHEMAS, choices, draw

from tredgold.pipeline import InputError, parse_case, rate
from tredgold.pipeline.families import make_job
from tredgold.pipeline.jobs.rating import rated as before_the_verdict

_USUAL_BEVEL, *_OTHER_BEVEL = choices(SCHEMAS["bevel"]["rating.standard"])
STANDARDS = [
    ("bevel", _USUAL_BEVEL),
    *(("cylindrical", name) for name in choices(SCHEMAS["cylindrical"]["rating.standard"])),
    *(("bevel", name) for name in _OTHER_BEVEL),
]
"""A standard's place decides its seeds, so a new one comes last."""
HARD = {3025, 4018}
"""Draws that are always run: equal numbers of teeth, and soft teeth under a very light load."""
USUAL = {"AGMA 2101": 2, "AGMA 2001": 0}
"""How many of a standard's first draws are always run, if not 4. These two share their formulas."""
DRAWS = [
    pytest.param(
        kind, standard, seed, marks=[pytest.mark.full] * (seed % 1000 >= USUAL.get(standard, 4) and seed not in HARD)
    )
    for number, (kind, standard) in enumerate(STANDARDS, 1)
    for seed in range(1000 * number, 1000 * number + 60)
]
on_draws = pytest.mark.parametrize(("kind", "standard", "seed"), DRAWS)


def rated(values, changes=None):
    """A verdict's remedies take dozens of ratings for each pair that fails."""
    case = parse_case({}, values | (changes or {}))
    return before_the_verdict(case, make_job(case))


@cache
def pair(kind, standard, seed):
    """The first draw from `seed` on that gets both safety factors. A given factor would hide its formula."""
    for attempt in itertools.count(seed, 100):
        values = {
            key: value
            for key, value in draw(attempt, kind).items()
            if key not in FACTORS and not key.startswith(("analysis", "mesh"))
        }
        values |= {"rating.standard": standard}
        try:
            if rated(values).analytic.keys() >= {"S_F", "S_H"}:
                return values
        except InputError:
            continue


def safeties(result):
    return np.array([result.analytic["S_F"], result.analytic["S_H"]])


FOR_BOTH = "load.face_distribution", "shafts.sections", "shafts.bearings", "shafts.forces"


def swapped(values):
    z1, z2 = values["gears.teeth"]
    turned = {
        key: value[::-1] if isinstance(value, list) and key not in FOR_BOTH else value for key, value in values.items()
    }
    speed = {"load.speed": values["load.speed"] * z1 / z2} if "load.speed" in values else {}
    # Each gear keeps its hand, which decides where its axial force bends its shaft.
    if "gears.helix_angle" in values:
        turned["gears.helix_angle"] = -values["gears.helix_angle"]
    return turned | speed | {"load.torque": values["load.torque"] * z2 / z1}


def load_steps(values, result):
    """The sides that a result is on of the standards' steps in the load: DIN 3990-11's table of K_α at 100 N/mm,
    and the start of the resonance range, which moves with a line load below that. So does ISO 10300's resonance."""
    rating = result.analytic
    if rating["standard"] == "ISO 10300":
        return (max(rating.get("N_res", 0), 0.75),)
    if result.kind == "bevel":
        return ()
    w = rating["K_A"] * rating["F_t"] / np.min(values["gears.face_width"])
    if rating["standard"] == "DIN 3990-11":
        return (w > 100,)
    return (rating.get("N_res", 0) > 0.5 + 0.35 * math.sqrt(min(w / 100, 1)),)


def all_steps(values, result):
    """As `load_steps`, with the rounded tolerances, running-in by speed, the contact ratio and the thinning."""
    rating, size = result.analytic, result.geometry
    steps = [load_steps(values, result), rating.get("v", 0) > 5, rating.get("v", 0) > 10, math.floor(size["eps_alpha"])]
    steps += [rating.get(symbol) for symbol in ("f_falpha", "f_Hbeta", "f_Hbeta5")]
    if rating["standard"].startswith("AGMA"):
        return [size["eps_beta"] > 1]
    if rating["standard"] == "ISO 10300":
        return [*steps[1:], rating["eps_vgamma"] > 2]
    if result.kind == "cylindrical":
        slope = sum(math.tan(math.radians(result.case["gears"][f"{side}pressure_angle"])) for side in ("", "coast_"))
        steps += [(x - x_E) * slope > 0.05 + 1e-9 for x, x_E in zip(size["x"], size["x_E"], strict=True)]
        steps += [
            rating["eps_alpha_n"] < 2,
            [round(f / math.cos(math.radians(size["alpha_t"])), 3) for f in rating["f_pb"]],
        ]
    if rating["standard"] == "DIN 3990-11":
        steps += [rating["Y_deltarelT"], rating["Z_LvR"], rating["f_pb"]]
    return steps


def assert_never_safer(results):
    """A tilt only shifts a crowned contact that ends within the face. Annex E's slices then ripple with its place."""
    for milder, harsher in itertools.pairwise(results):
        ripple = 5e-4 if "f_E" in harsher.analytic else 1e-9
        assert (safeties(harsher) <= safeties(milder) * (1 + ripple)).all()


@on_draws
@pytest.mark.quick
def test_swapping_the_gears_swaps_the_results(kind, standard, seed):
    values = pair(kind, standard, seed)
    one, other = rated(values), rated(swapped(values))
    assert safeties(other)[:, ::-1] == pytest.approx(safeties(one), rel=1e-6)
    for symbol in ("sigma_F", "sigma_H"):
        assert other.analytic[symbol][::-1] == pytest.approx(one.analytic[symbol], rel=1e-6)


@on_draws
def test_more_torque_never_raises_a_safety(kind, standard, seed):
    values = pair(kind, standard, seed)
    results = [rated(values, {"load.torque": values["load.torque"] * share}) for share in np.geomspace(0.3, 3, 12)]
    for _, between_steps in itertools.groupby(results, lambda result: load_steps(values, result)):
        assert_never_safer(between_steps)


@on_draws
def test_more_misalignment_never_raises_a_safety(kind, standard, seed, request):
    """Unless it closes a gap that the shafts or the flanks open on one side."""
    if seed == 8041:
        request.applymarker(pytest.mark.xfail(strict=True, reason="a safety rises by 0.01 %: Annex E's slices ripple"))
    one_sided = "shafts.", "gears.helix_slope", "gears.end_relief_at", "gears.flank_map"
    values = {key: value for key, value in pair(kind, standard, seed).items() if not key.startswith(one_sided)}
    sign = math.copysign(1, values.get("load.misalignment", 1))
    assert_never_safer(rated(values, {"load.misalignment": sign * gap}) for gap in (0, 0.001, 0.004, 0.015, 0.06))


@on_draws
def test_a_worse_grade_never_raises_a_safety(kind, standard, seed):
    values = pair(kind, standard, seed)
    results = [rated(values, {"rating.accuracy_grade": grade}) for grade in range(1, 13)]
    # From grade 6 on the standard ignores even a harmful relief, and the result says so.
    for _, alike in itertools.groupby(
        results, lambda result: any("twice the teeth's" in each for each in result.warnings)
    ):
        assert_never_safer(alike)


@on_draws
@pytest.mark.parametrize("key", ["gears.crowning", "gears.tip_relief", "load.misalignment", "gears.backlash"])
def test_a_vanishing_modification_changes_nothing(kind, standard, seed, key):
    values = pair(kind, standard, seed) | ({"gears.thickness_allowance": None} if key == "gears.backlash" else {})
    try:
        without = rated(values, {key: 0})
    except InputError as error:
        pytest.skip(str(error))
    assert safeties(rated(values, {key: 1e-9})) == pytest.approx(safeties(without), rel=1e-5)


SCANNED = {
    "load.torque": lambda values: values["load.torque"] * np.array([0.6, 1.5]),
    "load.speed": lambda values: values.get("load.speed", 500) * np.array([0.6, 1.5]),
    "gears.crowning": lambda values: values["gears.module"] * np.array([0, 0.008]),
    "gears.tip_relief": lambda values: values["gears.module"] * np.array([0, 0.012]),
    "gears.face_width": lambda values: np.min(values["gears.face_width"]) * np.array([0.8, 1]),
    "gears.pressure_angle": lambda values: values.get("gears.pressure_angle", 20) + np.array([-1.5, 0]),
}


@on_draws
def test_results_jump_only_where_the_standard_does(kind, standard, seed):
    """Follow the half that departs more from the slope beside it, until nothing but a jump can be left."""
    values, key = pair(kind, standard, seed), list(SCANNED)[seed % len(SCANNED)]
    low, high = SCANNED[key](values).tolist()
    results = {}

    def at(x):
        if x not in results:
            results[x] = rated(values, {key: x})
        return np.log(safeties(results[x]))

    try:
        for _ in range(10):
            stations = np.linspace(low, high, 5).tolist()
            changes = np.diff([at(x) for x in stations], axis=0)
            odd = int(np.argmax(np.abs(changes - np.median(changes, axis=0)).max(axis=(1, 2))))
            low, high = stations[odd : odd + 2]
    except InputError as error:
        pytest.skip(f"the scan leaves what can be made: {error}")
    if np.abs(at(high) - at(low)).max() > 1e-4:
        assert all_steps(values | {key: low}, results[low]) != all_steps(values | {key: high}, results[high])


@pytest.mark.parametrize("seed", [pytest.param(seed, marks=[pytest.mark.full] * (seed >= 50)) for seed in range(1000)])
def test_a_results_case_gives_that_result_again(seed):
    try:
        case = parse_case({}, draw(seed))
        result = rate(case)
    except InputError as error:
        pytest.skip(str(error))
    # Its notes are about how it was typed.
    result = replace(result, warnings=[each for each in result.warnings if each not in case.notes])
    assert rate(parse_case(json.loads(result.to_json())["case"])) == result
