"""The mesh and the FE model of a spring: an O-grid in the wire's section, swept along it, or Gmsh's tetrahedra."""

import math
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from tredgold.geometry.material import Material
from tredgold.geometry.numerics import Array, Two
from tredgold.geometry.placement import rigid_motions
from tredgold.geometry.springs.coil import Spring

from .elements import Element
from .mesh import Mesh
from .model import Joint, Model, Support, Tie, Z
from .sweep import CrossSection, between, divide, merge, sweep
from .tetrahedra import TetTask, mesh_solids

_LONGER = 4
"""An element's length along the wire over its size in the section."""
_TIGHT_SLICE = 13.0
"""Degrees. In a tight coil, slices of 20° raise the frequencies of bending by 1 %."""
_MOST_MATERIALS = 100


@dataclass(frozen=True)
class SpringSetup:
    spring: Spring
    element: Element
    size: float
    """Around the wire, where its diameter is the mean."""

    @property
    def _quarter(self) -> int:
        """Elements around a quarter of the wire. Flat facets need four times as many to keep the section's area."""
        mean = float(self.spring.diameter(self.spring.samples()[0]).mean())
        return max(round(math.pi * mean / 4 / self.size), 2) * (1 if self.element.quadratic else 4)

    @property
    def _swept_tetrahedra(self) -> bool:
        """Gmsh's would not follow the borders of the seats."""
        return self.element.simplex and bool(self.spring.dead_turns)

    @property
    def _rings(self) -> int:
        return max(self._quarter // 3, 1)

    def _step(self, phi: Array) -> Array:
        """The angle of a slice. Flat facets and tetrahedra stiffen a long, curved slice."""
        longer = _LONGER / (4 if self._swept_tetrahedra else 1 if self.element.quadratic else 2)
        most = math.radians(min(5 * longer, _TIGHT_SLICE if self.spring.tightness else math.inf))
        return np.minimum(longer * self.size / np.linalg.norm(self.spring.velocity(phi), axis=-1), most)

    def estimate_nodes(self) -> int:
        phi = self.spring.samples(self.spring.span)[0]
        quads = self._quarter**2 + 4 * self._quarter * self._rings
        per_cell = (
            9.5 if self._swept_tetrahedra else 28 if self.element.simplex else 5.3 if self.element.quadratic else 1.2
        )
        return round(quads * per_cell * float(np.mean(math.tau * self.spring.total_turns / self._step(phi))))

    def section(self) -> CrossSection:
        along = np.linspace(-1, 1, 2 * self._quarter + 1)
        x, y = np.meshgrid(along, along)
        core = 0.42 * np.dstack([x * (1.15 - 0.15 * y**2), y * (1.15 - 0.15 * x**2)])
        arc = np.column_stack([np.cos(along * np.pi / 4), np.sin(along * np.pi / 4)])
        ring = between(core[:, -1], arc, np.linspace(0, 1, 2 * self._rings + 1))
        quarter_turn = np.array([[0, 1], [-1, 0]])
        rings = [ring @ np.linalg.matrix_power(quarter_turn, k) for k in range(4)]
        return merge([core, *rings], {}, lambda points: points, 1e-9)

    def slices(self) -> Array:
        """With one at each end of the active turns, and where a dead end lifts off its seat."""
        spring, (first, last) = self.spring, self.spring.span
        borders = dict.fromkeys([first, -spring.lifted, 0.0, spring.angle, spring.angle + spring.lifted, last])
        return np.concatenate([*(self._between(*span)[:-1] for span in pairwise(borders)), [last]])

    def _between(self, start: float, stop: float) -> Array:
        return start + divide(stop - start, lambda x: self._step(start + x), 8 if start == 0 else 2)


def _named_solid(spring: Spring) -> tuple[object, dict[str, list[int]]]:
    from tredgold.geometry.solids.wire import with_ends

    solid, (start, end) = with_ends(spring)
    return solid, {"start": [start], "end": [end]}


def spring_mesh(setup: SpringSetup) -> Mesh:
    """The surfaces `start` and `end` are an open wire's two tips, or the whole skin of what lies on each seat."""
    spring, phi = setup.spring, setup.slices()
    if setup.element.simplex and not spring.dead_turns:
        return mesh_solids([TetTask("spring", partial(_named_solid, spring), setup.size, {}, around=7)])[0]
    mesh = sweep("spring", setup.section(), phi, spring.place_ground, setup.element, {"start": (0,), "end": (1,)})
    if not spring.dead_turns:
        return mesh
    skin = mesh.skin()
    middle = ((phi[1:] + phi[:-1]) / 2)[skin[:, 0] * (len(phi) - 1) // len(mesh.cells)]
    beyond = np.maximum(-middle, middle - spring.angle)
    seated = beyond > spring.lifted
    surfaces = {"start": seated & (middle < 0), "end": seated & (middle > 0), "lifted": ~seated & (beyond > 0)}
    return replace(mesh, surfaces={f"spring_{name}": skin[own] for name, own in surfaces.items() if own.any()})


def winding_angles(spring: Spring, mesh: Mesh) -> Array:
    """φ of each node. Its azimuth gives that within a turn, and a cell around it says which turn."""
    samples, near = spring.samples(spring.span)[0], np.zeros(len(mesh.nodes))
    near[mesh.cells] = samples[KDTree(spring.centre(samples)).query(mesh.nodes[mesh.cells].mean(axis=1))[1], None]
    azimuth = np.arctan2(mesh.nodes[:, 1], mesh.nodes[:, 0]) * (1 if spring.hand == "right" else -1)
    return azimuth + math.tau * np.round((near - azimuth) / math.tau)


def spring_model(setup: SpringSetup, mesh: Mesh, title: str, material: Material, modes: int) -> Model:
    """The model on a mesh of `spring_mesh`. A graded wire gets up to 100 materials, each for a run of slices.
    Only the active turns vibrate."""
    spring, phi = setup.spring, setup.slices()
    count = min(len(phi) - 1, _MOST_MATERIALS) if spring.material_beta else 1
    borders = np.linspace(0, len(phi) - 1, count + 1).round().astype(int)
    grades = spring.grading((phi[borders[1:]] + phi[borders[:-1]]) / 2).tolist()
    materials = tuple(
        replace(material, youngs_modulus=material.youngs_modulus * g, density=material.density * g) for g in grades
    )
    supports, joints = [], []
    for name, end, centre in zip(("start", "end"), spring.ends, spring.centre(phi[[0, -1]]).tolist(), strict=True):
        if end == "clamped":
            supports.append(Support(f"{name}_clamped", (f"spring_{name}",)))
        elif end == "pinned":
            joints.append(Joint(f"{name}_pinned", (f"spring_{name}",), tuple(centre)))
    if spring.lifted:
        supports.append(Support("dead_turns", ("spring_lifted",)))
    middles = KDTree(spring.centre((phi[1:] + phi[:-1]) / 2))
    cell_material = np.repeat(np.arange(count), np.diff(borders))[middles.query(mesh.nodes[mesh.cells].mean(axis=1))[1]]
    return Model(title, mesh, materials, cell_material, tuple(supports), tuple(joints), modes=modes)


def loaded_model(spring: Spring, vibrating: Model, force: float) -> Model:
    """The same wire, held at its start and pressed along the axis. An open one takes the force at its other tip.
    Dead ends lie on two parallel plates, and the first and the last active point of closed ones rest on those."""
    mesh, loads = vibrating.mesh, np.zeros_like(vibrating.mesh.nodes)
    supports, ties = [Support("lower_seat", ("spring_start",))], list[Tie]()
    lower, upper = mesh.nodes_of("spring_start"), mesh.nodes_of("spring_end")
    if spring.dead_turns:
        supports.append(Support("upper_seat", ("spring_end",), (0, 1)))
        loads[upper[0], 2] = -force
        ties.append(_following(upper[1:], upper[0]))
    else:
        loads[upper] = _along_the_axis(mesh.nodes[upper], -force)
    if spring.rests:
        first, last = _rest_nodes(spring, mesh)
        ties += [_following(first, lower[0]), _following(last, upper[0])]
    static = replace(vibrating, joints=(), modes=0, expected_frequency=None, name="static")
    return replace(static, supports=tuple(supports), ties=tuple(ties), loads=loads)


def _following(nodes: Array, source: int) -> Tie:
    return Tie(nodes, np.full(len(nodes), source), np.eye(3))


def _rest_nodes(spring: Spring, mesh: Mesh) -> Two[Array]:
    """The nodes nearest to the points on which the first and the last active turn rest."""
    lifted = mesh.nodes_of("spring_lifted")
    first, last = lifted[KDTree(mesh.nodes[lifted]).query(spring.rest_points)[1], None]
    return first, last


def _along_the_axis(points: Array, force: float) -> Array:
    """The least forces (points, 3) that add up to one along Z through the origin."""
    middle = points.mean(axis=0)
    rigid = rigid_motions(points - middle).reshape(-1, 6)
    wanted = force * np.r_[Z, np.cross(-middle, Z)]
    return (rigid @ np.linalg.solve(rigid.T @ rigid, wanted)).reshape(-1, 3)
