"""How right the contact analysis and the verdict are, at full size: `python benchmarks/contact.py [NAME …]`.

docs/verification.md has the figures. All studies together take about five hours.
"""

import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from measure import EXAMPLES
from pairs import KINDS, MODIFIED, healthy_pairs

from tredgold.meshing.decks import write_decks
from tredgold.pipeline import Case, load_case, parse_case, run
from tredgold.pipeline.families import make_job
from tredgold.pipeline.families.gears.analysis import PairAnalysis
from tredgold.pipeline.families.gears.layout import extended, focused, layout_of, roll_angles, with_lines
from tredgold.pipeline.families.job import Context
from tredgold.pipeline.jobs.memory import mesh_sizes
from tredgold.validation.contact.engagement import Engagement
from tredgold.validation.contact.position import solve_position
from tredgold.validation.fe.calculix import run_calculix
from tredgold.validation.fe.static import solve_static
from tredgold.validation.gears.checks import line_loads
from tredgold.validation.gears.response import Response, read_meshing

THREE_POSITIONS = {"analysis.position": "pitch", "analysis.positions": 3, "mesh.element": "hex20"}
FINER = {"mesh.size": 1.5, "mesh.contact_size": 2.5, "mesh.root_size": 2.5}
"""By how much the reference mesh divides each default size."""


@dataclass(frozen=True)
class Solved:
    analysis: PairAnalysis
    responses: Sequence[Response]
    unknowns: int


def solved(case: Case, layout: dict | None = None, calculix: bool = False) -> Solved:
    analysis = make_job(case).analysis(Context(layout=layout))
    model = analysis.model(analysis.mesh())
    if calculix:
        with tempfile.TemporaryDirectory() as folder:
            write_decks(model, Path(folder))
            solution = run_calculix(model, Path(folder), lambda _: None)
    else:
        solution = solve_static(model)
    responses = read_meshing(analysis.setup, model, analysis.setup.gear_set.lead, solution)
    return Solved(analysis, responses, model.mesh.nodes.size)


def compare(full: Solved, engagement: Engagement) -> None:
    """The line load is that on each fifth of each flank; its largest difference counts against the highest."""
    for response in full.responses:
        state = solve_position(engagement, response.position)
        roots = zip(response.roots.values(), state.roots, strict=True)
        stresses = ", ".join(f"{own.stress:.1f} MPa ({other.stress / own.stress - 1:+.1%})" for own, other in roots)
        loads, error = np.array(line_loads(response, state)), response.transmission_error
        off = max(loads[:, 1] - loads[:, 0], key=abs) / loads[:, 0].max()
        print(
            f"   shares {[round(response.share(tooth), 2) for tooth in response.teeth]}: roots {stresses}; "
            f"transmission error {error:.2f} µm ({state.transmission_error / error - 1:+.1%}); "
            f"line load {loads[:, 0].max():.0f} N/mm ({off:+.1%})"
        )


def against_fe() -> None:
    """`tredgold contact` at its defaults against the full model of both whole gears on a fine mesh."""
    for name, case in MODIFIED.items():
        m = case["gears"]["module"]
        fine = {"mesh.teeth": "all", "mesh.contact_size": m / 16, "mesh.root_size": m / 24}
        full = solved(parse_case(case, THREE_POSITIONS | fine))
        print(f"{name}, {full.unknowns:,} unknowns")
        compare(full, make_job(parse_case(case)).analysis().method.whole)


def against_calculix() -> None:
    """The spur pair's decks at the same three positions, each meshed as `tredgold run` meshes a worst position."""
    case = parse_case(MODIFIED["spur"])
    usual = make_job(case).analysis()
    for position in make_job(parse_case(case.given(), THREE_POSITIONS)).positions:
        placed = focused(extended(replace(usual.method.setup, positions=(position,))), usual.method.whole)
        sectors = usual.method.like(placed)
        full = solved(case, layout_of(with_lines(sectors)), calculix=True)
        print(f"roll angle {roll_angles(placed)[0]:.2f}°, {full.unknowns:,} unknowns")
        compare(full, sectors)


def _worst(responses: Sequence[Response], name: str) -> Response:
    return max(responses, key=lambda response: response.roots[name].stress)


def _errors(case: Case, changes: dict) -> tuple[np.ndarray, str]:
    """(method, gear, estimated or true), and the meshes' sizes. Both methods are held against the full model in hex20,
    finer than the unchanged case's."""
    usual = make_job(parse_case(case.given(), changes)).analysis()
    model = usual.model(usual.mesh())
    results = usual.evaluate(model, solve_static(model)).results
    finer = {key: size / FINER[key] for key, size in mesh_sizes(make_job(case)).items()}
    fine = solved(parse_case(case.given(), changes | finer | {"mesh.element": "hex20"}), usual.layout())
    found = np.zeros((2, 2, 2))
    for gear, name in enumerate(results.root_stress):
        worst = _worst(fine.responses, name)
        true, rolled = worst.roots[name].stress, solve_position(usual.before_solving(), worst.position).roots[gear]
        found[0, gear] = results.error.root_stress[name], results.root_stress_worst[name] / true - 1
        found[1, gear] = usual.study.results.error.root_stress[name], rolled.stress / true - 1
    return found, f"{model.mesh.nodes.size:,} and {fine.unknowns:,} unknowns"


def error_estimates(seed: int = 2026, count: int = 20, kinds: tuple = KINDS, changes: dict | None = None) -> None:
    """On faces up to 8 modules wide, so that the finer mesh fits in memory."""
    every = []
    for kind, case in healthy_pairs(seed, count, kinds, widest=8):
        found, sizes = _errors(parse_case(case), changes or {})
        every.append(found)
        full, rolled = (", ".join(f"{true:+.2%} in {estimate:.2%}" for estimate, true in each) for each in found)
        print(f"{kind} {case['gears']['teeth']}, {sizes}: full model {full}; contact analysis {rolled}")
    # At a given position, the contact analysis's estimate is not that of the stress that is compared.
    methods = ("full model",) if changes else ("full model", "contact analysis")
    for name, found in zip(methods, np.swapaxes(every, 0, 1), strict=False):
        estimate, true = found[..., 0], np.abs(found[..., 1])
        print(
            f"{name}: both gears covered in {(true <= estimate).all(axis=1).sum()} of {count} pairs; estimates "
            f"{estimate.min():.1%} to {estimate.max():.1%}, true errors up to {true.max():.1%}"
        )


def tetrahedra() -> None:
    """The error estimates in tet10, which is the default of bevel pairs at a given position. Only the full model's
    count here: the contact analysis estimates its error at the worst position."""
    error_estimates(2027, 8, ("bevel",), {"analysis.position": "hpstc"})


def healthy(seed: int = 1227, count: int = 40, kinds: tuple = KINDS) -> None:
    """`tredgold run` at its defaults."""
    confirmed, largest = 0, dict[str, float]()
    for kind, case in healthy_pairs(seed, count, kinds):
        with tempfile.TemporaryDirectory() as folder:
            result = run(parse_case(case), folder)
        confirmed += result.verdict["model"] == "confirmed"
        for check in result.checks:
            name = check.name.removeprefix("pinion ").removeprefix("wheel ")
            largest[name] = max(largest.get(name, 0), abs(check.deviation))
        failed = "".join(f"; {check.name} {check.deviation:+.1%}" for check in result.checks if not check.passed)
        errors = ", ".join(f"{each:.1%}" for each in result.fe["error"]["root_stress"])
        print(f"{kind} {case['gears']['teeth']}: {result.verdict['model']}{failed}; errors {errors}; {result.timings}")
    print(f"{confirmed} of {count} confirmed; at most", ", ".join(f"{name} {off:.1%}" for name, off in largest.items()))


def spiral() -> None:
    """Random spiral and Zerol bevel pairs at the defaults."""
    healthy(2028, 16, ("spiral",))


def spiral_against_calculix() -> None:
    """The spiral bevel example's own deck, at the position that it holds."""
    case = load_case(EXAMPLES / "spiral_bevel.toml")
    own = solved(case)
    ours, theirs = own.responses[-1], solved(case, own.analysis.layout(), calculix=True).responses[-1]
    for name, root in ours.roots.items():
        print(f"{name}: {root.stress:.1f} MPa; CalculiX {theirs.roots[name].stress:.1f}")
    print(f"transmission error: {ours.transmission_error:.2f} µm; CalculiX {theirs.transmission_error:.2f}")


if __name__ == "__main__":
    sys.stdout.reconfigure(line_buffering=True)
    studies = {each.__name__: each for each in (against_fe, against_calculix, error_estimates, tetrahedra, healthy)}
    studies |= {each.__name__: each for each in (spiral, spiral_against_calculix)}
    for name in sys.argv[1:] or studies:
        studies[name]()
