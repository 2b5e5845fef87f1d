"""Solids of toothed parts: one smooth face per stretch of the outline, sewn to the end faces and the bore."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakeVertex
from OCP.BRepPrimAPI import BRepPrimAPI_MakeRevol
from OCP.Geom import Geom_ConicalSurface
from OCP.gp import gp_Ax1, gp_Ax3, gp_Dir, gp_Pln, gp_Pnt, gp_Vec
from OCP.ShapeFix import ShapeFix_Face
from OCP.TopoDS import TopoDS

from tredgold.geometry.blank import ConeBlank
from tredgold.geometry.drawing import rack_teeth
from tredgold.geometry.frozen import replace
from tredgold.geometry.gear import Gear, Stretch
from tredgold.geometry.numerics import Array, Two, path_length
from tredgold.geometry.tooth import GAP, CutSide

from .shapes import Shape, face_of, line, polygon, sew, wire
from .surfaces import fewest, interpolate

_AXIS = gp_Ax1(gp_Pnt(0, 0, 0), gp_Dir(0, 0, 1))
_SAMPLES = 113
"""Points of each curve against which its face is fitted."""
_ROWS, _WARPED_ROWS = 25, 97
"""The same across the face. An undercut that ends within it bends the edge of a fillet."""
_BROKEN_SAMPLES = 385
"""The same up the profile and across the face, where a linear relief breaks the flank or a map undulates."""
_BROKEN_TOLERANCE = 2e-4
"""mm. No smooth face follows a break much more closely."""


@dataclass(frozen=True)
class NamedFace:
    name: str
    tooth: int | None
    face: Shape


def whole_solid(gear: Gear) -> Shape:
    """The whole part on its own axis."""
    if gear.is_rack:
        return _rack(gear)
    toothed = replace(gear, core=None) if gear.is_internal else gear.ring
    solid = _solid(toothed, range(gear.teeth), gear.outline(points=_samples(gear)))[0]
    if not gear.has_body:
        return solid
    from .bodies import with_its_body

    return with_its_body(solid, gear)


def _rack(gear: Gear) -> Shape:
    """Whole teeth that run on through any gap, which are then sawn off."""
    from .racks import sawn

    bands = list(pairwise(gear.blank.borders))
    teeth, outline = rack_teeth(gear), gear.outline(joined=False, points=_samples(gear))
    faces, rims = _teeth(gear, teeth, outline, bands)
    return sawn(gear, teeth, [each.face for each in faces], rims[0.0], rims[1.0])


def named_solid(gear: Gear, teeth: range) -> tuple[Shape, list[tuple[str, int | None]]]:
    """The sector that carries `teeth`, cut in the middle of the gaps, or the whole part.

    With it come the name and the tooth of each face, in the order of `faces_of`.
    """
    solid, named = _solid(gear, teeth, gear.outline(joined=len(teeth) == gear.teeth, points=_samples(gear)))
    return solid, [(each.name, each.tooth) for each in named]


def _teeth(
    gear: Gear, teeth: range, outline: list[Stretch], bands: Sequence[Two[float]]
) -> tuple[list[NamedFace], dict[float, list[Shape]]]:
    """Their faces, and their edges at each end of each band."""
    faces, rims = list[NamedFace](), dict[float, list[Shape]]()
    for band in bands:
        rows = _rows(gear, outline, band)
        usual = [_patch(gear, stretch, rows, 1 if gear.errors else 0) for stretch in outline]
        of_tooth_0 = [_patch(gear, stretch, rows, 0) for stretch in outline] if gear.errors else usual
        for k in teeth:
            for stretch, patch in zip(outline, usual if k % gear.teeth else of_tooth_0, strict=True):
                surface = _moved_on(gear, patch, k)
                faces.append(NamedFace(stretch.name, k, face_of(surface)))
                for s in band:
                    rims.setdefault(s, []).append(BRepBuilderAPI_MakeEdge(surface.VIso(s)).Edge())
    return faces, rims


def _step(gear: Gear) -> float:
    """The angle about the axis from one tooth to the next."""
    return math.copysign(math.tau / gear.teeth, gear.tooth.pitch)


def _moved_on(gear: Gear, surface: Any, teeth: int) -> Any:
    if gear.is_rack:
        return surface.Translated(gp_Vec(*gear.onward(teeth).origin))
    return surface.Rotated(_AXIS, teeth * _step(gear))


def _solid(gear: Gear, teeth: range, outline: list[Stretch]) -> tuple[Shape, list[NamedFace]]:
    """Of double helical or warped teeth only the whole gear."""
    blank, step, whole = gear.blank, _step(gear), len(teeth) == gear.teeth
    faces, rims = _teeth(gear, teeth, outline, blank.bands)
    rows = np.zeros(0) if whole else _rows(gear, outline, (0.0, 1.0))
    start = (
        (teeth.start * gear.tooth.pitch - float(gear.tooth.coast.point(GAP)[1])) if not whole else outline[0].theta[0]
    )
    span = start, start + len(teeth) * gear.tooth.pitch
    # Each end face's meridian: from the root to where it stops being one surface, and on to the bore.
    root, inner = gear.tooth.root_radius, blank.levels[-1]
    knees = blank.levels[:2] if isinstance(blank, ConeBlank) else (inner, inner)

    def at(r: float, theta: float, s: float) -> Array:
        """A whole gear's bore has a straight seam, so its points do not follow the helix."""
        turned = (blank.turn_at(np.array(s)) - blank.turn_at(np.array(0.0))) / blank.azimuth_scale
        return blank.place(r, theta - turned * whole, s)

    def revolved(a: Array, b: Array) -> Shape:
        return TopoDS.Face(BRepPrimAPI_MakeRevol(line(a, b), _AXIS, len(teeth) * step).Shape())

    for s, knee in enumerate(knees):
        edges, corner = rims[s], at(knee, start, s)
        if gear.warp:
            faces += _warped_end(gear, s, edges, outline[0], at(inner, start, s))
            continue
        circle = _arc(corner, len(teeth) * step) if math.hypot(*corner[:2]) > 1e-9 else None
        if not whole:
            assert circle is not None
            down = line(at(root, span[1], s), at(knee, span[1], s))
            edges += [down, circle, line(corner, at(root, start, s))]
        faces.append(NamedFace("end", None, _end_face(gear, s, edges, circle if whole else None, sum(span) / 2)))
        if knee != inner:
            faces.append(NamedFace("end", None, revolved(corner, at(inner, start, s))))
    if blank.gap:
        groove = {s: at(blank.levels[0], start, s) for s in (blank.bands[0][1], blank.bands[1][0])}
        for wall, foot in groove.items():
            faces.append(NamedFace("end", None, _end_face(gear, wall, rims[wall], _arc(foot, len(teeth) * step), 0.0)))
        faces.append(NamedFace("groove", None, revolved(*groove.values())))
    if blank.bore and blank.twist and not whole:
        arc = np.linspace(*span, 17 + 8 * len(teeth))
        bore = Stretch("bore", inner + 0 * arc, arc, 0 * arc)
        # It must meet the end faces' exact arcs, however loosely a broken flank is followed.
        faces.append(NamedFace("bore", None, face_of(_patch(gear, bore, rows, tolerance=_smooth_tolerance(gear)))))
    elif blank.bore:
        seam = [at(inner, start, s) for s in (0, 1)]
        faces.append(NamedFace("bore", None, revolved(*seam)))
    for theta in () if whole else span:
        if blank.twist:
            cut = Stretch("cut", np.array([root, inner]), np.full(2, theta), np.zeros(2))
            faces.append(NamedFace("cut", None, face_of(_patch(gear, cut, rows))))
        else:
            radii = [list(dict.fromkeys([root, knee, inner])) for knee in knees]
            corners = [at(r, theta, 0) for r in radii[0]] + [at(r, theta, 1) for r in reversed(radii[1])]
            faces.append(NamedFace("cut", None, polygon(corners)))
    # A patch runs along the outline and then across the face, so its normal points towards rising r.
    solid, places = sew([named.face for named in faces], 2e-5 * gear.tooth.module, gear.name, not gear.is_turned_over)
    return solid, [faces[index] for index in np.argsort(places)]


def _warped_end(gear: Gear, s: int, edges: list[Shape], first: Stretch, on_the_bore: Array) -> list[NamedFace]:
    """The cone and the flat at one end of a whole gear. The cone's seam must meet the outline at a vertex, and the
    bore's must be straight, so the two circles of the flat start at different angles."""
    blank = gear.blank
    theta = float(blank.locate(gear.swept(first, np.array([float(s)]))[0])[1][0])
    corner = blank.place(blank.levels[s], theta, s)
    rims = [wire([_arc(each, math.tau)]) for each in (corner, on_the_bore)[: 1 + bool(blank.bore)]]
    cone = _end_face(gear, s, edges, _arc(corner, math.tau), theta + math.pi / blank.azimuth_scale)
    return [NamedFace("end", None, face) for face in (cone, _flat(corner[2], rims))]


def _flat(z: float, wires: list[Shape]) -> Shape:
    """Within the first wire, and with holes in the others."""
    face = BRepBuilderAPI_MakeFace(gp_Pln(gp_Pnt(0, 0, z), gp_Dir(0, 0, 1)), wires[0], True)
    for hole in wires[1:]:
        face.Add(TopoDS.Wire(hole.Reversed()))
    return face.Face()


def _is_broken(gear: Gear) -> bool:
    side = gear.tooth.drive
    profile = side.profile if isinstance(side, CutSide) else None
    linear = profile and any(each.depth and each.shape == "linear" for each in (profile.tip, profile.root))
    return bool(linear or (gear.lead and gear.lead.breaks) or (gear.errors and gear.errors.measured))


def _samples(gear: Gear) -> int:
    return _BROKEN_SAMPLES if _is_broken(gear) else _SAMPLES


def _smooth_tolerance(gear: Gear) -> float:
    return min(5e-6 * gear.tooth.module, 1e-4)


def _tolerance(gear: Gear) -> float:
    """mm that a face may lie from the envelope, along the outline and again across the face."""
    loosely = _is_broken(gear) or gear.warp
    return min(_BROKEN_TOLERANCE, 1e-4 * gear.tooth.module) if loosely else _smooth_tolerance(gear)


def _swept(gear: Gear, stretch: Stretch, s: Array, tooth: int = 0) -> Array:
    """Points (outline, face, 3) of a tooth, turned to the place of tooth 0."""
    return gear.onward(-tooth)(gear.swept(stretch, s, tooth))


def _rows(gear: Gear, outline: list[Stretch], band: Two[float]) -> Array:
    """The face coordinates through which all faces pass, so that neighbours have the same edge. Two make a ruled
    face, which is exact unless the gear is helical or modified across the face."""
    count = _BROKEN_SAMPLES if _is_broken(gear) else _WARPED_ROWS if gear.warp else _ROWS
    s = np.linspace(*band, count + 2 * math.ceil(abs(gear.blank.twist) / 0.08))
    points = np.concatenate([_swept(gear, stretch, s)[::8] for stretch in outline])
    return s[fewest(points.transpose(1, 0, 2), s, _tolerance(gear))]


def _patch(gear: Gear, stretch: Stretch, rows: Array, tooth: int = 0, tolerance: float | None = None) -> Any:
    """The surface that a stretch sweeps across the face."""
    points = _swept(gear, stretch, rows, tooth)
    u = path_length(points[:, -1])
    chosen = fewest(points, u, tolerance or _tolerance(gear))
    return interpolate(points[chosen], u[chosen], rows)


def _arc(start: Array, angle: float) -> Shape:
    vertex = BRepBuilderAPI_MakeVertex(gp_Pnt(*start)).Vertex()
    return TopoDS.Edge(BRepPrimAPI_MakeRevol(vertex, _AXIS, angle).Shape())


def _end_face(gear: Gear, s: float, edges: list[Shape], circle: Shape | None, middle: float) -> Shape:
    """The plane or cone at one end of the face, bounded by `edges` and, on a whole gear, by a circle."""
    blank, wires = gear.blank, [wire(edges)] + ([] if circle is None else [wire([circle])])
    if not isinstance(blank, ConeBlank):
        if gear.is_internal and circle is not None:
            # A ring's teeth run clockwise, and those of a spline's hub the other way.
            wires = [wires[1], wires[0] if gear.is_turned_over else TopoDS.Wire(wires[0].Reversed())]
        return _flat(s * blank.width, wires)
    # The seam lies opposite the middle of a sector, and on a whole gear at the outline's first vertex.
    seam = blank.place(gear.tooth.root_radius, middle + math.pi / blank.azimuth_scale, s)
    axes = gp_Ax3(gp_Pnt(0, 0, seam[2]), gp_Dir(0, 0, 1), gp_Dir(seam[0], seam[1], 0))
    cone = Geom_ConicalSurface(axes, blank.pitch_angle - math.pi / 2, math.hypot(*seam[:2]))
    face = BRepBuilderAPI_MakeFace(cone, wires[0], False)
    for hole in wires[1:]:
        face.Add(TopoDS.Wire(hole.Reversed()))
    fix = ShapeFix_Face(face.Face())
    fix.SetPrecision(1e-6 * gear.tooth.module)
    fix.Perform()
    return fix.Face()
