"""What one equilibrium says of a meshing: root stresses, line loads, pressure, torque and deflection."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tredgold.geometry.gears.flank import FlankSurface
from tredgold.geometry.gears.member import Member, Turning
from tredgold.geometry.gears.meshing import Meshing, Partner
from tredgold.geometry.gears.per_gear import PerGear
from tredgold.geometry.numerics import Array
from tredgold.meshing.gears.model import mounting
from tredgold.meshing.gears.setup import GearSetup, Zone
from tredgold.meshing.model import Model
from tredgold.validation.analytic.hertz import contact_modulus, curvature_radius, peak_pressure
from tredgold.validation.fe import recovery
from tredgold.validation.fe.error import peak_error
from tredgold.validation.fe.peaks import fillet_of, near
from tredgold.validation.fe.solution import Static
from tredgold.validation.sections import Sections, band_stations, cut, triangles

_STATIONS = 121
_LOADED_SIDE = 0.2
"""In pitches from a tooth's centre line: about the middle of its loaded flank and fillet."""
_TOUCHING = 0.01
"""Of the largest nodal force on a flank; less may be the rounding of a result file."""
_HILL = 0.2
"""The von Mises stress is taken where the principal stress is within this share of its peak."""


@dataclass(frozen=True, eq=False)
class ToothLoad:
    """On one tooth of the driver, at each station across the common face."""

    pair: int
    """Its number in `GearSetup.pairs`."""
    line_load: Array
    """N/mm: the transverse normal force per face width, which is also the force per length of contact line."""
    roll: Array
    """Roll length at which the load acts."""
    pressure: Array
    """Hertz's, from the line load and the flanks' curvature."""


@dataclass(frozen=True, eq=False)
class RootResponse:
    """In the loaded fillets of one gear."""

    stress: float
    """The largest principal stress."""
    error: float
    """Its estimated error of discretisation, as a fraction."""
    von_mises: float
    profile: Array
    """The largest principal stress at each station."""


@dataclass(frozen=True, eq=False)
class Response:
    position: float
    stations: Array
    """mm across the common face, from z = 0 or the toe."""
    roots: PerGear[RootResponse]
    teeth: tuple[ToothLoad, ...]
    nodal_pressure: float
    torques: PerGear[float]
    """N·m in each gear's mounting; positive if the loaded flanks press on each other."""
    transmission_error: float
    """µm along the line of action."""
    deflection: float
    """The part of it that is elastic."""

    def share(self, tooth: ToothLoad) -> float:
        return float(tooth.line_load.sum() / sum(each.line_load.sum() for each in self.teeth))

    @property
    def most_loaded(self) -> ToothLoad:
        return max(self.teeth, key=self.share)


def mounting_torque(setup: GearSetup, model: Model, member: Member, solution: Static) -> float:
    """N·m about a member's axis that its mounting puts into it: a support's reaction, or a joint's torque."""
    nodes, rigid = _rigid_motion(setup, model, member)
    return float((rigid * solution.force[nodes]).sum()) / 1000


def _rigid_motion(setup: GearSetup, model: Model, member: Member) -> tuple[Array, Array]:
    """The nodes of its mounting, and their displacements per radian. A rack moves as the gear that it is a piece of."""
    nodes, where = model.mesh.nodes_of(*mounting(model.mesh, member)), setup.placement(member)
    if member.gear.is_rack:
        return nodes, np.tile(where.rotation @ member.gear.blank.turned(1.0).shift, (len(nodes), 1))
    return nodes, np.cross(where.axis, model.mesh.nodes[nodes] - where.shift)


def mounting_rotation(setup: GearSetup, model: Model, member: Member, solution: Static) -> float:
    """The rigid rotation about a member's axis that fits its mounting's displacements best."""
    nodes, rigid = _rigid_motion(setup, model, member)
    if isinstance(member.support, Turning) and member.support.floats:
        rigid = rigid - rigid.mean(axis=0)
    return float((rigid * solution.displacement[nodes]).sum() / (rigid**2).sum())


@dataclass(frozen=True, eq=False)
class _Located:
    """For each node of the mesh, where it lies on a gear; only those of one zone are filled in."""

    radius: Array
    tooth: Array
    across: Array
    """mm from the start of the common face."""


class MeshingReader:
    """Reads one meshing in the solutions on one mesh."""

    def __init__(self, setup: GearSetup, model: Model, meshing: Meshing) -> None:
        self.setup, self.model, self.meshing = setup, model, meshing
        self.stations = band_stations(meshing, _STATIONS)
        self.zones = meshing.each(lambda partner: setup.zone(meshing, partner))
        located = {name: self._locate(zone) for name, zone in self.zones.items()}
        self.fillets = {
            name: self._cut(self._triangles(zone.root), located[name].across) for name, zone in self.zones.items()
        }
        driver = meshing.driver.gear
        self.slave, on_driver = self.zones[driver.name].contact, located[driver.name]
        surface, s = (
            FlankSurface(driver, meshing.flank),
            np.clip(meshing.driving.face_coordinate(on_driver.across), 0, 1),
        )
        self.rolls = surface.roll_length(surface.from_the_blank(on_driver.radius, s), s)
        flanks = self._triangles(self.slave)
        self.flanks = {
            pair: self._cut_folded(flanks[on_driver.tooth[flanks[:, 0]] == tooth % driver.teeth], on_driver.across)
            for pair, tooth in self.zones[driver.name].teeth.items()
        }

    def _locate(self, zone: Zone) -> _Located:
        mesh, gear, where = self.model.mesh, zone.partner.gear, self.setup.placement(zone.partner.member)
        nodes, (radius, tooth, across) = mesh.nodes_of(zone.contact, zone.root), np.zeros((3, len(mesh.nodes)))
        radius[nodes], theta, s = gear.blank.locate(where.inverse()(mesh.nodes[nodes]))
        tooth[nodes] = np.round(theta / gear.tooth.pitch - _LOADED_SIDE * zone.partner.flank) % gear.teeth
        across[nodes] = (s - 0.5) * gear.blank.width + self.meshing.width / 2
        return _Located(radius, tooth, across)

    def _triangles(self, surface: str) -> Array:
        return triangles(self.model.mesh.face, self.model.mesh.faces_of(surface))

    def _cut(self, corners: Array, across: Array) -> Sections:
        return cut(self.model.mesh.nodes, corners, across, self.stations)

    def _cut_folded(self, corners: Array, across: Array) -> list[Sections]:
        """A wider flank's nodes smear the load at the mate's ends beyond them, so what lies there is folded back."""
        return [self._cut(corners, each) for each in (across, -across, 2 * self.meshing.width - across)]

    def _smooth(self, values: Array) -> Array:
        """Tetrahedra scatter the load from element to element, so fit lines over about ten of them."""
        if not self.model.mesh.element.simplex:
            return values
        window = int(np.clip(10 * self.setup.sizes.contact / self.meshing.width, 0.04, 0.4) * _STATIONS) | 1
        bands = np.split(values, len(self.meshing.bands))
        return np.maximum(np.concatenate([_fitted_lines(band, window) for band in bands]), 0)

    def _sharpen(self, load: Array) -> Array:
        """The nodal pressure spreads a load twice over the length h of a slice, which adds h² / 6 times its second
        derivative. That takes up to 3 % off the short, round hill of crowned curved teeth, so it is undone there."""
        if not self.meshing.is_curved or self.model.mesh.element.simplex or not load.any():
            return load
        width, slices = self.meshing.width, self.meshing.width * self.setup.slices(self.meshing.driver)
        h = np.interp(self.stations, (slices[1:] + slices[:-1]) / 2, np.diff(slices))
        mirrored = np.abs(self.stations - h), width - np.abs(width - self.stations - h)
        before, after = (np.interp(each, self.stations, load) for each in mirrored)
        sharp: Array = np.maximum(load - (before - 2 * load + after) / 6, 0)
        return sharp * float(load.sum() / sharp.sum())

    def _root(self, partner: Partner, solution: Static) -> RootResponse:
        model, mesh, zone = self.model, self.model.mesh, self.zones[partner.name]
        nodes, stress = recovery.surface_stress(model, zone.root, solution.displacement)
        principal, flank = recovery.principal(stress)[:, 2], mesh.nodes_of(zone.contact)
        force = np.linalg.norm(solution.force[flank], axis=1)
        back = self.setup.placement(partner.member).inverse()
        loaded = back(mesh.nodes[flank[force > _TOUCHING * force.max()]])
        beside_load = near(loaded, partner.gear, self.setup.sizes.contact)
        top = fillet_of(mesh, zone.root, zone.contact).peak(principal, lambda point: beside_load(back(point)))
        top = int(np.argmax(principal)) if top is None else top
        peak, largest = float(principal[top]), np.zeros(len(mesh.nodes))
        largest[nodes] = np.minimum(principal, peak)
        on_the_hill = (principal <= peak) & (principal >= peak - _HILL * abs(peak))
        return RootResponse(
            peak,
            self._error(partner, solution, int(nodes[top]), peak),
            float(recovery.von_mises(stress[on_the_hill]).max()),
            self.fillets[partner.name].largest(largest),
        )

    def _error(self, partner: Partner, solution: Static, node: int, peak: float) -> float:
        """The root stress has a cusp at the apex of herringbone teeth, so no smooth fit reaches across that."""
        blank, back = partner.gear.blank, self.setup.placement(partner.member).inverse()
        s = blank.locate(back(self.model.mesh.nodes[[node]]))[2]

        def in_its_band(points: Array) -> Array:
            return blank.band_at(blank.locate(back(points))[2]) == blank.band_at(s)

        at_the_apex = self.meshing.is_double and math.isclose(s[0], 0.5, abs_tol=1e-6)
        root = self.zones[partner.name].root
        return peak_error(self.model, root, solution.displacement, node, peak, in_its_band, at_the_apex)

    def _tooth_load(self, pair: int, pressure: Array) -> ToothLoad:
        """The nodal pressure's integral up the flank, and its centroid."""
        meshing = self.meshing
        load, moment = (
            self._smooth(np.sum([each.integral(field) for each in self.flanks[pair]], axis=0))
            for field in (pressure, pressure * self.rolls)
        )
        roll = np.clip(moment / np.maximum(load, 1e-300), meshing.path.start, meshing.path.end)
        s, load = meshing.driving.face_coordinate(self.stations), self._sharpen(load)
        hertz = peak_pressure(load, curvature_radius(meshing, roll, s), contact_modulus(meshing))
        return ToothLoad(pair, load, roll, hertz)

    def _approach(self, solution: Static) -> tuple[float, float]:
        """µm by which the mountings' rotations bring the flanks together, and how much of that is the unloaded gap."""
        meshing, model = self.meshing, self.model
        travel = sum(
            mounting_rotation(self.setup, model, partner.member, solution) * partner.lever
            for partner in meshing.partners
        )
        touch = solution.first_touch[[contact.slave for contact in model.contacts].index(self.slave)]
        return 1000 * meshing.flank * travel, 1000 * touch.rotation * self.zones[touch.part].partner.lever

    def read(self, position: float, solution: Static) -> Response:
        """At a position of the meshing."""
        pressure = recovery.nodal_pressure(self.model.mesh, self.slave, solution.force)
        error, gap = self._approach(solution)
        return Response(
            position=position,
            stations=self.stations,
            roots=self.meshing.each(lambda partner: self._root(partner, solution)),
            teeth=tuple(self._tooth_load(pair, pressure) for pair in self.flanks),
            nodal_pressure=float(pressure.max()),
            torques=self.meshing.each(
                lambda partner: (
                    partner.flank
                    * partner.path.side.sense
                    * mounting_torque(self.setup, self.model, partner.member, solution)
                )
            ),
            transmission_error=error,
            deflection=error - gap,
        )


def read_meshing(setup: GearSetup, model: Model, meshing: Meshing, solution: Sequence[Static]) -> list[Response]:
    """At each position that was solved. A result from a deck holds only the last."""
    reader, positions = MeshingReader(setup, model, meshing), setup.positions_of(meshing)[-len(solution) :]
    return [reader.read(position, each) for position, each in zip(positions, solution, strict=True)]


def _fitted_lines(values: Array, window: int) -> Array:
    """Each value from the least-squares line through the `window` nearest ones (Savitzky and Golay)."""
    places, half = np.arange(len(values)), window // 2
    middles, offsets = np.clip(places, half, len(values) - 1 - half), np.arange(-half, half + 1)
    near = values[middles[:, None] + offsets]
    return near.mean(axis=1) + (places - middles) * (near @ offsets) / max(offsets @ offsets, 1)
