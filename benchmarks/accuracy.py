"""The full-size studies behind docs/verification.md: `python benchmarks/accuracy.py [NAME …]`."""

import sys

import numpy as np
from measure import EXAMPLES

from tredgold.pipeline import load_case, parse_case
from tredgold.pipeline.families import make_job
from tredgold.pipeline.families.job import Findings
from tredgold.pipeline.jobs.work import solve_model
from tredgold.pipeline.studies.verification import published_cases


def solved(example: str, overrides: dict[str, object]) -> tuple[dict, Findings]:
    job = make_job(load_case(EXAMPLES / f"{example}.toml", overrides))
    analysis = job.analysis()
    model = analysis.model(analysis.mesh())
    print(f"{example} {overrides}: {3 * len(model.mesh.nodes):,} unknowns")
    return job.summary().analytic, analysis.evaluate(model, solve_model(model, lambda _: None))


def bevel() -> None:
    """The root stress against the fine size, the sector and the element."""
    for overrides in (
        {},
        {"mesh.contact_size": 0.125},
        {"mesh.teeth": 9},
        {"mesh.element": "hex20"},
        {"mesh.element": "hex20", "mesh.size": 1.0, "mesh.contact_size": 0.125, "mesh.root_size": 0.1},
        {"mesh.element": "hex8"},
    ):
        findings = solved("bevel", overrides)[1]
        print("   root stress", dict(findings.results.root_stress_worst), dict(findings.results.error.root_stress))
        print("  ", "; ".join(f"{check.name} {check.fe:.2f} ({check.deviation:+.2%})" for check in findings.checks))


def face() -> None:
    """K_Hβ and K_Fβ of the FE model, the segment model and ISO 6336 against b/h, at a constant line load."""
    for gaps in ({"load.misalignment": 0.02}, {"load.misalignment": 0, "gears.crowning": [0.015, 0]}):
        for ratio in (3, 6, 9, 12):
            width = {"gears.face_width": 18 * ratio, "load.torque": round(30000 * 18 * ratio / 210)}
            mesh = {"mesh.size": 4, "mesh.contact_size": 1, "mesh.root_size": 0.8}
            analytic, findings = solved("face_load", gaps | width | mesh)
            fe, segment = findings.results, analytic["segment"]
            iso = segment["K_Hbeta_iso"] or np.nan
            print(
                f"   b/h {ratio}: K_Hβ FE {fe.K_Hbeta:.3f}, segment {segment['K_Hbeta']:.3f}, ISO {iso:.3f}; "
                f"K_Fβ FE {fe.K_Fbeta:.3f}, segment {segment['K_Fbeta']:.3f} "
                f"({segment['K_Fbeta'] / fe.K_Fbeta - 1:+.1%}), "
                f"ISO {iso ** segment['N_F_iso']:.3f}"
            )


def _random_joint(random: np.random.Generator) -> dict[str, float]:
    module = float(random.choice([0.8, 1, 1.25, 1.5, 2, 2.5, 3, 5]))
    diameter = int(module * np.exp(random.uniform(np.log(9), np.log(50))))
    shaft, hub, outer, bore = (diameter * random.uniform([0.3, 0.3, 1.3, -0.5], [2, 2, 2.2, 0.55])).round().tolist()
    spline = {"module": module, "reference_diameter": diameter, "shaft_length": shaft, "hub_length": hub}
    return spline | {"hub_outer_diameter": outer, "shaft_bore": max(bore, 0)}


def _pitch_and_whole(spline: dict[str, float], mesh: dict[str, float]) -> None:
    case = parse_case({"kind": "spline", "spline": spline, "load": {"torque": 100}, "mesh": mesh})
    analysis = make_job(case).analysis()
    model = analysis.model(analysis.mesh())
    findings, whole = analysis.evaluate(model, solve_model(model, lambda _: None)), analysis.roll().results
    off = whole["pressure"] / findings.results.contact_pressure - 1
    print([*spline.values(), *mesh.values()], f"{_deviations(findings)}; whole joint's pressure {off:+.2%}")


def random_splines() -> None:
    """The checks of ordinary joints, from short to long, at the default mesh."""
    for seed in range(100, 140):
        _pitch_and_whole(_random_joint(np.random.default_rng(seed)), {})


def coarse_splines() -> None:
    """Other such joints, on meshes from the default one to a very coarse one."""
    for seed in range(200, 240):
        random = np.random.default_rng(seed)
        spline = _random_joint(random)
        contact = spline["module"] * random.uniform(1 / 8, 1 / 2)
        sizes = {"size": spline["module"], "contact_size": contact, "root_size": contact * random.uniform(1 / 4, 1)}
        _pitch_and_whole(spline, {key: round(size, 3) for key, size in sizes.items()})


def spline() -> None:
    """Both of the paper's designs, bare and with an elastic coating."""
    for coating in ({}, {"spline.coating_modulus": 1300}):
        for length in (140, 117):
            findings = solved("spline", coating | {"spline.shaft_length": length})[1]
            print(
                "   root shear",
                np.round(findings.results.root_shear),
                "end pressure",
                np.round(findings.results.end_pressure),
            )
            print("  ", "; ".join(f"{check.name} {check.deviation:+.2%}" for check in findings.checks))


def _deviations(findings: Findings) -> str:
    return "; ".join(f"{each.name} {each.deviation:+.1%}{' FAILED' * (not each.passed)}" for each in findings.checks)


def ordered_splines() -> None:
    """Joints of each form with the pitch errors of their class, at the default meshes."""
    joints = (
        ("INT/EXT 24z x 2.5m x 30R x 5H/5f", 40, 2500, {}),
        ("INT/EXT 30z x 1m x 37.5 x 6H/6e", 25, 300, {"rating.misalignment": 0.001}),
        ("INT/EXT 40z x 0.5m x 45 x 6H/6h", 15, 60, {}),
        ("ANSI B92.1 9T 16/32 30 flat root class 5", 20, 60, {"rating.misalignment": 0.003, "spline.crowning": 0.008}),
        ("ANSI B92.1 21T 16/32 30 fillet root class 7", 38, 800, {"spline.shaft_length": 60, "spline.extension": 10}),
        ("ANSI B92.1 36T 48/96 45 class 6", 12, 40, {"rating.misalignment": 0.004}),
        ("DIN 5480 50x2x24 9H/8f", 60, 1500, {"rating.misalignment": 0.004, "spline.shaft_bore": 30}),
        ("DIN 5480 200x2x98 9H/8f", 60, 40000, {"rating.misalignment": 0.001}),
    )
    for designation, length, torque, keys in joints:
        spline = {"designation": designation, "shaft_length": length, "hub_length": length}
        analysis = make_job(
            parse_case({"kind": "spline", "spline": spline, "load": {"torque": torque}}, keys)
        ).analysis()
        whole, model = analysis.roll().results, analysis.model(analysis.mesh())
        shown = {key: np.round(whole[key], 2).tolist() for key in ("loaded_share", "K_share", "K_m_range")}
        shown["binds"] = whole["back_flanks_touch"]
        print(designation, shown, _deviations(analysis.evaluate(model, solve_model(model, lambda _: None))))


def catalogue_springs() -> None:
    """The published catalogue springs, at the default mesh."""
    for entry in published_cases():
        if "Gutekunst" not in entry["name"]:
            continue
        job = make_job(parse_case(entry["case"], {"analysis.modes": 6}))
        analysis = job.analysis()
        model = analysis.model(analysis.mesh())
        modes, load = (
            analysis.evaluate(each, solve_model(each, lambda _: None)) for each in analysis.deck_models(model)
        )
        (rate, stress), turns = (each.deviation for each in load.distances), job.spring.turns
        print(
            f"{entry['name']}, n = {turns}: frequencies {max(abs(each.deviation) for each in modes.checks):.1%}; "
            f"{_deviations(load)}; on the formula {rate:+.1%} ({turns / (1 + rate) - turns:.2f} turns), {stress:+.1%}"
        )


def open_springs() -> None:
    """The rod's rate and frequencies against the solid model's, on cylinders, cones and barrels of any tightness."""
    for seed in range(60):
        random = np.random.default_rng(seed)
        shape = ("cylindrical", "conical", "barrel")[seed % 3]
        narrowest = 2 * np.exp(random.uniform(np.log(4), np.log(18)))
        widest = narrowest * random.uniform(1.3, 3)
        spring = {
            "shape": shape, "wire_diameter": 2, "end_type": "open", "turns": round(random.uniform(2, 10), 1),
            "mean_diameter": narrowest if shape == "cylindrical" else [widest, narrowest],
            "pitch": random.uniform(3, 0.6 * narrowest),
        }  # fmt: skip
        job = make_job(parse_case({"kind": "spring", "spring": spring}))
        analysis, rod = job.analysis(), job.summary().analytic
        model = analysis.model(analysis.mesh())
        modes, load = (
            analysis.evaluate(each, solve_model(each, lambda _: None)) for each in (model, analysis.load_case(model))
        )
        print(
            f"{shape}, index from {narrowest / 2:.1f}, n = {spring['turns']}: "
            f"rate {load.results.rate / rod['spring_rate'] - 1:+.2%}; "
            f"frequencies {np.abs(modes.results.frequencies / rod['frequencies'] - 1).max():.2%}"
        )


if __name__ == "__main__":
    sys.stdout.reconfigure(line_buffering=True)
    parts = bevel, face, spline, random_splines, coarse_splines, ordered_splines, catalogue_springs, open_springs
    studies = {each.__name__: each for each in parts}
    for name in sys.argv[1:] or studies:
        studies[name]()
