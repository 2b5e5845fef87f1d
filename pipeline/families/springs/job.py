"""Helical compression springs: cylindrical, conical, barrel and hyperboloidal, with even or graded wire."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from tredgold.geometry.numerics import rounded
from tredgold.geometry.placement import Placed, Placement
from tredgold.geometry.springs.coil import Spring
from tredgold.pipeline.case.kinds.spring import SpringCase
from tredgold.pipeline.families.job import NO_CONTEXT, Analysis, Context, Family, Lever, Summary, keys
from tredgold.pipeline.families.levers import lower, rising
from tredgold.pipeline.results.record import record
from tredgold.pipeline.results.result import Result, plain
from tredgold.validation.analytic.materials.steels import elastic_warnings
from tredgold.validation.analytic.quantity import outside_range
from tredgold.validation.analytic.rod import RodResults, solve_rod
from tredgold.validation.analytic.springs.closing import Closing
from tredgold.validation.analytic.springs.rating import (
    SpringDuty,
    SpringRating,
    load_curve,
    rate_spring,
    spring_safeties,
)
from tredgold.validation.verdict import Safety

from .material import wire_material
from .shape import Shaped, shaped
from .sheets import LAYOUT, describe

if TYPE_CHECKING:
    from tredgold.geometry.gear import Gear
    from tredgold.geometry.skin import View
    from tredgold.geometry.solids.shapes import Shape
    from tredgold.pipeline.report.plots import Plot

_CURVE_POINTS = 41


@dataclass(frozen=True)
class SpringJob:
    case: SpringCase
    shaped: Shaped
    duty: SpringDuty
    curve: Closing
    rating: SpringRating

    @property
    def spring(self) -> Spring:
        return self.shaped.spring

    @cached_property
    def rod(self) -> RodResults:
        return solve_rod(self.spring, self.duty.steel, self.case.analysis.modes)

    @cached_property
    def filled(self) -> SpringCase:
        case, spring, steel = self.case, self.spring, self.duty.steel
        coil = {name: getattr(spring, name) for name in _FILLED} | {"shape": _outline(case, spring)}
        constants = {name: (getattr(steel, name),) * 2 for name in ("youngs_modulus", "poisson_ratio", "density")}
        material = constants | {"shear_modulus": case.material.shear_modulus or self.duty.shear_modulus}
        mean = float(spring.diameter(spring.samples()[0]).mean())
        mesh = {"size": case.mesh.size or rounded(0.4 * mean), "element": case.mesh.element or "hex20"}
        sections = {
            "spring": case.spring.model_copy(update=coil),
            "material": case.material.filled().model_copy(update=material | {"treatment": None, "hardness": None}),
            "rating": case.rating.model_copy(update={"standard": self.duty.standard}),
            "mesh": case.mesh.model_copy(update=mesh),
        }
        return case.model_copy(update=sections)

    def summary(self) -> Summary:
        rated, found = record(self.rating, {}), self.rating.unloaded
        rising_part = np.linspace(found.closing_force or found.solid_force, found.solid_force, _CURVE_POINTS)
        forces = np.unique(np.r_[0, rising_part])
        curve = {"load_curve": plain({"travel": self.curve.travel(forces), "force": forces})}
        warnings = [*self.shaped.warnings, *elastic_warnings(self.duty.steel), *self._warnings(), *rated.warnings]
        return Summary(plain(self.shaped.size), plain(self.rod) | rated.as_result() | curve, warnings)

    def _warnings(self) -> Iterator[str]:
        size, duty, working = self.shaped.size, self.duty, self.rating.working
        if size.spring_index_range[0] < 4 - 1e-9:
            yield f"the spring index falls to {size.spring_index_range[0]:.1f}; below 4, rod theory loses accuracy"
        if working is None:
            return
        yield from outside_range("the spring index", size.spring_index_range, (4, 20), duty.standard)
        if size.turns < 2:
            yield f"with {size.turns:g} active turns the ends count for much of the rate; the formula needs 2 or more"
        if not self.rating.unloaded.tensile_strength:
            yield _no_strength(duty)
        elif self.rating.fatigue and not self.rating.fatigue.allowable_range:
            yield (
                f"no fatigue limit is known for {duty.steel.name}; give rating.allowable_range, take a wire for "
                "dynamic loads such as DH or A228, or set load.cycles to 10,000 or fewer"
            )
        if working.buckling_length is not None and not self.spring.is_even:
            yield "the buckling length is that of a cylindrical spring of the same stiffnesses, so it is an estimate"

    def safeties(self) -> list[Safety]:
        return list(spring_safeties(self.spring, self.rating, self.duty))

    def manufacturing(self) -> dict[str, Any]:
        return {}

    def levers(self) -> list[Lever]:
        d, forces = self.spring.wire_diameter, self.duty.forces
        thicker = Lever(
            "wire",
            [{"spring.wire_diameter": each} for each in rising(d, 2 * d)],
            lambda changes: f"A wire of {changes['spring.wire_diameter']:g} mm, which also raises the rate,",
            "A thicker wire alone is not enough.",
        )
        failing = {each.name for each in self.safeties() if each.by_standard and each.by_standard < each.required}
        levers = [thicker]
        if len(forces) == 1 and failing.isdisjoint(("solid stress", "surge limit")):
            levers.append(lower("force", forces[0], "N"))
        if "solid stress" in failing:
            levers += [
                *self._shorter(),
                _one_step("stop", {"rating.may_go_solid": False}, "A stop before the solid length"),
            ]
        if "fatigue limit" in failing and not self.duty.shot_peened:
            levers.append(_one_step("peening", {"rating.shot_peened": True}, "Shot peening"))
        if "buckling limit" in failing:
            levers.append(_one_step("guide", {"rating.seating": "guided"}, "A rod or a bore that guides it"))
        return levers

    def _shorter(self) -> list[Lever]:
        """Under given lengths, a shorter spring would lose its force."""
        L_0, L_c = self.spring.free_length, self.rating.unloaded.solid_length
        shorter = Lever(
            "free length",
            [{"spring.free_length": each} for each in reversed(rising(L_c, 0.9999 * L_0))],
            lambda changes: f"A free length of {changes['spring.free_length']:g} mm",
            "A shorter spring alone is not enough.",
        )
        return [shorter] if self.duty.forces else []

    def fe_scales(self) -> list[float]:
        return [1.0] * len(self.safeties())

    def view(self) -> "View":
        from tredgold.geometry.skin import View, wire_skin

        return View([wire_skin(self.spring)], (0, -1, 0.25), (0, 0, 1))

    def solids(self) -> "dict[str, Shape]":
        from tredgold.geometry.solids.wire import spring_solid

        return {"spring": spring_solid(self.spring)}

    def placements(self) -> Placed:
        return {"spring": [Placement()]}

    def sketches(self) -> "dict[str, Plot]":
        return {}

    def profiles(self) -> "list[Gear]":
        return []

    def analysis(self, context: Context = NO_CONTEXT) -> Analysis:
        from .analysis import SpringAnalysis

        return SpringAnalysis(self.filled, self.spring, self.duty, self.curve, self.rating, self.rod)

    def plots(self, result: Result) -> "list[Plot]":
        from tredgold.pipeline.report.plots.spring import spring_plots

        return spring_plots(self.spring, result)

    def assumptions(self, result: Result) -> list[str]:
        held = (
            "Only the active turns vibrate. Under load, the FE model clamps the dead ends to two parallel plates up to "
            "where they lift off, and lets the next turn rest on a closed one."
            if self.spring.dead_turns
            else "The wire's tips vibrate as spring.ends says. Under load one is held, and the force acts on the other "
            "along the axis."
        )
        return [
            "Linear elastic, isotropic material; small displacements and vibrations about the unloaded shape; no "
            "damping or gravity.",
            held,
            "The active turns never touch in the FE model or in rod theory. The load curve closes each where its own "
            "gap is used up.",
            "Rod theory is Timoshenko's on the exact centre line, with axial and shear deformation (factor 1.1) "
            "and rotary inertia. Below a mean spring index of 16 it has Göhner's terms for the wire's curvature.",
            "A graded wire has up to 100 steps of material in the FE model. Poisson's ratio is constant.",
            "The wire has its nominal diameter and room temperature. It neither relaxes nor corrodes, and the fatigue "
            "limit is that for 10⁷ cycles.",
        ]


_FILLED = "middle_radius", "end_radius", "turns", "total_turns", "end_type", "section_beta"


def _outline(case: SpringCase, spring: Spring) -> str:
    return "barrel" if case.spring.shape == "barrel" else spring.shape


def _one_step(name: str, changes: dict[str, Any], subject: str) -> Lever:
    return Lever(name, [changes], lambda _: subject, f"{subject} is not enough alone.")


def _no_strength(duty: SpringDuty) -> str:
    if duty.wire:
        low, high = duty.wire.diameters
        return f"the strength of {duty.wire.name} is known from {low:g} to {high:g} mm; give material.tensile_strength"
    return (
        f'material.name = "{duty.steel.name}" is no spring wire of the table, so its strength is not known; name one '
        'such as "EN 10270-1 DH", "1.4310" or "ASTM A228", or give material.tensile_strength'
    )


def _listed(value: float | tuple[float, ...] | None) -> tuple[float, ...]:
    return () if value is None else value if isinstance(value, tuple) else (value,)


def _job(case: SpringCase) -> SpringJob:
    found, load = shaped(case.spring), case.load
    steel, wire = wire_material(case.material, found.size.wire_diameter_range[1])
    rating: dict[str, Any] = dict(case.rating)
    rating["standard"] = case.rating.standard or (wire.standard if wire else "EN 13906-1")
    duty = SpringDuty(
        steel, wire, forces=_listed(load.force), lengths=_listed(load.length), cycles=load.cycles,
        frequency=load.frequency, tensile_strength=case.material.tensile_strength, **rating,
    )  # fmt: skip
    curve = load_curve(found.spring, duty)
    return SpringJob(case, found, duty, curve, rate_spring(found.spring, curve, duty))


_HEADLINE = (
    *keys("analytic", "frequencies spring_rate mass rate solid_length force corrected_stress"),
    *keys("fe", "frequencies rate shear_stress"),
)
FAMILY = Family(_job, _HEADLINE, LAYOUT, describe)
