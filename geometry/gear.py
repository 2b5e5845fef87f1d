"""A toothed part: a tooth, its number, and the body that carries it."""

from typing import Self

from .blank import Blank
from .frozen import frozen, replace
from .numerics import Array, ArrayLike, Two, np
from .tooth import FILLET, FORM, GAP, TIP, Flank, Side, Tooth, arc_table, crowning_angle

_POINTS = 28
"""Points per curve; a cubic through them stays within 2e-5 modules of the envelope."""
_SLIVER = 0.03
"""A root land narrower than this many modules joins the fillets instead of making a sliver face."""
STRETCHES = {Flank.DRIVE: ("contact", "root"), Flank.COAST: ("coast", "coast_root")}
"""The names in an outline of each side's involute and fillet."""


@frozen
class Stretch:
    """A smooth piece of a tooth's outline, as points in order of rising θ."""

    name: str
    r: Array
    theta: Array
    crowning: Array
    """Change of θ per mm of lead crowning."""


@frozen
class Gear:
    name: str
    teeth: int
    tooth: Tooth
    blank: Blank
    crowning: float = 0.0
    """Removed from each flank at both ends of the face, parabolically."""

    @property
    def is_internal(self) -> bool:
        return self.tooth.tip_radius < self.tooth.root_radius

    def crowned(self, s: ArrayLike) -> Array:
        """What the crowning removes at face coordinates, in the size of the section that defines the tooth."""
        s = np.asarray(s)
        return self.crowning * (2 * s - 1) ** 2 / self.blank.scale(s)

    def place(self, r: ArrayLike, theta: ArrayLike, crowning: ArrayLike, s: ArrayLike) -> Array:
        """Points (..., 3) of the crowned part from section points and face coordinates."""
        return self.blank.place(r, theta + self.crowned(s) * np.asarray(crowning), s)

    def with_bore(self, bore: float) -> Self:
        return replace(self, blank=replace(self.blank, bore=bore))

    def outline(self, joined: bool = True, points: int = _POINTS) -> list[Stretch]:
        """One pitch of the outline. It starts at the coast fillet and ends with the whole root land if
        `joined`, and otherwise runs from the middle of one gap to the middle of the next."""
        drive, coast = self.tooth.drive, self.tooth.coast
        half_land = arc_table(drive, GAP, FILLET)[1][-1]
        has_land = half_land > _SLIVER * self.tooth.module / (2 if joined else 1)
        foot = FILLET if has_land else GAP
        pieces = [
            _stretch("coast_root", coast, -1, foot, FORM, points),
            _stretch("coast", coast, -1, FORM, TIP, points),
            _stretch("contact", drive, 1, FORM, TIP, points),
            _stretch("root", drive, 1, foot, FORM, points),
        ]

        def arc(name: str, r: float, ends: tuple[float, float], crowning: tuple[float, float] = (0, 0)) -> Stretch:
            return Stretch(
                name,
                np.full(points // 2, r),
                np.linspace(*ends, points // 2),
                np.linspace(*crowning, points // 2),
            )

        left, right = pieces[1], pieces[2]
        tip = (left.theta[-1], right.theta[0]), (left.crowning[-1], right.crowning[0])
        pieces.insert(2, arc("tip", right.r[0], *tip))
        if not has_land:
            return pieces
        root, first, last = self.tooth.root_radius, pieces[0].theta[0], pieces[-1].theta[-1]
        if joined:
            return [*pieces, arc("land", root, (last, first + self.tooth.pitch))]
        before, after = -float(coast.point(GAP)[1]), float(drive.point(GAP)[1])
        return [arc("coast_land", root, (before, first)), *pieces, arc("land", root, (last, after))]

    def outline_points(self, points: int = _POINTS) -> Two[Array]:
        """r and θ along one pitch of the outline, without the point at which the next pitch starts."""
        outline = self.outline(points=points)
        return np.concatenate([each.r[:-1] for each in outline]), np.concatenate([each.theta[:-1] for each in outline])


def _stretch(name: str, side: Side, sign: int, start: float, end: float, points: int) -> Stretch:
    t, length = arc_table(side, start, end)
    # Even steps of t crowd where the curve bends most; even steps of length cover the rest.
    measure = length / length[-1] + np.clip((t - max(start, FILLET)) / (end - max(start, FILLET)), 0, 1)
    t = np.interp(np.linspace(0, 2, points), measure, t)[::-sign]
    r, theta = side.point(t)
    return Stretch(name, r, sign * theta, sign * crowning_angle(side, t))
