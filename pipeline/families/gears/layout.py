"""Where the exported mesh of a pair stands, and where it is fine."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from tredgold.geometry.errors import InputError
from tredgold.meshing.gears.model import extension
from tredgold.meshing.gears.setup import Focus, GearSetup
from tredgold.validation.contact.loaded import Loaded
from tredgold.validation.contact.position import solve_position

from .study import PairStudy

_STRESSED = 0.7
"""Of a gear's highest root stress. A coarse fillet errs by far less than the rest, so below this it cannot lead."""


def extended(setup: GearSetup) -> GearSetup:
    """With the pairs that the load brings into contact beyond the path, if `mesh.teeth` has room for them."""
    wider = replace(setup, extension=max(extension(setup, setup.gear_set.lead), setup.extension))
    return wider if fits(wider) else setup


def fits(setup: GearSetup) -> bool:
    try:
        return all(setup.sector(member) for member in setup.gear_set.members)
    except InputError:
        return False


def at_the_worst(setup: GearSetup, study: PairStudy) -> GearSetup:
    """At each gear's worst position. The last, which the decks hold, is that of the root with the least safety."""
    meshing, pitch = study.method.meshing, study.method.meshing.path.base_pitch
    limits, stresses = study.pair.rating.nominal_values.root_limits, study.results.root_stress
    used = [stresses[name] / (limits[name].stress or 1.0) for name in stresses]
    leading = used.index(max(used))
    last, other = study.cycle.worst[leading], study.cycle.worst[1 - leading]
    position = last.position + pitch * max(set(last.pair.tolist()), key=last.share)
    beside = position + (other.position - position + pitch / 2) % pitch - pitch / 2
    placed = replace(setup, positions=(beside, position))
    # A sector that `mesh.teeth` keeps small may have room for the teeth of only one position.
    placed = extended(placed if fits(placed) else replace(setup, positions=(position,)))
    states = [solve_position(study.method.whole, each) for each in placed.positions]
    focus = {partner.name: _focus(states, gear) for gear, partner in enumerate(meshing.partners)}
    return replace(placed, focus=focus)


def before_the_search(setup: GearSetup) -> GearSetup:
    """About what `at_the_worst` will give, for an estimate of its size."""
    meshing = setup.gear_set.lead
    teeth = {partner.name: sorted(setup.zone(meshing, partner).teeth.values()) for partner in meshing.partners}
    return replace(setup, focus={name: Focus(tuple(own), tuple(own)) for name, own in teeth.items()})


def _focus(states: list[Loaded], gear: int) -> Focus:
    roots = [state.roots[gear] for state in states]
    stressed = {tooth for each in roots for tooth, stress in each.by_tooth.items() if stress > _STRESSED * each.stress}
    return Focus(tuple(sorted({tooth for each in roots for tooth in each.by_tooth})), tuple(sorted(stressed)))


def layout_of(setup: GearSetup) -> dict[str, Any]:
    """What `result.json` keeps, so that a result solved elsewhere is read on the same model."""
    base_radius = setup.gear_set.lead.path.side.base_radius
    return {
        "roll_angles": [math.degrees(position / base_radius) for position in setup.positions],
        "extension": setup.extension,
        "focus": {name: {"loaded": each.loaded, "stressed": each.stressed} for name, each in setup.focus.items()},
    }


def laid_out(setup: GearSetup, layout: Mapping[str, Any]) -> GearSetup:
    """The inverse of `layout_of`. An empty layout is that of a mesh which was stored without one."""
    if not layout:
        return setup
    base_radius = setup.gear_set.lead.path.side.base_radius
    return replace(
        setup,
        positions=tuple(math.radians(angle) * base_radius for angle in layout["roll_angles"]),
        extension=layout["extension"],
        focus={name: Focus(tuple(each["loaded"]), tuple(each["stressed"])) for name, each in layout["focus"].items()},
    )
