"""Whether a static model holds each of its parts. A singular matrix cannot be trusted to show that: rounding may
leave its pivots just above zero, and the part then flies off by a huge but finite amount."""

import numpy as np

from tredgold.geometry.errors import StageError
from tredgold.geometry.numerics import Array
from tredgold.geometry.placement import rigid_motions
from tredgold.meshing.model import Model

_NO_RESTRAINT = 1e-8
"""Of the strongest restraint on a part's rigid motions: far above the rounding, and below any real lever."""


def require_held(model: Model) -> None:
    """Raise unless supports, joints and ties stop all six rigid motions of every part.

    A revolute joint counts as clamped here; whether something stops its rotation is for `drive` to say.
    """
    held = model.held()
    for part in model.mesh.parts:
        # Six rows of zeros keep six singular values, however few restraints there are.
        _, strengths, motions = np.linalg.svd(np.vstack([np.zeros((6, 6)), *_violations(model, part, held)]), False)
        free = motions[strengths <= _NO_RESTRAINT * strengths[0]]
        if len(free):
            raise StageError(
                f"nothing holds the {part}: it is free to {_described(free)}; give it a support or a joint"
            )
    for joint in model.revolute_joints:
        part = model.part_on(joint)
        nodes = model.mesh.nodes_of(part)
        motion = np.abs(joint.motion(model.mesh.nodes[nodes]))
        if motion[held[nodes]].max(initial=0.0) > _NO_RESTRAINT * motion.max():
            raise StageError(f"a support keeps the {part} from turning on {joint.name}; remove one of them")


def _violations(model: Model, part: str, held: Array) -> list[Array]:
    """For each restraint, by how much (rows, 6) three unit translations and three rotations would break it.

    The rotations are about the part's middle and scaled by its size, so that all six are of one magnitude.
    """
    mesh, own = model.mesh, model.mesh.nodes_of(part)
    middle, size = mesh.nodes[own].mean(axis=0), float(np.ptp(mesh.nodes[own], axis=0).max())

    def rigid(points: Array) -> Array:
        return rigid_motions((points - middle) / size)

    supported = own[held[own].any(axis=1)]
    found = [rigid(mesh.nodes[supported])[held[supported]]]
    for joint in model.joints:
        if model.part_on(joint) == part:
            found.append(np.eye(6) if joint.axis else rigid(np.array([joint.origin]))[0])
    for tie in model.ties:
        if tie.source[0] in own:
            slip = rigid(mesh.nodes[tie.dependent]) - tie.rotation @ rigid(mesh.nodes[tie.source])
            found.append(slip.reshape(-1, 6))
    return found


def _described(free: Array) -> str:
    """Free rigid motions (motions, 6) in words."""
    if len(free) == 6:
        return "move in every way"
    if len(free) > 1:
        return f"move in {len(free)} ways"
    turns = np.linalg.norm(free[0, 3:]) > 1e-6
    direction = free[0, 3:] if turns else free[0, :3]
    direction = direction / np.linalg.norm(direction) * np.sign(direction[np.argmax(np.abs(direction))])
    return f"{'turn about' if turns else 'slide along'} ({', '.join(f'{each:z.2g}' for each in direction.round(3))})"
