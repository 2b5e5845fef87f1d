"""How a milled tooth differs in each section from the one section that stands for it.

That section and the blank make a tooth that is nearly right. The warp moves each point of its outline onto the true
envelope, and carries a mesh's inner points along, so that solids and meshes are made as those of any other gear.
"""

import math
from typing import Any, NamedTuple

from .face_mill import ToothLine
from .frozen import cached_property, frozen
from .milled import SECTIONS, MilledSide
from .numerics import Array, ArrayLike, Two, np
from .tapered_blank import TaperedBlank
from .tooth import FILLET, FORM, GAP, CutSide, Flank, arc_table

_NODES, _FILLET_NODES = 33, 129
"""Up the flank, and up the fillet. The last few degrees of the cutter's corner leave most of a deep undercut."""
_STEP = 1e-4
"""Of the flank's height and of the face, for the tangents."""


class Ties(NamedTuple):
    """Which points of the outline a point of the section moves with."""

    station: Array
    """A side's parameter in the root, and on the flank FORM plus the share of its height."""
    drive: Array
    coast: Array
    """Its shares of what each side moves by there."""
    evenly: bool = False
    """Whether the root land and the fillet stretch as one, as a mesh needs; or each by itself, as a solid's faces."""

    def as_a_column(self) -> "Ties":
        return Ties(self.station[:, None], self.drive[:, None], self.coast[:, None], self.evenly)


def _surface(values: Array) -> Any:
    """The bicubic spline through values (sections, nodes, ...) on an even grid over the unit square."""
    from scipy.interpolate import NdBSpline, make_interp_spline

    up = make_interp_spline(np.linspace(0, 1, values.shape[1]), values, axis=1)
    across = make_interp_spline(np.linspace(0, 1, len(values)), up.c, axis=1)
    return NdBSpline((across.t, up.t), across.c, 3)


def _at(surface: Any, s: ArrayLike, share: ArrayLike) -> Array:
    """(values, ...)."""
    return np.moveaxis(surface(np.stack(np.broadcast_arrays(s, share), axis=-1)), -1, 0)


@frozen
class WarpedSide:
    """On the flank its tables run over the root of the share of the height, since an involute starts with a cusp."""

    nominal: CutSide
    """Without modifications."""
    milled: MilledSide
    blank: TaperedBlank

    @property
    def _s(self) -> Array:
        return np.linspace(0, 1, SECTIONS)[:, None]

    def _in_the_section(self, h: Array, angle: Array) -> Two[Array]:
        turned = self.milled.crown.flank * self.blank.turn_at(self._s)
        return self.blank.radius_at(h, self._s), (angle - turned) / self.blank.azimuth_scale

    def share(self, r: ArrayLike) -> Array:
        """Of the flank's height."""
        return (np.asarray(r) - self.nominal.form_radius) / (self.nominal.tip_radius - self.nominal.form_radius)

    def _radius(self, share: Array) -> Array:
        return self.nominal.form_radius + share * (self.nominal.tip_radius - self.nominal.form_radius)

    @cached_property
    def _fillet(self) -> Any:
        """r and θ, and the lengths of the land and the fillet."""
        h, angle = self.milled.fillet(_FILLET_NODES)
        (r, theta), scale = self._in_the_section(h, angle), self.blank.scale(self._s)
        land = r[:, :1] * scale * (float(self.nominal.point(GAP)[1]) - theta[:, :1])
        fillet = np.hypot(np.diff(h), r[:, 1:] * scale * np.diff(theta)).sum(axis=1, keepdims=True)
        return _surface(np.dstack([r, theta, land + 0 * r, fillet + 0 * r]))

    @cached_property
    def _flank(self) -> Any:
        """The change of θ, and that of r on the form line."""
        shares = np.linspace(0, 1, _NODES) ** 2
        form, theta = self._in_the_section(self.milled.form[0], self.milled.flank(shares))
        nominal = [self.nominal.angle_at(r) for r in self._radius(shares).tolist()]
        return _surface(np.dstack([theta - nominal, form - self.nominal.form_radius + 0 * theta]))

    def on_flank(self, r: ArrayLike, s: ArrayLike) -> Two[Array]:
        """The changes of r and of θ, which counts away from the tooth's middle."""
        share = self.share(r)
        aside, up = _at(self._flank, s, np.sqrt(np.clip(share, 0, 1)))
        return up * (1 - share), aside

    def unwarped(self, r: Array, s: Array) -> Array:
        """The radius on the flank that the warp moves to r."""
        form = self.nominal.form_radius + _at(self._flank, s, 0.0)[1]
        return self._radius((r - form) / (self.nominal.tip_radius - form))

    def in_the_root(self, t: Array, s: Array) -> Two[Array]:
        """r and θ of the true tooth, at parameters from GAP to FORM."""
        r, theta = _at(self._fillet, s, np.clip(t - FILLET, 0, 1))[:2]
        return r, theta + np.clip(FILLET - t, 0, 1) * (float(self.nominal.point(GAP)[1]) - theta)

    def _evened(self, t: Array, s: Array) -> Array:
        """The parameter at the same share of the true root's length as t has of the nominal one's."""
        (steps, length), (land, fillet) = arc_table(self.nominal, GAP, FORM), _at(self._fillet, s, 0.0)[2:]
        way, own_land = np.interp(t, steps, length) / length[-1] * (land + fillet), np.interp(FILLET, steps, length)
        on_the_fillet = np.interp(own_land + (way - land) / fillet * (length[-1] - own_land), length, steps)
        return np.where(way < land, way / land, np.maximum(on_the_fillet, FILLET))

    def moved(self, station: Array, s: Array, evenly: bool) -> Array:
        """(2, points): the changes of r and θ."""
        found, low = np.zeros((2, len(s))), station < FORM
        t = self._evened(station[low], s[low]) if evenly else station[low]
        found[:, low] = np.subtract(self.in_the_root(t, s[low]), self.nominal.point(station[low]))
        found[:, ~low] = self.on_flank(self._radius(station[~low] - FORM), s[~low])
        return found

    def _rolls(self, shares: Array) -> Array:
        """Over the section's scale: the pitch point's, and the way from the pitch line at which each point touches."""
        milled, (form, _) = self.milled, self.milled.form
        v = milled.on_flank(milled.distances, form + (milled.tips - form) * np.maximum(shares, _STEP))[1]
        slope = math.tan(milled.crown.pressure_angle) / np.sqrt(1 - milled.crown.line.sine_at(milled.distances) ** 2)
        way = milled.crown.off_the_pitch_line(milled.distances, v)
        return self.nominal.pitch_radius * slope / np.hypot(1, slope) + way / self.blank.scale(self._s)

    @cached_property
    def _metric(self) -> Any:
        shares, flank = np.linspace(0, 1, _NODES) ** 2, self.milled.crown.flank

        def points(shares: Array, s: Array) -> Array:
            r = self._radius(shares)
            up, aside = self.on_flank(r, s)
            return self.blank.place(r + up, flank * ([self.nominal.angle_at(each) for each in r.tolist()] + aside), s)

        lower, upper = np.maximum(shares - _STEP, 0), np.minimum(shares + _STEP, 1)
        rise = (self._radius(upper) - self._radius(lower))[:, None]
        at, up = points(shares, self._s), (points(upper, self._s) - points(lower, self._s)) / rise
        normal = np.cross(points(shares, self._s + _STEP) - points(shares, self._s - _STEP), up)
        normal, rate = normal / np.linalg.norm(normal, axis=2, keepdims=True), np.linalg.norm(up, axis=2)
        around = flank * self.blank.azimuth_scale * np.cross([0.0, 0.0, 1.0], at)
        steps = np.linalg.norm(np.diff(at, axis=1), axis=2)
        to_tip = np.pad(np.cumsum(steps[:, ::-1], axis=1)[:, ::-1], ((0, 0), (0, 1)))
        levers = np.abs((around * normal).sum(axis=2)), (around * up).sum(axis=2) / rate
        return _surface(np.dstack([*levers, rate, to_tip, self._rolls(shares)]))

    def metric(self, r: ArrayLike, s: ArrayLike) -> Array:
        """(5, ...): how far a point moves per unit of θ along the normal, and up the profile; mm up the profile per
        mm of r; mm to the tip; and the roll length."""
        return _at(self._metric, np.clip(s, 0, 1), np.sqrt(np.clip(self.share(r), 0, 1)))


@frozen
class Warp:
    drive: WarpedSide
    coast: WarpedSide
    line: ToothLine
    """The middle one."""

    def side(self, flank: Flank) -> WarpedSide:
        return self.drive if flank is Flank.DRIVE else self.coast

    @property
    def concave(self) -> Flank | None:
        """None on straight teeth."""
        return Flank(int(math.copysign(1, self.line.curvature))) if self.line.curvature else None

    @property
    def cutter_radius(self) -> float:
        return abs(1 / self.line.curvature) if self.concave else math.inf

    @property
    def undercut(self) -> Array:
        """Of each section, on either side."""
        return self.drive.milled.undercut | self.coast.milled.undercut

    @property
    def tip_angle(self) -> float:
        """That the top land spans about the axis, at the heel."""
        return float(self.drive.milled.tip[0][-1, 0] + self.coast.milled.tip[0][-1, 0])

    def spiral_angle(self, distance: float) -> float:
        """Of the teeth's middle line at a cone distance; positive in the sense of their hand."""
        return (self.concave or 1) * self.line.angle_at(distance) + 0.0

    def tied(self, flank: Flank, t: Array, r: Array) -> Ties:
        """Points of one side, by their parameters and radii."""
        station = np.where(t < FORM, t, FORM + np.maximum(self.side(flank).share(r), 0))
        return Ties(station, 0 * station + (flank is Flank.DRIVE), 0 * station + (flank is Flank.COAST))

    def between(self, ends: Two[int], station: float, count: int) -> Ties:
        """Even steps along a land, whose ends move with these sides; with 0 one stays."""
        drive, coast = (np.linspace(ends[0] == flank, ends[1] == flank, count) for flank in Flank)
        return Ties(np.full(count, station), drive, coast)

    def moved(self, r: ArrayLike, theta: ArrayLike, s: ArrayLike, ties: Ties) -> Two[Array]:
        """r and θ of points of the section at face coordinates."""
        r, theta, s, station, *shares = np.broadcast_arrays(r, theta, s, *ties[:3])
        r, theta = r.astype(float), theta.astype(float)
        for flank, share in zip(Flank, shares, strict=True):
            if (tied := share != 0).any():
                up, aside = share[tied] * self.side(flank).moved(station[tied], s[tied], ties.evenly)
                r[tied] += up
                theta[tied] += flank * aside
        return r, theta
