"""The block structure of a toothed section.

Each tooth has a skin along both sides, whose layers follow the root, the fillet and the flank; a core between
the skins; three blocks from the fillets down to the rim; and the body below. Points are (r, θ, per_depth), as
in a `Stretch` of the outline. Those of a warped gear have three more columns, which `ties_of` reads.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.ndimage import gaussian_filter1d

from tredgold.geometry.errors import StageError
from tredgold.geometry.gear import Gear
from tredgold.geometry.numerics import Array, smoothstep
from tredgold.geometry.placement import cartesian
from tredgold.geometry.tooth import FILLET, FORM, TIP, Flank, Side, angle_per_depth, arc_table
from tredgold.geometry.warp import Ties

from .sizes import Sizes
from .sweep import CrossSection, between, divide, merge, with_midpoints

_GROWTH = 0.4
"""Rise of the element size per unit of distance from a fine zone."""
_BODY_GROWTH = 0.9
"""The same below the rim."""
_AROUND = 0.5
"""The share of a tip rounding that the side follows. From there the top land runs level, a little below the tip
circle, since an element needs a corner where the two meet."""
_SLIVER = 1 / 3
"""Of the element below it. A shorter stretch between the form circle and given radii is a part of that element."""


@dataclass(frozen=True)
class Band:
    """Stretches of a loaded flank to resolve more finely, such as the Hertz band at each position."""

    radii: tuple[float, ...]
    half_width: float
    size: float
    depth: float
    """Of the first layer of elements."""


@dataclass(frozen=True)
class FineSide:
    """A side of a tooth that carries load."""

    prefix: str = ""
    """Of the names of its two surfaces, "contact" and "root"."""
    band: Band | None = None
    sizes: Sizes | None = None
    """If they differ from those of the other loaded sides."""
    also: tuple[str, ...] = ()
    """Further prefixes, if it lies in the surfaces of several meshings."""
    radii: tuple[float, ...] = ()
    """Of the elements' corners from somewhere on the flank up to the tip, if it shares them with its mate."""

    @property
    def prefixes(self) -> tuple[str, ...]:
        return self.prefix, *self.also


FineSides = Mapping[tuple[int, Flank], FineSide]
"""By tooth and side."""


@dataclass(frozen=True, eq=False)
class _Contour:
    """One side of the tooth by arc length, with the inner edge of its skin."""

    gear: Gear
    side: Side
    t: Array
    length: Array
    """In even steps of t, which crowd where an involute starts at its base circle."""
    inner: Array
    """(len(t), 2): r and θ."""
    knee: float
    """Arc length at which the core meets the blocks below it."""
    skin: float

    def at(self, t: float) -> float:
        return float(np.interp(t, self.t, self.length))

    def at_radii(self, radii: Sequence[float]) -> Array:
        """Rising arc lengths. A radius that the involute does not reach gives its end."""

        def roll(r: Array) -> Array:
            """It is linear in t, unlike the radius, so `edges` finds exactly these points again."""
            return np.sqrt(np.maximum(r**2 - self.side.base_radius**2, 0))

        on_flank = self.t > FORM - 1e-9
        own = roll(self.side.point(self.t[on_flank])[0])
        rising = np.argsort(own)
        return np.unique(np.interp(roll(np.array(radii)), own[rising], self.length[on_flank][rising]))

    def edges(self, stations: Array, flank: Flank) -> tuple[Array, Array]:
        """The surface and the skin's inner edge at arc lengths."""
        t = np.interp(stations, self.length, self.t)
        outer = np.column_stack([*self.side.point(t), angle_per_depth(self.side, t)])
        inner = np.column_stack([*(np.interp(t, self.t, column) for column in self.inner.T), outer[:, 2] / 2])
        inner[1::2] = (inner[:-1:2] + inner[2::2]) / 2
        inner[-1, 0] = outer[-1, 0]
        signs, ties = [1, flank, flank], self.gear.ties(flank, t, outer[:, 0])
        if ties is None:
            return outer * signs, inner * signs
        # The skin keeps its share of the tooth's thickness, which may be far less at one end of the face. So it follows
        # the other side a little too, and a modification in proportion.
        across = (1 - inner[:, 1:2] / outer[:, 1:2]) / 2
        own, inner[:, 2] = np.column_stack(ties[:3]), outer[:, 2] * (1 - 2 * across[:, 0])
        within = own + across * (own[:, [0, 2, 1]] - own)
        return np.hstack([outer * signs, own]), np.hstack([inner * signs, within])


def ties_of(points: Array) -> Ties | None:
    """Of a section's points. The station's column is weighted with the shares, which fade towards the rim."""
    if points.shape[1] == 3:
        return None
    weighted, drive, coast = points[:, 3:].T
    return Ties(weighted / np.maximum(drive + coast, 1e-300), drive, coast, evenly=True)


def _knee(length: Array, slope: Array, fillet: float, form: float) -> float:
    """The arc length at which the side has risen to 45°, or nearly its steepest; kept off the fillet's ends, so that
    there are elements on both sides of it."""
    steep = length[np.argmax(slope >= min(np.pi / 4, 0.8 * slope.max()))]
    return float(np.clip(steep, fillet + 0.2 * (form - fillet), fillet + 0.8 * (form - fillet)))


def _skin_depth(gear: Gear, r: Array, skin: float, step: float) -> Array:
    """At the radii r, `step` apart along the side. Two skins must leave room for the core, so each thins smoothly to
    0.3 of the tooth's thickness."""
    room = np.minimum.accumulate(np.minimum(skin, 0.3 * gear.tooth.thickness(r)))
    return np.minimum(gaussian_filter1d(room, skin / step, mode="nearest"), 1.2 * room)


def _layer_slope(length: Array, slope: Array, knee: float, skin: float, at_tip: float) -> Array:
    """Layers leave the surface squarely, except that they must end on the gap's centre line and on the tip circle.
    `at_tip` is the skin's depth there."""
    slope = gaussian_filter1d(slope, 0.5 * skin / length[1], mode="nearest") * smoothstep(length / (0.6 * knee))
    to_tip = (length[-1] - length) / min(4 * at_tip, 0.8 * (length[-1] - knee))
    return slope + (np.pi / 2 - slope) * smoothstep(1 - to_tip)


def _skin(gear: Gear) -> float:
    """It must fit into the rim and the tooth's height, and a thick one cannot fan out around a very small fillet."""
    tooth = gear.tooth
    rim, height = abs(tooth.root_radius - gear.blank.levels[0]), abs(tooth.tip_radius - tooth.root_radius)
    form = min(float(np.interp(FORM, *arc_table(tooth.side(flank)))) for flank in Flank)
    return min(0.3 * tooth.module, 0.45 * rim, 0.2 * height, 1.5 * form)


def contours_of(gear: Gear) -> dict[Flank, _Contour]:
    """The skins of neighbouring teeth meet in the middle of the gap, so both sides have one depth there."""
    contours = {flank: _contour(gear, gear.tooth.side(flank), _skin(gear)) for flank in Flank}
    contours[Flank.COAST].inner[0, 0] = contours[Flank.DRIVE].inner[0, 0]
    return contours


def _contour(gear: Gear, side: Side, skin: float) -> _Contour:
    tooth, (steps, length) = gear.tooth, arc_table(side, end=side.flank_end + _AROUND * (TIP - side.flank_end))
    outward = math.copysign(1, tooth.tip_radius - tooth.root_radius)
    # Even a very small fillet needs enough samples to place its nodes by.
    even = np.linspace(0, length[-1], max(400, round(30 * length[-1] / np.interp(FORM, steps, length))))
    t = np.interp(even, length, steps)
    r, theta = side.point(t)
    # The side's slope: 0 on the root circle, 90° where it is radial.
    slope = np.unwrap(np.arctan2(outward * np.gradient(r), -r * np.gradient(theta)))
    fillet, form = np.interp([FILLET, FORM], t, even)
    knee = _knee(even, slope, fillet, form)
    depth = _skin_depth(gear, r, skin, even[1])
    slope = _layer_slope(even, slope, knee, skin, depth[-1])
    inner = r - outward * depth * np.cos(slope), theta - depth * np.sin(slope) / r
    return _Contour(
        gear, side, steps, length, np.column_stack([np.interp(length, even, each) for each in inner]), knee, skin
    )


def beside_fillet(sizes: Sizes, distance: Array) -> Array:
    """The element size on a loaded flank, at a distance from its fillet."""
    return np.minimum(sizes.root + _GROWTH * np.maximum(distance, 0), min(sizes.contact, sizes.coarse))


def _stations(contour: _Contour, sizes: Sizes, side: FineSide) -> tuple[Array, Array]:
    """Arc lengths of the nodes from the gap's middle to the knee, and on to the tip."""
    fillet, form, end = contour.at(FILLET), contour.at(FORM), float(contour.length[-1])
    radii, top, band = contour.side.point(contour.t)[0], contour.at(contour.side.flank_end), side.band

    def size(x: Array) -> Array:
        root = sizes.root + _GROWTH * np.maximum(np.maximum(x - form, fillet - x), 0)
        wanted = np.minimum(np.minimum(root, sizes.contact + _GROWTH * np.maximum(form - x, 0)), sizes.coarse)
        if band is None:
            return wanted
        away = np.abs(x[:, None] - np.interp(band.radii, radii, contour.length)).min(axis=1) - band.half_width
        return np.minimum(wanted, band.size + _GROWTH * np.maximum(away, 0))

    def piece(start: float, stop: float, least: int) -> Array:
        return start + divide(stop - start, lambda x: size(start + x), least)

    below, flank = piece(contour.knee, form, 1), piece(form, top, 4)
    if side.radii:
        flank = contour.at_radii(side.radii)
        if flank[0] - form > _SLIVER * (form - below[-2]):
            flank = np.concatenate([piece(form, flank[0], 1)[:-1], flank])
    upper = np.concatenate([below[:-1], flank])
    return piece(0, contour.knee, 2), np.append(upper, end) if end > top else upper


def _opposite(upper: Array, other: _Contour) -> Array:
    """The other side's stations facing one side's, with one of them on each form circle."""
    rounded = other.side.flank_end < TIP
    upper = upper[:-1] if rounded else upper
    stations = np.interp(upper, upper[[0, -1]], [other.knee, other.at(other.side.flank_end)])
    form = other.at(FORM)
    nearest = 1 + int(np.argmin(np.abs(stations[1:-1] - form)))
    stations = np.interp(stations, stations[[0, nearest, -1]], [stations[0], form, stations[-1]])
    return np.append(stations, other.length[-1]) if rounded else stations


def _layers(contour: _Contour, first: float) -> Array:
    return with_midpoints(divide(contour.skin, lambda x: first + _GROWTH * x) / contour.skin)


def _untied(gear: Gear, r: float, theta: float) -> Array:
    """A point that neither a modification nor a warp moves."""
    return np.pad([r, theta], (0, 4 if gear.warp else 1))


def _even(count: int) -> Array:
    return np.linspace(0, 1, 2 * count + 1)


@dataclass(frozen=True, eq=False)
class _Edge:
    """The nodes (nodes, 3) along one side of a tooth, from the gap's middle to the tip."""

    surface: Array
    inner: Array
    """Of the skin."""
    knee: int
    form: int
    """The places of the knee and of the form circle among them."""


@dataclass(frozen=True, eq=False)
class _ToothBlocks:
    """Grids (rows, columns, 3) of tooth 0."""

    left_skin: Array
    right_skin: Array
    core: Array
    below: list[Array]
    """Under the left fillet, the core and the right fillet, down to the bore."""

    @property
    def left_cut(self) -> Array:
        return np.vstack([self.left_skin[:, 0], self.below[0][:, 0]])

    @property
    def right_cut(self) -> Array:
        return np.vstack([self.right_skin[:, 0], self.below[2][:, -1]])


class _Sector:
    """What the teeth of one sector share."""

    def __init__(self, gear: Gear, teeth: range, sizes: Sizes, fine: FineSides) -> None:
        self.gear, self.teeth, self.fine = gear, teeth[: gear.teeth], fine
        self.whole = len(teeth) >= gear.teeth
        self.contours = contours_of(gear)
        coarse = min(sizes.coarse, gear.tooth.module / 2)
        self.sizes, self.plain = Sizes(coarse, sizes.contact, sizes.root), Sizes(coarse, coarse, coarse)
        self.rim_rows, self.body_rows = self._rim_rows(), self._body_rows()

    def _under_skin(self, sizes: Sizes) -> float:
        """The element size just inside a loaded fillet's skin."""
        return min(sizes.coarse, sizes.root + _GROWTH * self.contours[Flank.DRIVE].skin)

    def _rim_rows(self) -> Array:
        """Fractions of the way from the skins down to the rim."""
        depth = abs(self.contours[Flank.DRIVE].inner[0, 0] - self.gear.blank.levels[0])
        first = self._under_skin(self.sizes)
        rows = divide(depth, lambda x: np.minimum(first + 2 * _GROWTH * x, 1.5 * self.sizes.coarse), 2)
        return with_midpoints(rows / depth)

    def _body_rows(self) -> Array:
        """Section radii from the rim to the bore, ever farther apart."""
        rim, *levels = self.gear.blank.levels
        rows = [rim]

        def size(start: float, stop: float, x: Array) -> Array:
            """The twist of a body gathers at its bore, so the rows stay short beside their radius."""
            radius = start + math.copysign(1, stop - start) * x
            growing = 1.5 * self.sizes.coarse + _BODY_GROWTH * np.abs(radius - rim)
            return np.minimum(growing, np.maximum(0.6 * np.abs(radius), 3 * self.sizes.coarse))

        def onward(start: float, stop: float) -> Array:
            stations = divide(abs(stop - start), lambda x: size(start, stop, x))
            return start + math.copysign(1, stop - start) * stations[1:]

        for stop in levels:
            rows += list(onward(rows[-1], stop))
        return with_midpoints(np.array(rows))

    def _gap_layers(self, k: int) -> Array:
        """Of the gap that follows tooth k. If all teeth are loaded, the two cuts get the same nodes."""
        beside = [
            (self.teeth.start + (tooth - self.teeth.start) % self.gear.teeth if self.whole else tooth, flank)
            for tooth, flank in ((k, Flank.DRIVE), (k + 1, Flank.COAST))
        ]
        sides = [self.fine[side] for side in beside if side in self.fine]
        if any(all((tooth, flank) in self.fine for tooth in self.teeth) for flank in Flank):
            sides.append(FineSide())
        sizes = [size for side in sides for size in (self._sizes(side).contact, self._sizes(side).root)]
        first = min([self.sizes.coarse, *sizes, *(side.band.depth for side in sides if side.band)])
        return _layers(self.contours[Flank.DRIVE], first)

    def _sizes(self, side: FineSide | None) -> Sizes:
        return self.plain if side is None else replace(side.sizes or self.sizes, coarse=self.sizes.coarse)

    def edges(self, k: int) -> dict[Flank, _Edge]:
        """The core joins the two sides node by node above the knees, so a loaded side sets the stations of both."""
        stations = {}
        for flank, contour in self.contours.items():
            side = self.fine.get((k, flank))
            stations[flank] = _stations(contour, self._sizes(side), side or FineSide())
        leading = next((flank for flank in Flank if (k, flank) in self.fine), Flank.DRIVE)
        edges = {}
        for flank, contour in self.contours.items():
            lower, upper = stations[flank]
            if flank is not leading:
                upper = _opposite(stations[leading][1], contour)
            along = with_midpoints(np.concatenate([lower[:-1], upper]))
            form = 2 * int(np.argmin(np.abs(along[::2] - contour.at(FORM))))
            edges[flank] = _Edge(*contour.edges(along, flank), 2 * len(lower) - 2, form)
        return edges

    def blocks(self, k: int, left: _Edge, right: _Edge) -> _ToothBlocks:
        left_knee, right_knee = left.inner[left.knee], right.inner[right.knee]
        loaded = [self._sizes(self.fine[k, flank]) for flank in Flank if (k, flank) in self.fine]
        # The core joins the flanks row by row, so it gains nothing from columns much finer than those rows are long.
        wanted = [max(1.5 * self._under_skin(sizes), min(3 * sizes.contact, sizes.coarse * 4 / 3)) for sizes in loaded]
        size = min(wanted, default=1.3 * self.sizes.coarse)
        across = _even(max(2, round(right_knee[0] * (right_knee[1] - left_knee[1]) / size)))
        core = between(left.inner[left.knee :], right.inner[right.knee :], across)
        angles = left.surface[0, 1], 0.8 * left_knee[1], 0.8 * right_knee[1], right.surface[0, 1]
        rim = [_untied(self.gear, self.gear.blank.levels[0], theta) for theta in angles]
        tops = left.inner[: left.knee + 1], core[:, 0], right.inner[right.knee :: -1]
        # The narrow columns under a fine fillet would run through the body as needles, so all even out in it.
        counts = np.cumsum([0, *(len(top) - 1 for top in tops)])
        evened = pairwise(np.interp(counts, counts[[0, -1]], [angles[0], angles[-1]]))
        return _ToothBlocks(
            between(left.surface, left.inner, self._gap_layers(k - 1)),
            between(right.surface, right.inner, self._gap_layers(k)),
            core,
            [self._column(top, *ends, even) for top, ends, even in zip(tops, pairwise(rim), evened, strict=True)],
        )

    def _evenness(self) -> Array:
        """Of the columns at each of the body's rows: 0 at the rim, and 1 from a pitch below it."""
        depth = np.abs(self.body_rows[::2] - self.body_rows[0])
        return with_midpoints(np.minimum(depth / (math.pi * self.gear.tooth.module), 1))

    def _column(self, top: Array, start: Array, end: Array, even: tuple[float, float]) -> Array:
        """The block from the nodes `top` down to the rim between two points, and on to the bore, where it tends to
        lie between the angles `even`."""
        foot = between(start, end, _even(len(top) // 2))
        hub = np.repeat(foot[None], len(self.body_rows), axis=0)
        hub[..., 0] = self.body_rows[:, None]
        hub[..., 1] += self._evenness()[:, None] * (np.linspace(*even, len(foot)) - foot[:, 1])
        return np.vstack([between(top, foot, self.rim_rows)[:-1], hub])


def _require_joined(gear: Gear, tooth: _ToothBlocks, following: _ToothBlocks) -> None:
    """A slit between two teeth would leave a valid mesh, and falsify their root stress."""
    own, next_one = tooth.right_cut[:, :2], following.left_cut[:, :2] + [0, gear.tooth.pitch]
    if own.shape != next_one.shape or np.abs((own - next_one) / [gear.tooth.module, gear.tooth.pitch]).max() > 1e-8:
        raise StageError(f"the mesh of the {gear.name} has a slit between two teeth; please report this case")


def toothed_section(gear: Gear, teeth: range, sizes: Sizes, fine: FineSides) -> CrossSection:
    """Mesh the section of the sector that carries `teeth`, finely on the loaded sides."""
    sector, blocks = _Sector(gear, teeth, sizes, fine), list[Array]()
    names = [prefix + name for side in fine.values() for prefix in side.prefixes for name in ("contact", "root")]
    marks: dict[str, list[Array]] = {name: [] for name in (*names, "bore", "cut")}
    teeth_blocks = list[_ToothBlocks]()
    for k in sector.teeth:
        edges, shift = sector.edges(k), _untied(gear, 0, k * gear.tooth.pitch)
        tooth = sector.blocks(k, edges[Flank.COAST], edges[Flank.DRIVE])
        teeth_blocks.append(tooth)
        blocks += [block + shift for block in (tooth.left_skin, tooth.right_skin, tooth.core, *tooth.below)]
        marks["bore"] += [block[-1] + shift for block in tooth.below]
        for flank, edge in edges.items():
            for prefix in fine[k, flank].prefixes if (k, flank) in fine else ():
                marks[f"{prefix}root"].append(edge.surface[: edge.form + 1] + shift)
                marks[f"{prefix}contact"].append(edge.surface[edge.form :] + shift)
        if k == sector.teeth[0] and not sector.whole:
            marks["cut"].append(tooth.left_cut + shift)
        if k == sector.teeth[-1] and not sector.whole:
            marks["cut"].append(tooth.right_cut + shift)
    for neighbours in pairwise(teeth_blocks + teeth_blocks[:1] * sector.whole):
        _require_joined(gear, *neighbours)
    return merged(gear, blocks, marks)


def merged(gear: Gear, blocks: Sequence[Array], marks: Mapping[str, Sequence[Array]]) -> CrossSection:
    def plane(points: Array) -> Array:
        radius = points[:, 0] - min(gear.blank.levels[-1], 0) + gear.tooth.module
        return cartesian(radius, points[:, 1] * gear.blank.azimuth_scale)[:, :2]

    return merge(blocks, marks, plane, 1e-7 * gear.tooth.module)
