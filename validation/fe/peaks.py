"""Which of a fillet's stresses is the root stress."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tredgold.geometry.gear import Gear
from tredgold.geometry.numerics import Array
from tredgold.meshing.mesh import Mesh

_BESIDE_A_LOAD = 0.25
"""In modules: about two half-widths of a contact, within which the contact's own stress prevails."""
_BESIDE_AN_OBLIQUE_LOAD = 0.5
"""A helical tooth takes up its load at an acute corner, low on the flank, and that corner's stress reaches farther."""


@dataclass(frozen=True, eq=False)
class Fillet:
    points: Array
    """(nodes, 3)."""
    faces: Array
    """(faces, nodes of a face), counted among those nodes."""
    on_flank: Array
    """Which nodes lie on the form circle."""

    def peak(self, stress: Array, beside_load: Callable[[Array], bool]) -> int | None:
        """The node of the highest hilltop that bending makes.

        A contact low on the flank stretches the surface around it, without bound at a sharp end face. That hill has
        its top on the form circle or beside the load, and does not count. None if there is no other.
        """
        around = np.full(len(stress), -np.inf)
        np.maximum.at(around, self.faces.ravel(), np.repeat(stress[self.faces].max(axis=1), self.faces.shape[1]))
        tops = np.flatnonzero((stress >= around) & ~self.on_flank)
        for node in tops[np.argsort(-stress[tops])]:
            if not beside_load(self.points[node]):
                return int(node)
        return None


def fillet_of(mesh: Mesh, root: str, contact: str) -> Fillet:
    """From the names of its surface and its flank's. Its nodes are those of the surface, in their order."""
    nodes = mesh.nodes_of(root)
    return Fillet(
        mesh.nodes[nodes], np.searchsorted(nodes, mesh.faces_of(root)), np.isin(nodes, mesh.nodes_of(contact))
    )


def near(loaded: Array, gear: Gear, spread: float = 0.0) -> Callable[[Array], bool]:
    """Whether a point lies beside any of the loaded points (points, 3), which are in the gear's axes. A mesh has loaded
    nodes up to `spread` beyond the contact itself."""
    reach = _reach(loaded, gear, spread)
    return lambda point: bool((np.linalg.norm(loaded - point, axis=1) < reach).any())


def _reach(loaded: Array, gear: Gear, spread: float) -> Array | float:
    """Crowned curved teeth may carry all their load low on the flank and far from a corner. The only hill of bending
    then lies close under it."""
    plain, oblique = (gear.tooth.module * each for each in (_BESIDE_A_LOAD, _BESIDE_AN_OBLIQUE_LOAD))
    if not gear.is_curved:
        return oblique if gear.blank.twist and not gear.warp else plain
    s = gear.blank.locate(loaded)[2]
    return np.where(np.minimum(s, 1 - s) * gear.blank.width < oblique, oblique, plain - spread)
