"""One gear as it is cut, with its tip relief and its bore."""

import math

from tredgold.geometry.blank import Blank
from tredgold.geometry.errors import InputError
from tredgold.geometry.frozen import cached_property, frozen, replace
from tredgold.geometry.gear import Gear
from tredgold.geometry.numerics import Two, rounded
from tredgold.geometry.tooth import CutSide, Flank

from .cutting import POINTED, tooth_of
from .design import GearDesign


@frozen(kw_only=True)
class CutGear(Gear):
    """A bevel gear's sides are those of its virtual gear on the back cone."""

    design: GearDesign
    """Once the gear is `finished`, with the defaults filled in."""
    drive: CutSide
    coast: CutSide
    bore_given: bool

    def side(self, flank: Flank) -> CutSide:
        return self.drive if flank is Flank.DRIVE else self.coast

    @cached_property
    def symmetric(self) -> bool:
        return self.drive.rack == self.coast.rack

    def virtual_teeth(self, flank: Flank) -> float:
        """Of the virtual spur gear in the normal section: z / (cos²β_b cos β), or on the back cone z / cos δ."""
        side = self.side(flank)
        on_back_cone = self.teeth * self.blank.azimuth_scale
        return on_back_cone / math.cos(side.base_helix_angle) ** 2 / math.cos(side.helix_angle)

    def nominal(self, side: CutSide) -> CutSide:
        """One of its sides as it would be cut without the thickness allowance."""
        shift = self.design.x * self.design.module
        # The side itself, if it is nominal already, has its curves worked out.
        return side if side.shift == shift and not side.thinning else replace(side, shift=shift, thinning=0.0)

    def curing_shift(self, side: CutSide) -> float:
        """The smallest nominal profile shift coefficient that leaves one of its sides free of undercut."""
        return side.least_shift + self.design.x - side.shift / side.rack.module


def generated(design: GearDesign, sides: Two[CutSide], blank: Blank) -> CutGear:
    """The gear as the rack leaves it."""
    drive, coast = sides
    return CutGear(
        design.name,
        design.teeth,
        tooth_of(sides),
        blank,
        design.crowning,
        design=design,
        drive=drive,
        coast=coast,
        bore_given=design.bore is not None,
    )


def finished(gear: CutGear, usual_relief_length: float | None = None) -> CutGear:
    """A generated gear with its tips relieved and its bore cut. The usual length of a relief depends on the mate."""
    design, m = gear.design, gear.design.module
    length = design.tip_relief_length or usual_relief_length
    drive, coast = _relieved(gear, length)
    rack = replace(
        design.rack, root_radius=drive.rack.corner_radius / m, coast_root_radius=coast.rack.corner_radius / m
    )
    bore = _bore(gear)
    design = replace(
        design,
        coast_pressure_angle=design.coast_pressure_angle or design.pressure_angle,
        bore=bore,
        tip_relief_length=length,
        rack=rack,
    )
    tooth = tooth_of((drive, coast)) if design.tip_relief else gear.tooth
    gear = replace(gear.with_bore(bore), design=design, tooth=tooth, drive=drive, coast=coast)
    _refuse_pointed(gear)
    return gear


def _relieved(gear: CutGear, length: float | None) -> Two[CutSide]:
    relief, sides = gear.design.tip_relief, (gear.drive, gear.coast)
    if not relief:
        return sides
    if length is None:
        raise InputError(f"gears.tip_relief_length is missing; without a mate, the {gear.name}'s relief has no default")
    available = min(float(s.roll_length(s.tip_radius) - s.roll_length(s.form_radius)) for s in sides)
    if length > available:
        raise InputError(
            f"gears.tip_relief_length = {length:.3g} is longer than the {gear.name}'s involute; "
            f"at most {available:.3g} mm fit"
        )
    drive, coast = (replace(side, relief=relief, relief_length=length) for side in sides)
    return drive, drive if gear.symmetric else coast


def _bore(gear: CutGear) -> float:
    bore, largest = gear.design.bore, gear.blank.largest_bore
    if bore is None:
        return rounded(0.45 * largest)
    limit = largest - 0.5 * gear.design.module
    if bore > limit:
        raise InputError(
            f"gears.bore = {bore:g} cuts the {gear.name}'s roots, whose smallest diameter is "
            f"{largest:.2f} mm; keep the bore below {math.floor(limit * 10) / 10:g} mm"
        )
    return bore


def _refuse_pointed(gear: CutGear) -> None:
    """Crowning thins the tips most at the ends of the face, and a bevel gear's are thinnest at the toe."""
    tooth, toe = gear.tooth, float(gear.blank.scale(0))
    removed = gear.crowning * sum(tooth.tip_radius / side.base_radius for side in (tooth.drive, tooth.coast))
    if tooth.tip_thickness - removed / toe < POINTED * tooth.module:
        raise InputError(
            f"gears.crowning = {gear.crowning:g} and gears.tip_relief = {gear.design.tip_relief:g} make the "
            f"{gear.name}'s tips pointed; both are in mm (20 µm is 0.02), so reduce them, or gears.tip_diameter"
        )
