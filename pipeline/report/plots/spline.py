"""A spline's plots for the report."""

from tredgold.geometry.spline import Spline
from tredgold.pipeline.results.result import Result

from . import BLUE, GREEN, GREY, ORANGE, Plot, panels
from .teeth import fill_teeth


def spline_plots(joint: Spline, result: Result) -> list[Plot]:
    least, largest = joint.stroke
    sliding = [_stroke(joint, result)] if least < largest else []
    return [*sliding, _along(result), _profiles(joint)]


def _stroke(joint: Spline, result: Result) -> Plot:
    stroke = result.analytic["stroke"]
    name, label = ("safety", "Safety of the flank") if stroke["safety"] else ("pressure", "Flank pressure (MPa)")
    figure, (length, safety) = panels(("Extension (mm)", "Engaged length (mm)"), ("Extension (mm)", label))
    for axes, values in ((length, stroke["engaged_length"]), (safety, stroke[name])):
        axes.plot(
            stroke["extension"],
            values,
            "o-",
            color=BLUE,
            markevery=[stroke["extension"].index(joint.extension)],
        )
    if stroke["safety"]:
        safety.axhline(1, color="#b3261e", linewidth=1, label="1")
        safety.axhline(result.case["rating"]["target_safety"], color=GREEN, linestyle="--", linewidth=1, label="target")
        for low, high in result.analytic["unsafe_extensions"]:
            safety.axvspan(low, high, color="#b3261e", alpha=0.12)
        safety.legend()
    return Plot(
        "Safety over the stroke",
        "The dot is the working extension. Where the stroke is shaded, the safety is below 1.",
        figure,
    )


def _along(result: Result) -> Plot:
    along = result.fe["pressure_along"]
    figure, (axes,) = panels(("From the hub's held end (mm)", "Flank pressure (MPa)"))
    axes.plot(along["position"], along["pressure"], color=BLUE, label="FE")
    axes.plot(along["position"], along["shear_lag"], "--", color=GREEN, label="shear-lag model")
    axes.axhline(result.fe["mean_pressure"], color=GREY, linewidth=1, label="mean")
    axes.set_ylim(0, 1.5 * result.fe["contact_pressure"])
    axes.legend(loc="upper center")
    return Plot(
        "Pressure along the length",
        "The mean over the flank's height. The parts twist, so the ends carry the most; at the very edge the "
        "pressure is singular.",
        figure,
    )


def _profiles(joint: Spline) -> Plot:
    figure, (axes,) = panels(("mm", "mm"))
    fill_teeth(axes, joint.shaft, 0, 0, BLUE)
    fill_teeth(axes, joint.hub, joint.hub_angle, 0, ORANGE)
    m, middle = joint.size.m, (joint.size.d_a1 + joint.size.d_a2) / 4
    axes.set(xlim=(-5 * m, 5 * m), ylim=(middle - 1.8 * m, middle + 1.2 * m), aspect="equal")
    return Plot("Tooth profiles", "The shaft (below) in the hub.", figure)
