"""Spur and helical pairs, symmetric or not."""

from tredgold.geometry.errors import InputError
from tredgold.geometry.gears.cylindrical import cylindrical_mates
from tredgold.geometry.gears.cylindrical_dimensions import cylindrical_dimensions, span_warnings
from tredgold.geometry.gears.mating import meshing_warnings
from tredgold.pipeline.case.kinds.cylindrical import CylindricalCase

from .gears.job import CONTACT_HEADLINE, GearJob, gear_job
from .gears.pair import designs, pair_set
from .job import Family, keys


def _refuse_what_no_plane_shows(case: CylindricalCase) -> None:
    across = {
        "gears.helix_angle": case.gears.helix_angle,
        "gears.crowning": any(case.gears.crowning),
        "load.misalignment": case.load.misalignment,
        "a gears.face_width that differs between the gears": len(set(case.gears.face_width)) > 1,
    }
    if found := [name for name, value in across.items() if value]:
        raise InputError(
            f'analysis.model = "plane-strain" cannot show {" or ".join(found)}; use "solid", or remove that'
        )


def _job(case: CylindricalCase) -> GearJob:
    if case.analysis.model == "plane-strain":
        _refuse_what_no_plane_shows(case)
    mates = cylindrical_mates(designs(case), case.gears.center_distance, case.gears.backlash)
    gear_set = pair_set(case, mates)
    meshing = gear_set.lead
    size = cylindrical_dimensions(meshing)
    spans = [text for gear in meshing.gears for text in span_warnings(gear, size.span[gear.name])]
    return gear_job(case, gear_set, size, "hex20", (*mates.warnings, *meshing_warnings(meshing)), spans)


FAMILY = Family(
    _job,
    (
        *keys("geometry", "a x d_a d_f s_anE W_k M_dK backlash eps_alpha eps_beta"),
        *keys("analytic", "F_t sigma_F0 sigma_H0 K_v K_Hbeta sigma_F sigma_H S_F S_H"),
        *keys("analytic.segment", "K_Hbeta K_Fbeta N_F"),
        *CONTACT_HEADLINE,
        *keys("fe", "root_stress root_stress_worst error.root_stress contact_pressure K_Hbeta K_Fbeta"),
        *keys("fe", "cycle.transmission_error_range"),
    ),
)
