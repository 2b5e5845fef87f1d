"""The FE model against the formulas, under the formulas' own assumptions: one pair of straight teeth, evenly loaded."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from tredgold.geometry.gears.mating import has_thin_rim
from tredgold.geometry.gears.meshing import Partner
from tredgold.geometry.gears.mounting import ALIGNED
from tredgold.validation.analytic.face_load import FaceLoad
from tredgold.validation.analytic.hertz import contact_modulus, curvature_radius, nominal_line_load, peak_pressure
from tredgold.validation.analytic.root_form import RootForm, root_form, virtual_sides
from tredgold.validation.checks import FORMULA_TOLERANCE, HERTZ_TOLERANCE, Check, compare
from tredgold.validation.contact.engagement import Engagement
from tredgold.validation.contact.position import solve_position
from tredgold.validation.contact.roots import under_an_even_load
from tredgold.validation.verdict import Finding, stress_finding

from .results import GearResults

_MOST_SHIFT, _MOST_TEETH, _FEWEST_BEVEL_TEETH = 0.25, 60, 16
"""docs/verdict.md says how far the formula is off beyond these."""


@dataclass(frozen=True)
class EvenLoad:
    """One gear's root stress with all the load on one tooth, at its outer point of single contact."""

    gear: str
    fe: float
    formula: float
    rough_because: str | None
    """Why the formula is no measure for the model here."""


def _rough_because(partner: Partner, form: RootForm) -> str | None:
    gear = partner.gear
    reasons = {
        "Y_S was fitted to external teeth": gear.is_internal,
        "Y_S was fitted to teeth of 20°": gear.design.angle_of(partner.flank) != 20,
        "Y_F and Y_S were made for symmetric teeth": not gear.symmetric,
        "Y_S was fitted to notch parameters from 1 to 8": not 1 <= form.q_s < 8,
        "Y_F leaves out the radial force, which a large shift or many teeth make count": (
            abs(gear.design.x) > _MOST_SHIFT or gear.virtual_teeth(partner.flank) > _MOST_TEETH
        ),
        "Y_S was not fitted to undercut teeth": partner.path.side.undercut,
        "Y_S was fitted to loads high on the flank, and this contact ratio puts the load low": (
            partner.path.contact_ratio >= 2
        ),
        "Y_F and Y_S know no rim, web or hole": bool(gear.core and (gear.core.web_thickness or has_thin_rim(gear))),
        "the rigid bore lies close under the teeth": has_thin_rim(gear),
        "the section at mid-face stands only roughly for teeth that taper otherwise than their pitch": bool(gear.warp),
        "the back cone stands only roughly for a bevel gear of so few teeth": (
            partner.path.side.on_cone and gear.teeth < _FEWEST_BEVEL_TEETH
        ),
    }
    return next((reason for reason, applies in reasons.items() if applies), None)


def even_loads(engagement: Engagement) -> list[EvenLoad]:
    """F_t / (b m) · Y_F Y_S, and the model's mean across the face. Helical and curved teeth have no such load case."""
    meshing, found = engagement.meshing, list[EvenLoad]()
    if not meshing.has_spur_teeth:
        return found
    line_load = nominal_line_load(meshing, engagement.torque)
    for partner, surface, compliance in zip(meshing.partners, engagement.surfaces, engagement.compliances, strict=True):
        path, tooth = partner.path, engagement.middle_tooth(partner)
        radius, module = path.radius(path.hpstc), meshing.module * float(partner.gear.blank.scale(0.5))
        form = root_form(virtual_sides(partner), radius)
        formula = line_load * math.cos(path.side.rack.pressure_angle) / module * form.Y_F * form.Y_S
        fe = under_an_even_load(surface, compliance, tooth, radius, line_load)
        found.append(EvenLoad(partner.name, fe, formula, _rough_because(partner, form)))
    return found


def formula_checks(engagement: Engagement, loads: list[EvenLoad]) -> Iterator[Check]:
    basis = "one tooth under an even load at its outer point of single contact: the mean across the face, and Y_F · Y_S"
    for load in loads:
        if not load.rough_because:
            yield compare(f"{load.gear} root stress", load.fe, load.formula, FORMULA_TOLERANCE, "MPa", basis)
    if engagement.meshing.has_spur_teeth:
        yield from _hertz(engagement)


def segment_checks(results: GearResults, segment: FaceLoad) -> Iterator[Check]:
    """Of a full model with a single pair, as the segment model has."""
    basis = "against the segment model"
    yield compare("K_Fbeta", results.K_Fbeta, segment.K_Fbeta, FORMULA_TOLERANCE, "", basis)
    yield compare("K_Hbeta", results.K_Hbeta, segment.K_Hbeta, FORMULA_TOLERANCE, "", basis)


def formula_findings(loads: list[EvenLoad]) -> Iterator[Finding]:
    for load in loads:
        if load.rough_because:
            name = f"{load.gear}'s root stress under an even load"
            yield stress_finding(name, load.fe, load.formula, "MPa", "Y_F · Y_S", load.rough_because)


def _hertz(engagement: Engagement) -> Iterator[Check]:
    """One unmodified, aligned pair in the middle of the path. The square of the pressure follows the line load, so
    its mean across the face is that of an even load. A band that comes near an edge is not Hertz's case."""
    meshing, position = engagement.meshing, (engagement.meshing.path.start + engagement.meshing.path.end) / 2
    aligned = engagement.alone.with_meshing(replace(meshing, misalignment=0.0, mounting=ALIGNED))
    of_the_set = aligned.setup.gear_set.position_for(aligned.meshing, position)
    setup = replace(aligned.setup, positions=(of_the_set,), single_pair=True)
    driver, driven = (surface.unmodified() for surface in engagement.surfaces)
    plain = replace(aligned, setup=setup, surfaces=(driver, driven), shafts=None)
    state = solve_position(plain, position)
    if not state.on_edge.any():
        found = math.sqrt(np.diff(state.slices)[state.slice] @ state.pressure**2 / meshing.toothed_width)
        load, radius = nominal_line_load(meshing, engagement.torque), curvature_radius(meshing, position)
        expected = float(peak_pressure(load, radius, contact_modulus(meshing)))
        basis = "one unmodified pair in the middle of the path: the resolved peak, as a mean across the face, and Hertz"
        yield compare("contact pressure", found, expected, HERTZ_TOLERANCE, "MPa", basis)
