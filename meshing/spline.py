"""The mesh and the FE model of a spline joint: the hub held at its lower end, the torque on the shaft's upper end.

Each part runs on beyond that end of its spline for a short way, without contact, so that the rigid end faces
do not disturb the load on the teeth.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from tredgold.geometry.errors import StageError
from tredgold.geometry.gear import Gear
from tredgold.geometry.material import Material
from tredgold.geometry.numerics import Array, Two
from tredgold.geometry.placement import Placement, cartesian, turn
from tredgold.geometry.splines.faults import Assembly
from tredgold.geometry.splines.joint import Spline
from tredgold.geometry.tooth import FORM, Flank

from .elements import Element
from .mesh import Mesh, join
from .model import Contact, Joint, Model, Support, Tie, Z, material_per_part, penalty
from .sizes import Sizes
from .spline_flanks import flanks_fit, shared_radii
from .sweep import divide, sweep
from .tooth_section import FineSide, toothed_section

_CORE = 0.15
"""A solid shaft is meshed with a bore of this share of its root diameter, which costs 0.05 % of its stiffness."""
_LEAST_SLICES = 10
_WEAK = 1e-7
"""Of the teeth's stiffness: the springs that keep a floating shaft in place while too few teeth touch."""
BACK = "back_"
"""Starts the names of the back flanks' surfaces, after that of the part."""


@dataclass(frozen=True)
class SplineSetup:
    joint: Spline
    element: Element
    sizes: Sizes
    teeth: int
    """Pitches in the model; fewer than all are closed by cyclic symmetry."""
    assembly: Assembly | None = None
    """The faults of a whole joint, whose shaft then floats."""
    closer: float = 0.0
    """The angle by which the hub is turned towards the shaft's drive flanks, so that those with faults just touch."""
    back_flanks: bool = False
    """Whether they may touch too."""
    uneven: bool = False
    """Whether the load may peak anywhere along the overlap."""
    growth: float = 0.55
    """Of the slices' length, per unit of their distance from an end of the overlap."""
    own_gaps: bool = True
    """Whether the gaps between the flanks are to be taken from this mesh."""

    @property
    def drive_side(self) -> FineSide:
        must_share = self.own_gaps and not flanks_fit(self.joint, self.sizes, self.element)
        return FineSide(radii=shared_radii(self.joint, self.sizes) if must_share else ())

    def splined(self, part: int) -> Two[float]:
        start = 0.0 if part else self.joint.shaft_start
        return start, start + (self.joint.shaft, self.joint.hub)[part].blank.width

    def extent(self, part: int) -> Two[float]:
        """From where to where along z a part reaches with its run-out."""
        (start, stop), run_out = self.splined(part), self.joint.size.d / 4
        return (start - run_out, stop) if part else (start, stop + run_out)

    @property
    def extents(self) -> Two[Two[float]]:
        """Of the shaft and of the hub."""
        return self.extent(0), self.extent(1)

    def slices(self, part: int) -> Array:
        """z of the slices: short at the ends of the overlap, where the load peaks, and the same in both parts there."""
        joint, sizes = self.joint, self.sizes
        # The root stress peaks within a fillet's width of an end, so the slices start as fine as the fillet's mesh.
        shortest = min(sizes.contact, sizes.root)
        length = joint.engaged_length(joint.extension)
        longest = min(max(10 * sizes.coarse, length / 60), length / _LEAST_SLICES if self.uneven else math.inf)

        def size(distance: Array) -> Array:
            return np.minimum(shortest + self.growth * distance, longest)

        (low, high), (start, stop), (first, last) = (
            joint.engaged(joint.extension),
            self.splined(part),
            self.extent(part),
        )
        stations = list(low + divide(high - low, lambda x: size(np.minimum(x, high - low - x)), 4))

        def beyond(distance: float, gap: float) -> Array:
            """Steps across a gap that starts at some distance from the overlap."""
            return divide(gap, lambda x: size(distance + x))[1:] if gap > 0.1 * shortest else np.zeros(0)

        for end in (start, first):
            stations[:0] = stations[0] - beyond(low - stations[0], stations[0] - end)[::-1]
        for end in (stop, last):
            stations += list(stations[-1] + beyond(stations[-1] - high, end - stations[-1]))
        return np.array(stations)

    def estimate_nodes(self) -> int:
        m, sizes = self.joint.size.m, self.sizes
        coarse, fine = min(sizes.coarse, m / 2), min(sizes.contact, sizes.root)
        quads = (
            60 * m / coarse
            + 3 * (m / coarse) ** 2
            + (4 + 2.5 * math.log(1 + 0.1 * m / fine)) * (m / sizes.contact + 0.5 * m / sizes.root)
        )
        per_cell = 8.5 if self.element.simplex else 4.3 if self.element.quadratic else 1.1
        return round(self.teeth * quads * per_cell * (len(self.slices(0)) + len(self.slices(1))))


def spline_mesh(setup: SplineSetup) -> Mesh:
    shaft, hub = setup.joint.shaft, setup.joint.hub
    return join(
        [
            _part(setup, 0, shaft.with_bore(max(shaft.blank.bore, _CORE * shaft.blank.largest_bore))),
            _part(setup, 1, hub),
        ]
    )


def _part(setup: SplineSetup, part: int, gear: Gear) -> Mesh:
    # The hub is driven on the other side of its teeth, so its section is mirrored.
    teeth = range(1 - setup.teeth, 1) if part else range(setup.teeth)
    sides, (start, stop) = dict.fromkeys([(k, Flank.DRIVE) for k in teeth], setup.drive_side), setup.splined(part)
    if setup.back_flanks:
        sides |= {(k, Flank.COAST): FineSide(BACK, sizes=Sizes(*[gear.tooth.module] * 3)) for k in teeth}

    def place(points: Array, z: Array) -> Array:
        r, theta, per_depth = points.T
        if gear.lead:
            theta = theta + per_depth * gear.lead.depth(np.clip((z - start) / (stop - start), 0, 1))
        theta = -theta if part else theta
        if setup.assembly:
            theta = theta + _ahead(gear, setup.assembly.deviations[part], theta) / (setup.joint.size.d / 2)
        return cartesian(r, theta + part * (setup.joint.hub_angle - setup.closer), z)

    section = toothed_section(gear, teeth, setup.sizes, sides)
    mesh = sweep(gear.name, section, setup.slices(part), place, setup.element, {"end": (1 - part,)})
    mesh = mesh.moved(hub_tilt(setup)) if part and setup.assembly else mesh
    surfaces = {name: faces for name, faces in mesh.surfaces.items() if not name.endswith(f"{BACK}root")}
    for name in [name for name in surfaces if name.endswith(("contact", "root"))]:
        z = mesh.nodes[mesh.faces_of(name), 2].mean(axis=1)
        surfaces[name] = surfaces[name][(z > start) & (z < stop)]
    return replace(mesh, surfaces=surfaces)


def _ahead(gear: Gear, deviations: Array, theta: Array) -> Array:
    """Each tooth moves as a whole, and the gaps between the fillets' tops take up the differences."""
    foot = float(gear.tooth.drive.point(FORM)[1])
    feet = gear.tooth.pitch * np.arange(gear.teeth)[:, None] + [-foot, foot]
    return np.interp(theta, feet.ravel(), np.repeat(deviations, 2), period=math.tau)


def hub_tilt(setup: SplineSetup) -> Placement:
    assert setup.assembly
    angle, middle = float(np.linalg.norm(setup.assembly.tilt)), sum(setup.joint.engaged(setup.joint.extension)) / 2
    return turn(angle, tuple(setup.assembly.tilt), through=(0, 0, middle)) if angle else Placement()


def _tie(mesh: Mesh, part: str, angle: float) -> Tie:
    """Pair the nodes of the two cuts, which have the same radius and z. The rigid end face needs no tie."""
    nodes = np.setdiff1d(mesh.nodes_of(f"{part}_cut"), mesh.nodes_of(f"{part}_end"))
    x = mesh.nodes[nodes]
    plane = x[:, 0] + 1j * x[:, 1]
    turned = plane * np.exp(1j * angle)
    distance, partner = KDTree(x).query(np.column_stack([turned.real, turned.imag, x[:, 2]]))
    source = distance < 1e-6 * np.abs(plane).max()
    if 2 * source.sum() != len(nodes):
        raise StageError(f"the two cuts of the {part} do not match, so cyclic symmetry cannot join them")
    return Tie(nodes[partner[source]], nodes[source], turn(angle).rotation)


def spline_model(
    setup: SplineSetup,
    mesh: Mesh,
    title: str,
    materials: Two[Material],
    torque: float,
    coating_stiffness: float | None,
) -> Model:
    """The model on a mesh of `spline_mesh`, with the whole joint's torque in N·mm."""
    joint, size = setup.joint, setup.joint.size
    share, modulus = setup.teeth / size.z, min(material.youngs_modulus for material in materials)
    stiff = penalty(mesh, "shaft_contact", modulus)
    line_load = 2 * torque / (size.d * size.z * joint.engaged_length(joint.extension))
    seating, weak = (20 * line_load / modulus + 0.002 * size.m) / size.d, _WEAK * modulus * size.d
    shaft = Joint("shaft_joint", ("shaft_end",), axis=Z, torque=torque * share, seating=seating)
    drive = Contact(
        "shaft_contact",
        "hub_contact",
        min(coating_stiffness or stiff, stiff),
        0.05 * size.m + _widest_gap(setup),
        conforming=True,
        coated=coating_stiffness is not None and coating_stiffness < stiff,
    )
    back = replace(drive, slave=f"shaft_{BACK}contact", master=f"hub_{BACK}contact", backing=True)
    return Model(
        title,
        mesh,
        materials,
        material_per_part(mesh),
        (Support("hub_held", ("hub_end",)),),
        (replace(shaft, slides=(0, 1), springs=((0, weak), (1, weak))) if setup.assembly else shaft,),
        (drive, replace(back, reach=drive.reach + joint.clearance)) if setup.back_flanks else (drive,),
        tuple(_tie(mesh, part, 2 * math.pi * share) for part in mesh.parts) if share < 1 else (),
    )


def _widest_gap(setup: SplineSetup) -> float:
    """Between the drive flanks, before the load."""
    joint, assembly = setup.joint, setup.assembly
    gap = joint.shaft.lead.deepest if joint.shaft.lead else 0.0
    if assembly is None:
        return gap
    tilted = np.linalg.norm(assembly.tilt) * joint.engaged_length(joint.extension)
    return gap + float(tilted + np.ptp(assembly.deviations, axis=1).sum())
