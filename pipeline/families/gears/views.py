"""How the report shows a gear set: at rest, and rolling under load."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tredgold.geometry.gears.gear_set import GearSet
from tredgold.geometry.numerics import Array
from tredgold.geometry.placement import turn
from tredgold.geometry.skin import Skin, View, toothed_skin
from tredgold.pipeline.report.rolling import Rolling, Step
from tredgold.validation.contact.cycle import Cycle
from tredgold.validation.contact.engagement import Engagement
from tredgold.validation.contact.loaded import Loaded
from tredgold.validation.contact.together import Shared, Together


def on_parallel_axes(skins: list[Skin]) -> View:
    return View(skins, (-0.3, 0.4, 0.87), (0, 1, 0))


def gear_view(gear_set: GearSet, position: float) -> View:
    """The axes lie in the XZ plane. Bevel gears turn their teeth towards the apex, so they are seen from there."""
    skins = [toothed_skin(member.gear, gear_set.placement(member, position)) for member in gear_set.members]
    if not gear_set.lead.path.side.on_cone:
        return on_parallel_axes(skins)
    x, _, z = skins[0].placement.axis + skins[1].placement.axis
    length = math.hypot(x, z)
    return View(skins, (-x / length, 0.9, -z / length), (-x / length, 0, -z / length))


def gear_rolling(cycle: Cycle) -> Rolling:
    engagement, meshing = cycle.engagement, cycle.engagement.meshing
    gear_set = engagement.setup.gear_set
    steps = [_step(gear_set, state.position, [(engagement, state)]) for state in cycle.asked_for]
    # Look at the driver's loaded flanks, from beyond their tips and from one end of the face.
    start, end = meshing.driver.gear.blank.straight.place(meshing.path.side.pitch_radius, 0.0, np.array([0.0, 1.0]))
    along = np.array([end[0] - start[0] if meshing.path.side.on_cone else 0.0, 0.0, end[2] - start[2]])
    along /= np.linalg.norm(along)
    out = np.cross([0.0, 1.0, 0.0], along)
    towards = 0.25 * out + 0.8 * along + [0, 0.5 * meshing.flank, 0]
    if meshing.is_curved:
        towards = turn(meshing.path.side.helix_angle, -out)(towards)
    view = replace(gear_view(gear_set, cycle.asked_for[0].position), towards=tuple(towards), up=tuple(out))
    reach = max(0.45 * meshing.width, 4 * meshing.module)
    return Rolling(view, [member.name for member in gear_set.members], steps, reach)


def stage_rolling(together: Together, steps: Sequence[Shared], gears: Sequence[str]) -> Rolling:
    gear_set = together.gear_set
    loaded = ([both for both in zip(together.engagements, each.states, strict=True) if both[1]] for each in steps)
    shown = [_step(gear_set, each.position, own) for each, own in zip(steps, loaded, strict=True)]
    reach = -gear_set.members[-1].gear.tooth.root_radius
    members = [member.name for member in gear_set.members]
    return Rolling(gear_view(gear_set, steps[0].position), members, shown, reach, gears)


def _step(gear_set: GearSet, position: float, loaded: Sequence[tuple[Engagement, Any]]) -> Step:
    return Step(
        [gear_set.placement(member, position) for member in gear_set.members],
        np.vstack([gear_set.placement(each.meshing.driver, position)(_lines(each, state)) for each, state in loaded]),
        np.concatenate([np.where(state.on_edge, np.inf, state.pressure) for _, state in loaded]),
    )


def _lines(engagement: Engagement, state: Loaded) -> Array:
    """In the driver's own axes."""
    gear_set, meshing, surface = engagement.setup.gear_set, engagement.meshing, engagement.surfaces[0]
    across = state.slices[state.slice[:, None] + [0, 1]]
    s = meshing.driving.face_coordinate(across)
    teeth = gear_set.counted_tooth(meshing) + meshing.flank * state.pair
    return surface.points(_joined(state), s, teeth[:, None])


def _joined(state: Loaded) -> Array:
    """(rows, 2): the driver's radius at both ends of each row. Neighbours on one flank meet halfway."""
    radii = state.radii(0)
    ends, follows = np.column_stack([radii, radii]), (np.diff(state.pair) == 0) & (np.diff(state.slice) == 1)
    ends[:-1, 1][follows] = ends[1:, 0][follows] = (radii[1:] + radii[:-1])[follows] / 2
    return ends
