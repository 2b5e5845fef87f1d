"""A toothed part as a DXF drawing: its profile, and beside that its data table."""

from collections.abc import Sequence
from pathlib import Path
from textwrap import wrap
from typing import Any

import numpy as np
from ezdxf.filemanagement import new
from ezdxf.units import MM

from .blank import ConeBlank
from .drawing import profile
from .gear import Gear
from .numerics import Array

Rows = Sequence[tuple[str, str, str]]
"""The name, the symbol and the value of each. The first is the title."""
_ROW, _LETTER = 2.0, 0.85
"""In text heights: a row's height, and the most that an average letter takes of its width."""
_LONGEST_CELL = 60
_POINTS = 72


def write_dxf(gear: Gear, rows: Rows, notes: Sequence[str], path: Path) -> None:
    """In mm. The profile is one closed polyline, whose chords stay within 1e-4 modules of the flank: at mid-face, or
    a bevel gear's at the heel as seen along the axis. Below a bevel gear lies its axial section."""
    drawing = new("R2010", units=MM)
    space, blank = drawing.modelspace(), gear.blank
    for layer in ("PROFILE", "BORE", "SECTION", "DATA"):
        drawing.layers.add(layer)
    drawing.styles.add("DATA", font="arial.ttf")
    points = _at_the_heel(gear) if isinstance(blank, ConeBlank) else profile(gear, range(gear.teeth), _POINTS)
    _outline(space, points, "PROFILE")
    for piece in _axial_section(gear, blank) if isinstance(blank, ConeBlank) else ():
        _outline(space, piece - [0, 1.15 * points.max()], "SECTION")
    if blank.bore:
        space.add_circle((0, 0), blank.bore / 2, dxfattribs={"layer": "BORE"})
    radius = max(float(points.max()), blank.bore / 2)
    _table(space, rows, notes, 1.2 * radius, radius)
    drawing.set_modelspace_vport(3 * radius, (radius, 0))
    drawing.saveas(path)


def _at_the_heel(gear: Gear) -> Array:
    r, theta = gear.outline_points(_POINTS)
    return gear.blank.place(r, theta + gear.tooth.pitch * np.arange(gear.teeth)[:, None], 1.0).reshape(-1, 3)[:, :2]


def _axial_section(gear: Gear, blank: ConeBlank) -> list[Array]:
    """Of the body and of a tooth, on both sides of the axis; the toe is at the top."""
    pieces = []
    for radii in ((gear.tooth.root_radius, *blank.levels), (gear.tooth.tip_radius, gear.tooth.root_radius)):
        corners = np.vstack([blank.place(np.array(radii), 0.0, 0.0), blank.place(np.array(radii[::-1]), 0.0, 1.0)])
        pieces.append(corners[:, ::2])
    top = min(piece[:, 1].min() for piece in pieces)
    return [(piece - [0, top]) * [side, -1] for piece in pieces for side in (1, -1)]


def _outline(space: Any, points: Array, layer: str) -> None:
    outline = space.add_lwpolyline([], close=True, dxfattribs={"layer": layer})
    # Appending one by one takes time that grows with the square of their number.
    outline.lwpoints.set(np.column_stack([points, np.zeros((len(points), 3))]))


def _table(space: Any, rows: Rows, notes: Sequence[str], left: float, top: float) -> None:
    """About as high as the profile."""
    cells = [(_plain(name), symbol.replace("_", ""), _plain(value)) for name, symbol, value in rows]
    height = float(f"{2 * top / _ROW / max(len(cells), 30):.2g}")
    widths = [height * (_LETTER * max(map(len, column)) + 2) for column in zip(*cells, strict=True)]
    borders, levels = left + np.cumsum([0, *widths]), top - _ROW * height * np.arange(len(cells) + 1)

    def write(text: str, x: float, y: float) -> None:
        attributes = {"layer": "DATA", "style": "DATA", "insert": (x + 0.6 * height, y - 1.5 * height)}
        space.add_text(text, height=height, dxfattribs=attributes)

    for row, y in zip(cells, levels, strict=False):
        for text, x in zip(row, borders, strict=False):
            if text:
                write(text, x, y)
    for y in levels:
        space.add_line((borders[0], y), (borders[-1], y), dxfattribs={"layer": "DATA"})
    for x in borders:
        space.add_line((x, levels[0 if x in borders[[0, -1]] else 1]), (x, levels[-1]), dxfattribs={"layer": "DATA"})
    lines = [line for note in notes for line in wrap(note, round(sum(widths) / height / _LETTER))]
    for number, line in enumerate(lines):
        write(line, left, levels[-1] - _ROW * height * number)


def _plain(text: str) -> str:
    """One short line without DXF's control codes, since a name may hold anything."""
    return "".join(c if c.isprintable() and c not in "%\\^" else " " for c in text[:_LONGEST_CELL])
