"""The verdict in words, as the terminal and the report both give it."""

from dataclasses import dataclass

from .result import Result
from .symbols import shown

_BY_TORQUE = {
    "torque": "Torque (N·m)",
    "root_stress": "Root stress (MPa)",
    "pressure": "Pressure (MPa)",
    "K_Hbeta": "K_Hbeta",
    "transmission_error_range": "Transmission error, peak to peak (µm)",
    "edge_contact": "Edge contact",
}


@dataclass(frozen=True)
class Answers:
    design: str
    model: str


def answers(result: Result) -> Answers:
    return Answers(_design(result), _model(result))


def _design(result: Result) -> str:
    verdict = result.verdict
    if verdict["design"] == "unknown":
        cause = "a strength limit is missing" if verdict["safeties"] else "the case has no load to hold"
        return f"Unknown: {cause}."
    ways = {"by_standard": "by the standard", "by_fe": "with the FE stresses"}
    holds, fails = (" and ".join(ways[way] for way in ways if verdict[way] == each) for each in ("holds", "fails"))
    if not fails:
        return f"Yes, {holds}."
    return f"No: it fails {fails}" + (f", though it holds {holds}." if holds else ".")


def _model(result: Result) -> str:
    failed = [check.name for check in result.checks if not check.passed]
    if not failed:
        return f"Confirmed: all {len(result.checks)} checks passed."
    return (
        f"Doubtful: {len(failed)} of {len(result.checks)} checks failed ({'; '.join(failed)}). Find out why before "
        "using these numbers."
    )


def torque_table(result: Result) -> list[list[str]]:
    """The header and a row for each of `analysis.torques`; empty without those."""
    rows = [[shown(each[key]) for key in _BY_TORQUE] for each in result.contact.get("by_torque", ())]
    return [list(_BY_TORQUE.values()), *rows] if rows else []
