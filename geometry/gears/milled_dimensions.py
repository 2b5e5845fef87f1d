"""The further dimensions of milled bevel gears, by ISO 23509's symbols: mm and degrees.

Index i is the toe, m mid-face, and e the heel.
"""

import math

from tredgold.geometry.frozen import frozen
from tredgold.geometry.numerics import Two
from tredgold.geometry.tapered_blank import TaperedBlank

from .cut_gear import CutGear
from .meshing import Meshing, Partner
from .milled_limits import top_lands
from .per_gear import Common, PerGear


@frozen
class Taper:
    R_i: Common[float]
    d_i: float
    h_am: float
    h_fm: float
    h_ai: float
    h_fi: float
    clearance: float
    d_ai: float
    d_fi: float
    t_xi: float
    t_zF: float
    t_zR: float


@frozen
class MeanThickness:
    x_sm: float
    s_mn: float
    s_mt: float
    s_mnc: float
    h_amc: float


@frozen
class TopLands:
    s_ani: float
    s_anm: float
    s_ane: float


@frozen
class MilledDimensions:
    m_mn: float
    beta_i: float
    beta_m: float
    beta_e: float
    r_c0: float | None
    taper: PerGear[Taper]
    thickness: PerGear[MeanThickness]
    top_lands: PerGear[TopLands]
    eps_beta: float
    eps_gamma: float


def milled_dimensions(meshing: Meshing) -> MilledDimensions:
    gear, warp = meshing.driver.gear, meshing.driver.gear.warp
    assert warp
    beta_i, beta_e = (math.degrees(warp.spiral_angle(R)) for R in warp.drive.milled.ends)
    smaller = min(meshing.gears, key=lambda each: each.teeth)
    return MilledDimensions(
        m_mn=meshing.module * gear.blank.scale(0.5),
        beta_i=beta_i,
        beta_m=abs(gear.design.helix_angle),
        beta_e=beta_e,
        r_c0=round(warp.cutter_radius, 9) if warp.concave else None,
        taper=meshing.each(lambda partner: _taper(partner, smaller)),
        thickness=meshing.each(lambda partner: mean_thickness(partner.gear)),
        top_lands=meshing.each(lambda partner: _top_lands(partner.gear)),
        eps_beta=meshing.overlap_ratio,
        eps_gamma=meshing.overlap_ratio + meshing.path.contact_ratio,
    )


def _blanks(partner: Partner) -> Two[TaperedBlank]:
    blank, mate = partner.gear.blank, partner.mate.gear.blank
    assert isinstance(blank, TaperedBlank) and isinstance(mate, TaperedBlank)
    return blank, mate


def _clearance(tips: TaperedBlank, roots: TaperedBlank) -> float:
    return (sum(roots.dedenda) - sum(tips.addenda)) / 2


def _cone(blank: TaperedBlank, toe: float, heel: float) -> Two[float]:
    """Of the cone through two heights: how far it passes over the crossing point, and the sine of its angle."""
    theta, R_i = math.atan((heel - toe) / blank.width), blank.cone_distance - blank.width
    return toe * math.cos(theta) - R_i * math.sin(theta), math.sin(blank.pitch_angle + theta)


def _apexes(blank: TaperedBlank, mate: TaperedBlank, is_pinion: bool) -> Two[float]:
    """Of the tip cone and the root cone, beyond the crossing point. ISO 23509 sets the pinion's off from the wheel's
    cones by the clearance, and takes that square to them, although its depths are square to the pitch cone."""
    (tip, sin_a), (root, sin_f) = _cone(blank, *blank.addenda), _cone(blank, -blank.dedenda[0], -blank.dedenda[1])
    if is_pinion:
        tip = _cone(mate, *mate.dedenda)[0] - _clearance(blank, mate)
        root = -_cone(mate, *mate.addenda)[0] - _clearance(mate, blank)
    return tip / sin_a, round(root / sin_f, 12) + 0.0


def _taper(partner: Partner, pinion: CutGear) -> Taper:
    blank, mate = _blanks(partner)
    R_i, cos, sin = blank.cone_distance - blank.width, math.cos(blank.pitch_angle), math.sin(blank.pitch_angle)
    (h_ai, h_ae), (h_fi, h_fe) = blank.addenda, blank.dedenda
    t_zF, t_zR = _apexes(blank, mate, partner.gear is pinion)
    return Taper(
        R_i=R_i,
        d_i=2 * R_i * sin,
        h_am=(h_ai + h_ae) / 2,
        h_fm=(h_fi + h_fe) / 2,
        h_ai=h_ai,
        h_fi=h_fi,
        clearance=_clearance(blank, mate),
        d_ai=2 * (R_i * sin + h_ai * cos),
        d_fi=2 * (R_i * sin - h_fi * cos),
        t_xi=R_i * cos - h_ai * sin,
        t_zF=t_zF,
        t_zR=t_zR,
    )


def mean_thickness(gear: CutGear, thinner: float = 0.0) -> MeanThickness:
    """Normal, at mid-face. The chord is that of the virtual spur gear, d_mn = d_m / (cos²β_b cos δ)."""
    design, side, mid = gear.design, gear.drive, gear.blank.scale(0.5)
    s_mn = (design.nominal_thickness + design.allowance) * mid - thinner
    d_mn = 2 * side.pitch_radius * mid / math.cos(side.base_helix_angle) ** 2
    sagitta = d_mn / 2 / gear.blank.azimuth_scale * (1 - math.cos(s_mn / d_mn))
    return MeanThickness(
        x_sm=-design.thinning / design.module + 0.0,
        s_mn=s_mn,
        s_mt=s_mn / math.cos(side.helix_angle),
        s_mnc=d_mn * math.sin(s_mn / d_mn),
        h_amc=(side.tip_radius - side.pitch_radius) * mid + sagitta,
    )


def _top_lands(gear: CutGear) -> TopLands:
    assert gear.warp
    widths = top_lands(gear.warp.drive.milled, gear.warp.coast.milled)
    return TopLands(*widths[[0, len(widths) // 2, -1]].tolist())
