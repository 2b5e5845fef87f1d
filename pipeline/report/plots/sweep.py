"""The overview of a sweep."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from tredgold.pipeline.results.symbols import describe

from . import Plot, panels

Rows = Sequence[Mapping[str, object]]
_MOST_CURVES = 10


def sweep_plot(kind: str, keys: Sequence[str], columns: Sequence[str], rows: Rows) -> Plot:
    """Each column against the numerical key with the most values; the other keys make the curves."""
    numerical = [
        key for key in keys if all(isinstance(row.get(key), int | float) for row in rows if row["status"] != "invalid")
    ]
    x = max(numerical, key=lambda key: len({str(row.get(key)) for row in rows}), default="case")
    figure, panel = panels(*[(x, _label(kind, column)) for column in columns] or [(x, "no case gave a result")])
    for axes, column in zip(panel, columns, strict=False):
        mate = _mate(column, rows)
        curves, mates = _curves(keys, x, column, rows), _curves(keys, x, mate, rows) if mate else {}
        as_dots = len(curves) > _MOST_CURVES
        if mates:
            axes.set_ylabel(f"{axes.get_ylabel()}\n{'grey' if as_dots else 'dashed'}: _2")
        if as_dots:
            for each, colour in ((curves, "C0"), (mates, "grey")):
                if dots := [point for curve in each.values() for point in curve]:
                    axes.plot(*zip(*dots, strict=True), ".", ms=3, color=colour)
            continue
        for label, points in curves.items():
            (line,) = axes.plot(*zip(*sorted(points), strict=True), ".-", label=label.replace("$", r"\$"))
            if label in mates:
                axes.plot(*zip(*sorted(mates[label]), strict=True), ".--", color=line.get_color())
        if len(curves) > 1 and axes is panel[0]:
            axes.legend(fontsize=7)
    return Plot("Sweep", "", figure)


def _mate(column: str, rows: Rows) -> str | None:
    """The second part's column, if this is the first of exactly two."""
    stem = column.removesuffix("_1")
    second, third = (any(row.get(f"{stem}_{number}") is not None for row in rows) for number in (2, 3))
    return f"{stem}_2" if second and not third else None


def _label(kind: str, column: str) -> str:
    unit = describe(kind, re.sub(r"_\d+$", "", column))[0]
    return column + f" ({unit})" * bool(unit)


def _curves(keys: Sequence[str], x: str, column: str, rows: Rows) -> dict[str, list[tuple[object, object]]]:
    curves = defaultdict(list)
    for row in rows:
        if row.get(column) is not None:
            others = (f"{key.rpartition('.')[2]} = {row.get(key)}"[:40] for key in keys if key != x and x != "case")
            curves[", ".join(others)].append((row[x], row[column]))
    return curves
