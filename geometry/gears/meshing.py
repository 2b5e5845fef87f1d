"""Two members of a set in engagement.

A meshing's position is a roll length of its driver, at mid-face, on the tooth that the position is counted by.
"""

import math
from collections.abc import Callable
from typing import TypeVar

from tredgold.geometry.blank import Blank, ConeBlank, RackBlank
from tredgold.geometry.errors import InputError
from tredgold.geometry.frozen import cached_property, frozen
from tredgold.geometry.numerics import Array, Numbers, Two, np
from tredgold.geometry.placement import Placement, turn
from tredgold.geometry.tooth import Flank

from .contact_path import PathOfContact
from .cut_gear import CutGear
from .member import Member
from .mounting import ALIGNED, Mounting
from .per_gear import PerGear

T = TypeVar("T")


@frozen(eq=False)
class Partner:
    """One member of a meshing, with the meshing as that member sees it. A formula for one gear takes this."""

    member: Member
    mate: Member
    drives: bool
    flank: Flank
    """The loaded one."""
    path: PathOfContact
    back_path: PathOfContact
    """Of the unloaded flanks."""

    @property
    def name(self) -> str:
        return self.member.name

    @property
    def gear(self) -> CutGear:
        return self.member.gear

    @cached_property
    def lever(self) -> float:
        """Torque per unit of transverse normal force at mid-face. A ring's is negative."""
        blank = self.gear.blank
        return float(self.path.side.base_radius * blank.scale(0.5) / blank.azimuth_scale)

    @property
    def interference(self) -> float:
        """How deep the mate's tips dig into either fillet."""
        if self.gear.warp:
            return max(map(self._milled_interference, Flank))
        return max(self.path.interference, self.back_path.interference)

    def _milled_interference(self, flank: Flank) -> float:
        """Less what the mate's modifications take off its tip, and this gear's off the foot of its flank."""
        gear, mate = self.gear, self.mate.gear
        assert gear.warp and mate.warp
        depth = gear.warp.side(flank).milled.dug_by(mate.warp.side(flank).milled)
        s, own, other = np.linspace(0, 1, len(depth)), gear.side(flank), mate.side(flank)
        profiles = (own.depth_at(own.form_rolls[0]) + other.depth_at(other.form_rolls[1])) * gear.blank.scale(s)
        ground = profiles + sum(each.lead.depth(s) for each in (gear, mate) if each.lead)
        return max(float(np.max(depth - ground * math.cos(own.base_helix_angle))), 0.0)

    def face_coordinate(self, across: Numbers) -> Numbers:
        """Of a place in mm across the common face. The middles of both faces meet."""
        width = self.gear.blank.width
        return (across - min(width, self.mate.gear.blank.width) / 2) / width + 0.5

    def depth(self, roll: Array, across: Array) -> Array:
        """mm that all modifications remove at its own roll lengths, on any tooth but one with a pitch error."""
        gear, s = self.gear, self.face_coordinate(across)
        beside = gear.depth(self.path.side.radius_at(roll), s, self.flank is Flank.DRIVE, 1)
        return self.path.side.depth_at(roll) * gear.blank.scale(s) + beside

    @property
    def relief(self) -> float:
        """What eases its tip into contact: its tip relief, and how much more the rest of both profiles'
        modifications removes there than in the middle of the path."""
        path = self.path
        if not (path.side.profile or path.mate.profile):
            return 0.0

        def rest(roll: float) -> float:
            both = (path.side.profile, roll), (path.mate.profile, path.length - roll)
            return sum(profile.depth_beside_tip_relief(own) for profile, own in both if profile)

        tip_relief = self.gear.design.modifications.tip_relief
        return max(tip_relief + rest(path.end) - rest((path.start + path.end) / 2), 0.0)

    @cached_property
    def towards_mate(self) -> float:
        """How far the gear has turned in its frame when its tooth 0 points at the mate."""
        into_own_axes = self.member.frame.inverse() @ self.mate.frame
        if self.gear.is_rack:
            return float(into_own_axes.shift[1]) / self.path.side.pitch_radius
        if self.mate.gear.is_rack:
            x, y, _ = -into_own_axes.rotation[:, 0]
        else:
            x, y, _ = into_own_axes(np.array([0.0, 0.0, 1.0])) * math.copysign(1, self.path.centre_distance)
        return math.atan2(y, x) % math.tau

    def roll(self, position: Numbers) -> Numbers:
        """The gear's own roll length at a position of the meshing, and the other way round."""
        return position if self.drives else self.path.length - position

    def angle(self, position: Numbers) -> Numbers:
        """How far the gear has turned in its frame when its tooth 0 touches at that position."""
        rotation = self.path.rotation(self.roll(position))
        return self.towards_mate + self.flank * rotation * self.gear.blank.azimuth_scale

    def position(self, angle: Numbers) -> Numbers:
        """The inverse of `angle`."""
        rotation = self.flank * (angle - self.towards_mate) / self.gear.blank.azimuth_scale
        return self.roll(self.path.roll_at(rotation))


@frozen(eq=False)
class Meshing:
    driver: Member
    driven: Member
    flank: Flank = Flank.DRIVE
    """The loaded flank of both. The drive flanks touch when the driver turns right-handed about its axis."""
    misalignment: float = 0.0
    """The gap across the face in the plane of action, in mm. A positive one loads the driver's z = 0, or its toe."""
    mounting: Mounting = ALIGNED
    """Of bevel gears."""

    def __post_init__(self) -> None:
        one, other = self.driver.gear.design, self.driven.gear.design
        if one.is_internal or one.is_rack:
            raise InputError(f"the {one.name} must be the driven member of its meshing; swap it with the {other.name}")
        if (one.module, one.angles, one.helix_angle) != (other.module, other.angles, -other.helix_angle):
            raise InputError(
                f"the {one.name} and the {other.name} cannot mesh; give them one module, the same pressure angles, "
                "and one helix angle of opposite hands"
            )

    @cached_property
    def centre_distance(self) -> float:
        """Between the axes, or for bevel gears between the centres of the virtual gears; as in `spacing.py`."""
        if self.driver.gear.drive.on_cone:
            return self.driver.gear.drive.pitch_radius + self.driven.gear.drive.pitch_radius
        if isinstance(blank := self.driven.gear.blank, RackBlank):
            return blank.radius + self.driven.frame.in_section(self.driver.frame.origin)[0]
        return self.driven.gear.drive.sense * math.hypot(*self.driver.frame.in_section(self.driven.frame.origin))

    @property
    def is_internal(self) -> bool:
        return self.driven.gear.is_internal

    @property
    def has_rack(self) -> bool:
        return self.driven.gear.is_rack

    def _path(self, flank: Flank) -> PathOfContact:
        return PathOfContact(self.driver.gear.side(flank), self.driven.gear.side(flank), self.centre_distance)

    @cached_property
    def path(self) -> PathOfContact:
        """Of the loaded flanks, as the driver sees it."""
        return self._path(self.flank)

    @cached_property
    def back_path(self) -> PathOfContact:
        return self.path if self.symmetric else self._path(self.flank.other)

    @cached_property
    def driving(self) -> Partner:
        return Partner(self.driver, self.driven, True, self.flank, self.path, self.back_path)

    @cached_property
    def following(self) -> Partner:
        return Partner(self.driven, self.driver, False, self.flank, self.path.reversed, self.back_path.reversed)

    @cached_property
    def partners(self) -> Two[Partner]:
        return self.driving, self.following

    @cached_property
    def gears(self) -> Two[CutGear]:
        return self.driver.gear, self.driven.gear

    def each(self, value: Callable[[Partner], T]) -> PerGear[T]:
        return PerGear({partner.name: value(partner) for partner in self.partners})

    @property
    def module(self) -> float:
        return self.driver.gear.design.module

    @cached_property
    def symmetric(self) -> bool:
        """Whether both gears' teeth have two like flanks."""
        return all(gear.symmetric for gear in self.gears)

    @property
    def softer_modulus(self) -> float:
        return min(self.driver.material.youngs_modulus, self.driven.material.youngs_modulus)

    def guessed_deflection(self, torque: float) -> float:
        """mm under the driver's torque in N·m. Steel teeth give way by about 1 µm per 14 N/mm, or 15 times the line
        load over the modulus."""
        return 15 * (1000 * abs(torque)) / self.driving.lever / self.toothed_width / self.softer_modulus

    @property
    def ratio(self) -> float:
        """The driver's speed over the driven gear's: negative for a ring, which turns the same way."""
        return self.driven.gear.design.teeth / self.driver.gear.teeth

    @cached_property
    def width(self) -> float:
        """The common face width, with the gap of double helical teeth."""
        return min(gear.blank.width for gear in self.gears)

    @cached_property
    def face(self) -> Blank:
        """The narrower gear's blank, whose bands are the common ones."""
        return min((gear.blank for gear in self.gears), key=lambda blank: blank.width)

    @property
    def is_double(self) -> bool:
        return self.face.halves is not None

    @property
    def toothed_width(self) -> float:
        return self.width - self.face.gap

    @property
    def bands(self) -> list[Two[float]]:
        """In mm across the common face."""
        return [(start * self.width, stop * self.width) for start, stop in self.face.bands]

    @property
    def band_misalignment(self) -> float:
        """Across each band. Between two, the driver's axial play takes up the rest."""
        return self.misalignment * self.face.band_width / self.width if self.is_double else self.misalignment

    def band_at(self, across: Array) -> Array:
        return self.face.band_at(across / self.width)

    def on_teeth(self, across: Array) -> Array:
        return ~self.face.in_the_gap(across / self.width)

    @property
    def extension(self) -> float:
        """Base pitches beyond the path in which any load may close a pair of teeth. Those of a ring and a pinion that
        is nearly as large part slowly."""
        return 0.5 * math.sqrt(max(0.5 / (1 + 1 / self.ratio), 1))

    @cached_property
    def overlap_ratio(self) -> float:
        """Of one half, if the teeth are double helical."""
        m_n = self.module * self.face.scale(0.5)
        return self.face.band_width * abs(math.sin(self.path.side.helix_angle)) / (math.pi * m_n)

    @property
    def is_curved(self) -> bool:
        return self.driver.gear.is_curved

    @property
    def has_spur_teeth(self) -> bool:
        """Whether a line of contact runs straight across the face, as on straight bevel gears too."""
        return not (self.overlap_ratio or self.is_curved)

    @cached_property
    def overhang(self) -> float:
        """Base pitches beyond the path at which a pair of teeth still touches somewhere across the face. The ends of
        milled teeth are not turned by the same amount, and may be deeper for their pitch than mid-face is."""
        if not self.driver.gear.warp:
            return self.overlap_ratio / 2
        s, gear = np.linspace(0, 1, 9), self.driver.gear
        blank, tip = gear.blank, gear.tooth.tip_radius
        assert isinstance(blank, ConeBlank)
        depths = (blank.height(tip, s) - blank.height(gear.tooth.root_radius, s)) / blank.scale(s)
        deeper = (depths / depths[4] - 1) * self.path.contact_ratio
        return float(np.max(np.abs(blank.turn_at(s)) * gear.teeth / math.tau + np.maximum(deeper, 0)))

    @property
    def base_helix_angle(self) -> float:
        return self.path.side.base_helix_angle

    @property
    def crowning(self) -> float:
        """Of both gears together, each at the ends of its own face."""
        return sum(gear.design.modifications.crowning for gear in self.gears)

    @cached_property
    def tip_reliefs(self) -> list[float]:
        return [partner.relief for partner in self.partners]

    @property
    def deepest_modification(self) -> float:
        """No gap that both gears' modifications and errors open is wider."""
        profiles = (side.profile for side in (self.path.side, self.path.mate) if side.profile)
        across = (each.deepest for gear in self.gears for each in (gear.lead, gear.errors) if each)
        return sum(max(map(profile.depth, profile.rolls)) for profile in profiles) + sum(across)

    def ease_off(self, position: Array, across: Array) -> Array:
        """The gap that the modifications open, at points of the path and places in mm across the common face."""
        driver, driven = (each.depth(each.roll(position), across) for each in self.partners)
        return driver + driven

    def gap_across(self, across: Array) -> Array:
        """What the misalignment and the modifications open across the common face, as a mean along the path. Only
        its differences count."""
        positions = np.linspace(self.path.start, self.path.end, 9)[:, None]
        return self.misalignment * across / self.width + self.ease_off(positions, across).mean(axis=0)

    @cached_property
    def beyond_crowning(self) -> bool:
        """Whether more than a tilt and a crowning shapes the gap across the face."""
        amounts = (gear.design.modifications for gear in self.gears)
        return self.on_shafts or any(each.helix_slope or each.end_relief or each.flank_map for each in amounts)

    @property
    def on_a_web(self) -> bool:
        """Whether a gear's rim is stiffer in one part of the face than in another."""
        return any(gear.core and gear.core.web_thickness for gear in self.gears)

    @property
    def on_shafts(self) -> bool:
        return bool(self.driver.shaft or self.driven.shaft)

    @property
    def uneven(self) -> bool:
        """Whether a gap makes the load uneven across the face."""
        return bool(self.misalignment or self.mounting or self.crowning or self.beyond_crowning)

    @property
    def has_pitch_error(self) -> bool:
        return any(gear.design.modifications.pitch_error for gear in self.gears)

    @cached_property
    def tilt(self) -> Placement:
        """The driven gear's motion in the assembly, by the misalignment and the errors of mounting."""
        if not self.mounting:
            return self._by_misalignment()
        warp, frame = self.driver.gear.warp, self.driver.frame @ turn(self.driving.towards_mate)
        return self.mounting.motion(frame, self.driven.frame, (warp and warp.concave) or 1) @ self._by_misalignment()

    def _by_misalignment(self) -> Placement:
        """In the plane of action, about the end of the face that stays in contact."""
        gap, blank = self.misalignment, self.driver.gear.blank
        if not gap:
            return Placement()
        # In the driver's axes, turned so that X points at the mate.
        pitch_radius, half = self.path.radius(self.path.pitch_point), self.width / blank.width / 2
        ends = blank.straight.place(pitch_radius, 0.0, 0.5 + np.array([-half, half]) * np.sign(gap))
        along = (ends[1] - ends[0]) / self.width
        outward, forward = np.cross([0, 1, 0], along) * np.sign(gap), np.array([0, self.flank, 0])
        normal = math.cos(self.path.pressure_angle) * forward + math.sin(self.path.pressure_angle) * outward
        axes = self.driver.frame @ turn(self.driving.towards_mate)
        return axes @ turn(abs(gap) / self.width, np.cross(along, normal), ends[0]) @ axes.inverse()
