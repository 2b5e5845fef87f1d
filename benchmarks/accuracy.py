"""The full-size studies behind docs/verification.md: `python benchmarks/accuracy.py [NAME …]`."""

import sys

import numpy as np
from measure import EXAMPLES

from tredgold.pipeline import load_case, parse_case
from tredgold.pipeline.families import make_job
from tredgold.pipeline.families.job import Findings
from tredgold.pipeline.jobs.work import solve_model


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


def random_splines() -> None:
    """The checks of ordinary joints, from short to long, at the default mesh."""
    for seed in range(100, 140):
        random = np.random.default_rng(seed)
        module = float(random.choice([0.8, 1, 1.25, 1.5, 2, 2.5, 3, 5]))
        diameter = int(module * np.exp(random.uniform(np.log(9), np.log(50))))
        shaft, hub, outer, bore = (diameter * random.uniform([0.3, 0.3, 1.3, -0.5], [2, 2, 2.2, 0.55])).round().tolist()
        spline = {"module": module, "reference_diameter": diameter, "shaft_length": shaft, "hub_length": hub}
        spline |= {"hub_outer_diameter": outer, "shaft_bore": max(bore, 0)}
        analysis = make_job(parse_case({"kind": "spline", "spline": spline, "load": {"torque": 100}})).analysis()
        model = analysis.model(analysis.mesh())
        checks = analysis.evaluate(model, solve_model(model, lambda _: None)).checks
        print(list(spline.values()), *(f"{check.deviation:+.1%}{' FAILED' * (not check.passed)}" for check in checks))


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


if __name__ == "__main__":
    sys.stdout.reconfigure(line_buffering=True)
    studies = {each.__name__: each for each in (bevel, face, spline, random_splines)}
    for name in sys.argv[1:] or studies:
        studies[name]()
