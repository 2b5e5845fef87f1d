"""Straight bevel pairs."""

from tredgold.geometry.gears.bevel import bevel_mates
from tredgold.geometry.gears.bevel_dimensions import bevel_dimensions
from tredgold.geometry.gears.mating import meshing_warnings
from tredgold.pipeline.case.kinds.bevel import BevelCase

from .gears.job import CONTACT_HEADLINE, GearJob, gear_job
from .gears.pair import designs, pair_set
from .job import Family, keys


def _job(case: BevelCase) -> GearJob:
    mates = bevel_mates(designs(case), case.gears.shaft_angle, case.gears.backlash)
    gear_set = pair_set(case, mates)
    warnings = *meshing_warnings(gear_set.lead), *mates.warnings
    return gear_job(case, gear_set, bevel_dimensions(gear_set.lead), "tet10", warnings)


FAMILY = Family(
    _job,
    (
        *keys("geometry", "delta R_e d_ae m_m z_v eps_alpha"),
        *keys("analytic", "F_mt sigma_F0 sigma_F0_full_width sigma_H0 sigma_F sigma_H S_F S_H"),
        *CONTACT_HEADLINE,
        *keys("fe", "root_stress root_stress_worst error.root_stress contact_pressure cycle.transmission_error_range"),
    ),
)
