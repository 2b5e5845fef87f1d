"""The limits of a gear's tooth thickness, and of the measurements that check it. All are in mm.

The upper limit is the tooth as it is cut. The lower one is thinner by the thickness tolerance, in the normal section.
"""

import math
from functools import partial

from tredgold.geometry import measurement
from tredgold.geometry.blank import ConeBlank
from tredgold.geometry.frozen import frozen, replace

from .cut_gear import CutGear
from .cylindrical_dimensions import involute, over_balls, size_with_balls, span
from .milled_dimensions import mean_thickness


@frozen
class Thickness:
    A_sne: float
    T_sn: float
    s_n_max: float
    s_n_min: float
    """Along the reference circle; on straight bevel teeth at the heel, and on curved ones at mid-face."""


@frozen
class SpanAndBalls:
    """None where the anvils or the balls would miss the flanks, or the face is too narrow for the span."""

    k_span: int | None
    W_k_max: float | None
    W_k_min: float | None
    D_M: float
    M_dK_max: float | None
    M_dK_min: float | None


@frozen
class Chord:
    """Between the flanks on a bevel gear's outer pitch circle."""

    chord_max: float
    chord_min: float
    chord_height: float
    """From the tip, along the back cone."""


@frozen
class MeanChord:
    """Of curved bevel teeth: normal, at mid-face."""

    s_mnc_max: float
    s_mnc_min: float
    h_amc: float


def thickness(gear: CutGear, tolerance: float) -> Thickness:
    design, scale = gear.design, gear.blank.scale(0.5) if gear.is_curved else 1
    largest = (design.nominal_thickness + design.allowance) * scale
    return Thickness(design.allowance * scale, tolerance, largest, largest - tolerance)


def span_and_balls(gear: CutGear, tolerance: float) -> SpanAndBalls:
    side, z, spanned, balls = gear.drive, gear.teeth, span(gear), over_balls(gear)
    turned, flanks = (
        tolerance / (2 * side.pitch_radius * math.cos(side.helix_angle)),
        map(partial(involute, gear), gear.sides),
    )
    drive, coast = (replace(each, base_angle=each.base_angle - turned) for each in flanks)
    k, W_k = spanned.k_span, spanned.W_k
    centre = measurement.ball_centre((drive, coast), z, balls.D_M, gear.is_internal)
    if W_k is None or W_k * math.sin(side.base_helix_angle) > gear.blank.band_width:
        k = W_k = None
    thinnest = size_with_balls(gear, centre, balls.D_M) if centre and balls.M_dK else None
    # A thinner tooth leaves a ring's gaps wider.
    spans = [W_k, None if k is None else measurement.span(drive, z, k)][:: side.sense]
    sizes = [thinnest and balls.M_dK, thinnest][:: side.sense]
    return SpanAndBalls(k, spans[0], spans[1], balls.D_M, sizes[0], sizes[1])


def chord(gear: CutGear, limits: Thickness) -> Chord | MeanChord:
    if gear.is_curved:
        largest_chord = mean_thickness(gear)
        return MeanChord(largest_chord.s_mnc, mean_thickness(gear, limits.T_sn).s_mnc, largest_chord.h_amc)
    assert isinstance(gear.blank, ConeBlank)
    d, addendum = gear.design.module * gear.teeth, gear.blank.height(gear.drive.tip_radius, 1.0)
    sagitta = d / 2 * (1 - math.cos(limits.s_n_max / d))
    largest, least = (d * math.sin(arc / d) for arc in (limits.s_n_max, limits.s_n_min))
    return Chord(largest, least, addendum + sagitta * math.cos(gear.blank.pitch_angle))
