"""A toothed part: a tooth, its number, and the body that carries it."""

import math
from typing import TYPE_CHECKING, Self

from .blank import Blank, RackBlank
from .core import Core
from .frozen import frozen, replace
from .modifications import FlankErrors, LeadModification
from .numerics import Array, ArrayLike, Numbers, Two, np
from .placement import Placement
from .tooth import FILLET, FORM, GAP, TIP, Flank, Tooth, angle_per_depth, arc_table

if TYPE_CHECKING:
    from .warp import Ties, Warp

_POINTS = 28
"""Points per curve; a cubic through them stays within 2e-5 modules of the envelope."""
_SLIVER = 0.03
"""A root land narrower than this many modules joins the fillets instead of making a sliver face."""
_MID_DRIVE = 0.25
"""In pitches from a tooth's centre line: about the middle of its drive side."""
HELD_AT = 0.3
"""Of its root diameter: where the FE models hold a solid gear."""
_FELT, _AT_THE_BORE = 5, 1.4
"""The teeth do not feel an opening that lies so many modules under them, and within so many times the held bore."""
_CHAMFER_REACH = 3
"""In chamfers: the length of the face that makes room for one."""
STRETCHES = {Flank.DRIVE: ("contact", "root"), Flank.COAST: ("coast", "coast_root")}
"""The names in an outline of each side's involute and fillet."""


@frozen
class Stretch:
    """A smooth piece of a tooth's outline, as points from its coast side to its drive side."""

    name: str
    r: Array
    theta: Array
    per_depth: Array
    """Change of θ per mm that is removed across the face. On a drive side it has the other sign than the pitch."""
    ties: "Ties | None" = None
    """To the gear's warp."""


@frozen
class Gear:
    name: str
    teeth: int
    """Without a sign. A rack has those of the very large gear that it is a piece of."""
    tooth: Tooth
    blank: Blank
    lead: LeadModification | None = None
    errors: FlankErrors | None = None
    core: Core | None = None
    """Without one the blank is all of the body."""
    chamfer: float = 0.0
    """On the tips, at both ends of the face."""
    warp: "Warp | None" = None
    """If its sections are not all alike."""

    @property
    def is_internal(self) -> bool:
        return abs(self.tooth.tip_radius) < abs(self.tooth.root_radius)

    @property
    def is_rack(self) -> bool:
        return isinstance(self.blank, RackBlank)

    @property
    def is_curved(self) -> bool:
        """Whether its teeth are spiral or Zerol."""
        return bool(self.warp and self.warp.concave)

    @property
    def is_turned_over(self) -> bool:
        """Whether r falls from root to tip, as in a spline's hub. Its outline then runs the other way around it."""
        return self.tooth.tip_radius < self.tooth.root_radius

    def onward(self, teeth: float) -> Placement:
        """The motion that carries tooth 0 so many teeth on."""
        return self.blank.turned(teeth * math.copysign(math.tau / self.teeth, self.tooth.pitch))

    def depth(self, r: ArrayLike, s: ArrayLike, on_drive: ArrayLike, tooth: ArrayLike) -> Numbers:
        """mm that are removed from a flank beyond what its section shows: the lead's modification, and the errors."""
        s = np.asarray(s)
        depth = self.lead.depth(self.blank.along_band(s)) if self.lead else 0.0
        if self.errors:
            errors = self.errors.depth(np.asarray(r), s, np.asarray(tooth) % self.teeth == 0)
            depth = depth + (np.asarray(on_drive) == self.errors.on_drive) * errors
        return depth

    def place(
        self, r: ArrayLike, theta: ArrayLike, per_depth: ArrayLike, s: ArrayLike, ties: "Ties | None" = None
    ) -> Array:
        """Points (..., 3) of the modified part, from points of the section as in a `Stretch` and face coordinates."""
        if self.lead or self.errors:
            theta, per_depth, s = np.asarray(theta), np.asarray(per_depth), np.asarray(s)
            middle = -_MID_DRIVE if self.errors and not self.errors.on_drive else _MID_DRIVE
            depth = self.depth(r, s, per_depth * self.tooth.pitch < 0, np.round(theta / self.tooth.pitch - middle))
            theta = theta + per_depth * depth / self.blank.scale(s)
        if self.warp and ties:
            r, theta = self.warp.moved(r, theta, s, ties)
        return self.blank.place(r, theta, s)

    def ties(self, flank: Flank, t: Array, r: Array) -> "Ties | None":
        """Of points of one side, by their parameters and radii."""
        return self.warp.tied(flank, t, r) if self.warp else None

    def swept(self, stretch: Stretch, s: Array, tooth: int = 0) -> Array:
        """Points (outline, face, 3) of a tooth."""
        theta, ties = stretch.theta[:, None] + tooth * self.tooth.pitch, stretch.ties and stretch.ties.as_a_column()
        return self.place(stretch.r[:, None], theta, stretch.per_depth[:, None], s, ties)

    def on_the_face(self, along_band: list[float]) -> list[float]:
        """The face coordinates of some places within each band."""
        return [start + each * (stop - start) for start, stop in self.blank.bands for each in along_band]

    def with_bore(self, bore: float) -> Self:
        return replace(self, blank=replace(self.blank, bore=bore))

    @property
    def has_body(self) -> bool:
        """Whether it is more than teeth on a plain disc."""
        return bool(self.core or self.chamfer)

    @property
    def is_plain(self) -> bool:
        """Whether a sector of it is one band of like sections on a disc or a rim."""
        return not (self.has_body or self.is_rack or self.blank.halves or self.warp)

    @property
    def ring(self) -> Self:
        """The teeth on the rim that surrounds the core."""
        return replace(self.with_bore(2 * self.core.seam), core=None) if self.core else self

    @property
    def teeth_differ(self) -> bool:
        """Whether it matters which tooth is loaded: with holes, or with a keyway near the rim."""
        if self.core is None:
            return False
        if self.is_internal:
            return True
        depth = self.core.uneven_depth
        return depth < _FELT * self.tooth.module or self.blank.largest_bore - 2 * depth > _AT_THE_BORE * self.core.held

    def with_tooth_in_front(self, tooth: int) -> Self:
        """The same gear, turned so that this tooth becomes tooth 0."""
        if not (self.core and tooth):
            return self
        turned = math.copysign(360, self.tooth.pitch) * tooth / self.teeth
        design = replace(self.core.design, angle=(self.core.design.angle or 0.0) - turned)
        return replace(self, core=replace(self.core, design=design))

    def top(self, s: ArrayLike) -> Numbers:
        """The radius up to which the chamfers leave the teeth. Away from them it lies beyond the tips."""
        s = np.asarray(s)
        return self.tooth.tip_radius - self.chamfer + np.maximum(np.minimum(s, 1 - s), 0) * self.blank.width

    def between_chamfers(self, r: Array, s: Array) -> Array:
        """Face coordinates, pushed in near each end so that 0 and 1 lie on the chamfers."""
        if not self.chamfer:
            return s
        inset = np.maximum(r - self.top(0.0), 0) / self.blank.width
        reach = min(_CHAMFER_REACH * self.chamfer / self.blank.width, 0.5)
        return s + inset * (np.maximum(1 - s / reach, 0) - np.maximum(1 - (1 - s) / reach, 0))

    def outline(self, joined: bool = True, points: int = _POINTS) -> list[Stretch]:
        """One pitch of the outline. It starts at the coast fillet and ends with the whole root land if
        `joined`, and otherwise runs from the middle of one gap to the middle of the next."""
        drive, coast = self.tooth.drive, self.tooth.coast
        half_land = arc_table(drive, GAP, FILLET)[1][-1]
        has_land = half_land > _SLIVER * self.tooth.module / (2 if joined else 1) or bool(self.warp)
        foot = FILLET if has_land else GAP
        rising, falling = _upwards(self, Flank.COAST, foot, points), _upwards(self, Flank.DRIVE, foot, points)[::-1]

        def arc(
            name: str, r: float, ends: Two[float], tied: Two[int], station: float, per_depth: Two[float] = (0, 0)
        ) -> Stretch:
            """`tied` has the side that each end moves with, or 0."""
            count = points // 2
            ties = self.warp.between(tied, station, count) if self.warp else None
            return Stretch(name, np.full(count, r), np.linspace(*ends, count), np.linspace(*per_depth, count), ties)

        left, right = rising[-1], falling[0]
        tip = (left.theta[-1], right.theta[0]), (-1, 1), TIP, (left.per_depth[-1], right.per_depth[0])
        pieces = [*rising, arc("tip", right.r[0], *tip), *falling]
        if not has_land:
            return pieces
        root, first, last = self.tooth.root_radius, pieces[0].theta[0], pieces[-1].theta[-1]
        if joined:
            return [*pieces, arc("land", root, (last, first + self.tooth.pitch), (1, -1), FILLET)]
        before, after = -float(coast.point(GAP)[1]), float(drive.point(GAP)[1])
        coast_land = arc("coast_land", root, (before, first), (0, -1), FILLET)
        return [coast_land, *pieces, arc("land", root, (last, after), (1, 0), FILLET)]

    def outline_across(self, points: int, s: Array) -> Array:
        """(outline, face, 3) of the unmodified lead, without the point at which the next pitch starts."""
        plain = replace(self, lead=None, errors=None)
        return np.concatenate([plain.swept(each, s)[:-1] for each in self.outline(points=points)])

    def outline_points(self, points: int = _POINTS) -> Two[Array]:
        """r and θ along one pitch of the section, without the point at which the next pitch starts."""
        outline = self.outline(points=points)
        return np.concatenate([each.r[:-1] for each in outline]), np.concatenate([each.theta[:-1] for each in outline])


def _upwards(gear: Gear, flank: Flank, foot: float, points: int) -> list[Stretch]:
    """The fillet, the involute, and the tip rounding if there is one, which counts as part of the flank."""
    (involute, fillet), side = STRETCHES[flank], gear.tooth.side(flank)
    pieces = (fillet, foot, FORM), (involute, FORM, side.flank_end), (involute, side.flank_end, TIP)
    return [_stretch(name, gear, flank, start, end, points) for name, start, end in pieces if start < end]


def _stretch(name: str, gear: Gear, flank: Flank, start: float, end: float, points: int) -> Stretch:
    side = gear.tooth.side(flank)
    t, length = arc_table(side, start, end)
    # Even steps of t crowd where the curve bends most; even steps of length cover the rest.
    measure = length / length[-1] + np.clip((t - max(start, FILLET)) / (end - max(start, FILLET)), 0, 1)
    t = np.interp(np.linspace(0, 2, points), measure, t)[::-flank]
    r, theta = side.point(t)
    return Stretch(name, r, flank * theta, flank * angle_per_depth(side, t), gear.ties(flank, t, r))
