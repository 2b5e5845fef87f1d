"""The overview of a sweep, read back from its pixels."""

import numpy as np
import pytest
from PIL import Image

from tredgold.pipeline.report.chart import Panel, Series, save_chart, scale_for
from tredgold.pipeline.report.sweep import save_overview

pytestmark = pytest.mark.quick


def pixels_of(path, colour):
    """Their x and y."""
    return np.nonzero((np.asarray(Image.open(path)) == colour).all(axis=-1))[::-1]


@pytest.mark.parametrize(
    "values",
    [[2, 5], [0, 0], [7.5, 7.5], [-3e-9, 4e-9], [1.0001, 1.0004], [1e11, 3e12], [-40, -10], [1, 1 + 1e-15], [True]],
)
def test_ticks_are_distinct_and_say_their_value(values):
    scale = scale_for(values, 100)
    ticks = scale.ticks()
    assert 2 <= len({text for _, text in ticks}) == len(ticks) <= 8
    assert all(float(text) == pytest.approx(value, rel=1e-9, abs=1e-30) for value, text in ticks)
    assert all(0 < scale.place(value) < 100 for value in values)


def test_points_lie_in_proportion_and_higher_values_higher(tmp_path):
    dots = {"#ff0000": (10, -1), "#00ff00": (20, 2), "#0000ff": (50, 3)}
    series = [Series([point], colour, joined=False) for colour, point in dots.items()]
    save_chart([Panel("x", "y", series)], [], tmp_path / "chart.png")
    red, green, blue = (np.mean(pixels_of(tmp_path / "chart.png", colour), axis=1) for colour in 255 * np.eye(3))
    assert (green - red) / (blue - red) == pytest.approx([0.25, 0.75], abs=0.01)
    assert blue[0] > red[0] and blue[1] < red[1]


def test_a_dashed_line_has_half_the_ink(tmp_path):
    points = [(x, 0) for x in (0, 0.37, 1)]
    series = [Series(points, "#ff0000"), Series([(x, 1) for x, _ in points], "#0000ff", dashed=True)]
    save_chart([Panel("x", "y", series)], [], tmp_path / "chart.png")
    solid, dashed = (len(set(pixels_of(tmp_path / "chart.png", each)[0])) for each in ((255, 0, 0), (0, 0, 255)))
    assert dashed / solid == pytest.approx(0.5, abs=0.08)


@pytest.mark.parametrize("cell", ["abc", float("nan"), float("inf"), None])
def test_an_invalid_case_is_left_out(tmp_path, cell):
    rows = [{"case": n, "status": "ok", "gears.module": n, "geometry.a": 2.0 * n} for n in (1, 2)]
    invalid = {"case": 3, "status": "invalid", "gears.module": cell}
    for name, shown in (("valid.png", rows), ("all.png", [*rows, invalid])):
        save_overview("cylindrical", ["gears.module"], ["geometry.a"], shown, tmp_path / name)
    assert (tmp_path / "valid.png").read_bytes() == (tmp_path / "all.png").read_bytes()
