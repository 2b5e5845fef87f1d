"""The unit and the meaning of each quantity in a result, from the table `templates/symbols.txt`."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

TEMPLATES = Path(__file__).parents[1] / "templates"
_ROWS = (
    line.split("|") for line in (TEMPLATES / "symbols.txt").read_text(encoding="utf-8").splitlines() if "|" in line
)
SYMBOLS = {symbol.strip(): (unit.strip(), meaning.strip()) for symbol, unit, meaning in _ROWS}
_NO_QUANTITIES = [
    "origin",
    "assumed",
    "pattern",
    "stroke",
    "mode_shapes",
    "pressure_along",
    "edge_length",
    "layout",
    "edges",
    "by_torque",
]
_CURVES = [f"contact.{name}" for name in ["roll_angle", "transmission_error", "mesh_stiffness", "pressure_over_cycle"]]


def describe(kind: str, dotted: str) -> tuple[str, str]:
    """The unit and meaning of a key such as "analytic.segment.K_Hbeta". The most specific entry wins."""
    parts = dotted.split(".")
    names = [f"{kind}:{parts[-1]}", *(".".join(parts[i:]) for i in range(len(parts)))]
    return next((SYMBOLS[name] for name in names if name in SYMBOLS), ("", ""))


def quantities(data: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    """The dotted keys and values of a part of a result, without its curves."""
    for name, value in data.items():
        if name in _NO_QUANTITIES or f"{prefix}.{name}" in _CURVES:
            continue
        if isinstance(value, dict):
            yield from quantities(value, f"{prefix}.{name}")
        elif (
            not isinstance(value, list)
            or name in ("frequencies", "transmission_error_harmonics")
            or (0 < len(value) <= 4 and not isinstance(value[0], list))
        ):
            yield f"{prefix}.{name}", value


def shown(value: Any) -> str:
    """A value as a table shows it."""
    if isinstance(value, list | tuple):
        return ", ".join(shown(item) for item in value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.3f}".rstrip("0").rstrip(".") if 10 <= abs(value) < 1e7 else f"{value:.4g}"
    return "–" if value is None else str(value)
