"""The dimensions of a meshing of straight bevel gears: mm and degrees.

Index e is the heel, m mid-face, and v Tredgold's virtual gear at mid-face.
"""

import math

from tredgold.geometry.blank import ConeBlank
from tredgold.geometry.frozen import frozen

from .cut_gear import CutGear
from .meshing import Meshing
from .per_gear import Common, PerGear


@frozen
class Cones:
    delta: float
    R_e: Common[float]
    R_m: Common[float]
    m_m: Common[float]
    d_e: float
    d_m: float
    x: float
    h_a: float
    h_f: float
    theta_a: float
    theta_f: float
    delta_a: float
    delta_f: float
    d_ae: float
    d_fe: float
    apex_to_crown: float
    s_a: float


@frozen
class VirtualGear:
    z_v: float
    u_v: Common[float]
    d_v: float
    d_va: float
    d_vb: float
    eps_alpha: Common[float]
    undercut: bool
    x_min: float


@frozen
class BevelDimensions:
    u: float
    cones: PerGear[Cones]
    backlash: float
    virtual: PerGear[VirtualGear]


def bevel_dimensions(meshing: Meshing) -> BevelDimensions:
    back = meshing.back_path
    return BevelDimensions(
        u=meshing.ratio,
        cones=meshing.each(lambda partner: cones(partner.gear)),
        backlash=2 * (back.side.thinning + back.mate.thinning) * math.cos(back.side.rack.pressure_angle) + 0.0,
        virtual=meshing.each(lambda partner: _virtual_gear(partner.gear, meshing)),
    )


def cones(gear: CutGear) -> Cones:
    side, m, blank = gear.drive, gear.design.module, gear.blank
    assert isinstance(blank, ConeBlank)
    delta, R_e, mid = blank.pitch_angle, blank.cone_distance, float(blank.scale(0.5))
    h_a, h_f = side.tip_radius - side.pitch_radius, side.pitch_radius - side.root_radius
    theta_a, theta_f = math.degrees(math.atan(h_a / R_e)), math.degrees(math.atan(h_f / R_e))
    return Cones(
        delta=math.degrees(delta),
        R_e=R_e,
        R_m=R_e * mid,
        m_m=m * mid,
        d_e=m * gear.teeth,
        d_m=m * gear.teeth * mid,
        x=side.shift / m,
        h_a=h_a,
        h_f=h_f,
        theta_a=theta_a,
        theta_f=theta_f,
        delta_a=math.degrees(delta) + theta_a,
        delta_f=math.degrees(delta) - theta_f,
        d_ae=2 * side.tip_radius * math.cos(delta),
        d_fe=2 * side.root_radius * math.cos(delta),
        apex_to_crown=R_e * math.cos(delta) - h_a * math.sin(delta),
        s_a=gear.tooth.tip_thickness,
    )


def _virtual_gear(gear: CutGear, meshing: Meshing) -> VirtualGear:
    side, path, mid = gear.side(meshing.flank), meshing.path, float(gear.blank.scale(0.5))
    return VirtualGear(
        z_v=gear.virtual_teeth(meshing.flank),
        u_v=path.mate.pitch_radius / path.side.pitch_radius,
        d_v=2 * mid * side.pitch_radius,
        d_va=2 * mid * side.tip_radius,
        d_vb=2 * mid * side.base_radius,
        eps_alpha=path.contact_ratio,
        undercut=gear.drive.undercut or gear.coast.undercut,
        x_min=max(gear.curing_shift(gear.drive), gear.curing_shift(gear.coast)),
    )
