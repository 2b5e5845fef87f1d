"""What a gear's drawing states beyond its dimensions: the grade with its tolerances, and the limits of thickness."""

import math
from typing import Any

from tredgold.geometry.gears.bevel_dimensions import cones
from tredgold.geometry.gears.inspection import chord, span_and_balls, thickness
from tredgold.geometry.gears.meshing import Meshing, Partner
from tredgold.pipeline.case.kinds.gears import GearCase
from tredgold.pipeline.results.record import flat
from tredgold.validation.analytic import accuracy
from tredgold.validation.analytic.accuracy import FlankTolerances
from tredgold.validation.analytic.rating.rated import USUAL_GRADE
from tredgold.validation.analytic.rating.tolerances import ISO_1328_1995
from tredgold.validation.analytic.standards import STANDARDS

_BEVEL_ACCURACY = "ISO 17485"


def manufacturing_data(case: GearCase, meshing: Meshing, backlash: float) -> dict[str, Any]:
    """As `manufacturing` in the result."""
    grades = case.rating.accuracy_grade or (USUAL_GRADE, USUAL_GRADE)
    tolerances = case.gears.thickness_tolerance or (None, None)
    own = [_of_one(case, *each) for each in zip(meshing.partners, grades, tolerances, strict=True)]
    data: dict[str, Any] = {symbol: [gear[symbol] for gear in own] for symbol in own[0]}
    loosest = backlash + sum(data["T_sn"]) * math.cos(meshing.back_path.side.rack.pressure_angle)
    return data | {"backlash_min": backlash, "backlash_max": loosest, "notes": _notes(case, data, backlash)}


def _of_one(case: GearCase, partner: Partner, grade: int, tolerance: float | None) -> dict[str, Any]:
    gear, design = partner.gear, partner.gear.design
    d = design.teeth * design.module / math.cos(gear.drive.helix_angle)
    limits = thickness(gear, tolerance or accuracy.usual_thickness_tolerance(grade, d))
    standard, flanks = _bevel_flanks(partner, grade) if gear.drive.on_cone else _flanks(case, partner, grade, d)
    measured = chord(gear, limits) if gear.drive.on_cone else span_and_balls(gear, limits.T_sn)
    hand = None if not design.helix_angle else "right" if design.helix_angle > 0 else "left"
    beta = None if gear.drive.on_cone else abs(design.helix_angle)
    general = {"beta": beta, "hand": hand, "mate_teeth": partner.mate.gear.teeth}
    graded = {"accuracy_standard": standard, "accuracy_grade": grade} | flanks._asdict()
    return general | graded | flat(limits) | flat(measured)


def _flanks(case: GearCase, partner: Partner, grade: int, d: float) -> tuple[str, FlankTolerances]:
    """The standard forbids its formulas outside its range."""
    design, edition = partner.gear.design, STANDARDS[case.rating.standard].drawn_to
    older = edition is ISO_1328_1995
    formulas = accuracy.iso_1328_1995 if older else accuracy.iso_1328_2013
    sizes = grade, design.module, d, design.face_width
    ranges = edition.grade, edition.module, edition.diameter, edition.width
    covered = all(low <= size <= high for size, (low, high) in zip(sizes, ranges, strict=True))
    covered &= older or (design.teeth <= 1000 and abs(design.helix_angle) <= 45)
    return edition.name, formulas(*sizes) if covered else FlankTolerances()


def _bevel_flanks(partner: Partner, grade: int) -> tuple[str, FlankTolerances]:
    own, mate = cones(partner.gear), cones(partner.mate.gear)
    d_T = own.d_m + (own.h_a - mate.h_a) * own.R_m / own.R_e * math.cos(math.radians(own.delta))
    covered = 2 <= grade <= 11 and 1 <= own.m_m <= 50 and 5 <= d_T <= 2500 and partner.gear.teeth <= 400
    return _BEVEL_ACCURACY, accuracy.iso_17485(grade, own.m_m, d_T) if covered else FlankTolerances()


def _notes(case: GearCase, data: dict[str, Any], backlash: float) -> list[str]:
    standard, notes = data["accuracy_standard"][0], []
    if backlash < 1e-6:
        notes.append("At the upper limits there is no backlash. Give gears.backlash before the gears are made.")
    if None in data["f_pT"]:
        notes.append(f"{standard} gives no tolerances for this grade or size; agree on them with the maker.")
    if standard == _BEVEL_ACCURACY:
        notes.append(f"The formulas of {standard} were not checked against its text.")
    if case.rating.standard.startswith("DIN") and case.load.torque:
        notes.append(f"The rating by {case.rating.standard} takes the grade as DIN's, whose tolerances differ.")
    return notes
