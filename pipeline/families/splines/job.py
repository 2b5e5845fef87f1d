"""Involute spline joints, fixed or sliding."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from tredgold.geometry.errors import InputError
from tredgold.geometry.placement import Placed, Placement, move
from tredgold.geometry.splines.joint import Spline
from tredgold.pipeline.case.kinds.spline import SplineCase
from tredgold.pipeline.families.job import NO_CONTEXT, Analysis, Context, Family, Lever, Summary, keys
from tredgold.pipeline.families.levers import lower_load, rising
from tredgold.pipeline.results.record import record
from tredgold.pipeline.results.result import Result, plain
from tredgold.validation.analytic.materials.steels import elastic_warnings, require_modulus
from tredgold.validation.analytic.spline_rating import (
    Sizing,
    SplineDuty,
    SplineStresses,
    Stroke,
    along_stroke,
    rate_spline,
    size_spline,
    spline_safeties,
)
from tredgold.validation.verdict import Safety

from .ordered import Ordered, ordered
from .sheets import LAYOUT, describe
from .sizes import default_sizes

if TYPE_CHECKING:
    from tredgold.geometry.gear import Gear
    from tredgold.geometry.skin import View
    from tredgold.geometry.solids.shapes import Shape
    from tredgold.pipeline.report.plots import Plot


@dataclass(frozen=True)
class JointRating:
    duty: SplineDuty
    working: SplineStresses
    stroke: Stroke
    sizing: Sizing | None
    """None without an allowable pressure."""


def _rate(case: SplineCase, joint: Spline, torque: float) -> JointRating:
    shaft, hub = case.material.steels()
    duty = SplineDuty(torque, (shaft, hub), case.load.speed, **dict(case.rating))
    sizing = size_spline(joint, duty, duty.allowable_pressure) if duty.allowable_pressure else None
    return JointRating(duty, rate_spline(joint, duty), along_stroke(joint, duty), sizing)


def _stroke_warnings(stroke: Stroke, sizing: Sizing | None) -> Iterator[str]:
    if not (sizing and stroke.safety):
        yield "without rating.allowable_pressure there is no flank safety and no shortest length"
        return
    for low, high in sizing.unsafe_extensions:
        least = min(safety for e, safety in zip(stroke.extension, stroke.safety, strict=True) if low <= e <= high)
        where = (
            f"at an extension of {low:g} mm"
            if low == high
            else f"on the stroke from {low:.1f} to {high:.1f} mm of extension"
        )
        yield f"the flank's safety falls below 1 {where}, down to {least:.2f}"
    if sizing.shortest_length_stroke_reason:
        where = "over the whole stroke" if sizing.shortest_length else "at the working extension"
        reason = sizing.shortest_length_reason or sizing.shortest_length_stroke_reason
        yield f"no shaft length reaches rating.target_safety {where}: {reason}"


def _filled(case: SplineCase, found: Ordered) -> SplineCase:
    joint, size, mesh, errors = found.joint, found.joint.size, case.mesh, found.faults.pitch_errors
    spline = {
        "module": size.m, "teeth": size.z, "reference_diameter": size.d_B, "hub_length": joint.hub.blank.width,
        "overlap_closed": joint.overlap_closed, "extension": joint.extension, "stroke": joint.stroke,
        "shaft_tip_diameter": size.d_a1, "hub_tip_diameter": size.d_a2, "hub_outer_diameter": joint.hub.blank.bore,
        "tooth_thickness": size.s1_built, "space_width": size.e2_built, "pitch_error": errors if any(errors) else None,
        "pin_shaft": size.pin_shaft if size.M1 else None, "pin_hub": size.pin_hub if size.M2 else None,
    }  # fmt: skip
    usual = default_sizes(mesh, size.m)
    sizes = {"size": usual.coarse, "contact_size": usual.contact, "root_size": usual.root}
    return case.model_copy(
        update={
            "spline": case.spline.model_copy(update=spline),
            "material": case.material.filled(),
            "mesh": mesh.model_copy(update=sizes | {"element": mesh.element or "hex20", "teeth": mesh.teeth or 1}),
        }
    )


@dataclass(frozen=True)
class SplineJob:
    case: SplineCase
    filled: SplineCase
    ordered: Ordered
    rating: JointRating | None
    """None without a torque."""

    @property
    def joint(self) -> Spline:
        return self.ordered.joint

    def summary(self) -> Summary:
        geometry, rating = plain(self.joint.size), self.rating
        if rating is None:
            return Summary(geometry, {}, list(self.ordered.warnings))
        working = record(rating.working, dict(self.filled.rating))
        analytic = working.as_result() | {"stroke": plain(rating.stroke)}
        if rating.sizing and rating.stroke.safety:
            analytic |= {"least_safety": min(rating.stroke.safety)} | plain(rating.sizing)
        elastic = [text for steel in rating.duty.materials for text in elastic_warnings(steel)]
        warnings = [*self.ordered.warnings, *working.warnings, *elastic]
        return Summary(geometry, analytic, [*warnings, *_stroke_warnings(rating.stroke, rating.sizing)])

    def safeties(self) -> list[Safety]:
        rating = self.rating
        return list(spline_safeties(rating.duty, rating.working, rating.stroke)) if rating else []

    def manufacturing(self) -> dict[str, Any]:
        size, zones = self.joint.size, self.ordered.nominal.zones
        notes = [zone.doubt[0].upper() + zone.doubt[1:] + "." for zone in zones if zone and zone.doubt]
        if size.standard == "ANSI B92.1":
            notes.append("The root diameter is the shaft's least and the hub's largest.")
        if not size.tolerance_applied:
            return {
                "notes": ["No tolerance class is applied: the sizes are nominal, or the actual ones that were given."]
            }
        return {
            "notes": [
                "A size without limits is nominal. The outline and the solid have the thickness as built.",
                *notes,
            ]
        }

    def levers(self) -> list[Lever]:
        assert self.rating
        shaft, given = self.joint.shaft.blank.width, self.case.given()["spline"]
        lengths = {
            f"spline.{key}": given[key] for key in ("shaft_length", "hub_length", "overlap_closed") if key in given
        }
        longer = Lever(
            "length",
            [{key: round(old + new - shaft, 6) for key, old in lengths.items()} for new in rising(shaft, 3 * shaft)],
            lambda changes: f"A shaft spline of {changes['spline.shaft_length']:g} mm",
            "A longer joint alone is not enough.",
        )
        return [longer, lower_load(self.rating.duty.torque, self.case.load.power)]

    def fe_scales(self) -> list[float]:
        """The load gathers at the ends of the overlap, so its length hardly counts. With faults or crowning a lower
        torque also loads fewer teeth on less of their length, and the peak falls only with about its square root."""
        assert self.rating
        power = 0.5 if self.ordered.faults or self.case.spline.crowning else 1
        return [self.rating.duty.torque**-power] * len(self.safeties())

    def view(self) -> "View":
        """With the shaft drawn out of the hub."""
        from tredgold.geometry.skin import View, toothed_skin

        shaft, hub = self.joint.shaft, self.joint.hub
        out = move(z=hub.blank.width + 0.55 * hub.blank.bore)
        return View([toothed_skin(shaft, out), toothed_skin(hub, Placement())], (-0.7, 0.3, 0.62), (0, 1, 0))

    def solids(self) -> "dict[str, Shape]":
        from tredgold.geometry.solids.toothed import whole_solid

        return {gear.name: whole_solid(gear) for gear in (self.joint.shaft, self.joint.hub)}

    def placements(self) -> Placed:
        parts = zip((self.joint.shaft, self.joint.hub), self.joint.placements(), strict=True)
        return {gear.name: [placement] for gear, placement in parts}

    def sketches(self) -> "dict[str, Plot]":
        return {}

    def profiles(self) -> "list[Gear]":
        return [self.joint.shaft, self.joint.hub]

    def analysis(self, context: Context = NO_CONTEXT) -> Analysis:
        if self.rating is None:
            raise InputError("load.torque is missing; the FE model needs it (N·m on the shaft), so add it under [load]")
        require_modulus(self.rating.duty.materials)
        from .analysis import SplineAnalysis

        return SplineAnalysis(self.filled, self.ordered, self.rating.duty)

    def plots(self, result: Result) -> "list[Plot]":
        from tredgold.pipeline.report.plots.spline import spline_plots

        return spline_plots(self.joint, result)

    def assumptions(self, result: Result) -> list[str]:
        coated = (
            "an elastic layer on the flanks"
            if self.filled.spline.coating_modulus
            else "as stiff as steel, which overstates the end peaks of a coated joint"
        )
        teeth = (
            "The contact analysis has all teeth with their faults. The shaft centres itself freely, but neither held "
            "end can tilt, so no flexing of a long shaft eases the misalignment. Drawn pitch errors are the worst of "
            "ten joints. Nothing has yielded or worn in."
            if self.ordered.faults
            else "All teeth are perfect and carry equal load. Give a class or spline.pitch_error to see how many do."
        )
        return [
            "Linear elastic, isotropic materials; small displacements; frictionless contact; no load but the torque.",
            teeth,
            "The hub is held at its lower end and the torque enters at the shaft's upper end, each through a "
            "short run-out.",
            "The flank pressure and its safety take the load as even along the overlap and use no factors. The "
            "FE model shows how it peaks at the ends.",
            f"In the FE model a coating is {coated}.",
            "Dudley's shear stress is a nominal stress times design factors, and the FE root shear a notch "
            "stress under the nominal torque; they are not compared.",
        ]


def _job(case: SplineCase) -> SplineJob:
    found = ordered(case)
    rating = None if case.load.torque is None else _rate(case, found.joint, case.load.torque)
    return SplineJob(case, _filled(case, found), found, rating)


def _contact_plots(result: Result) -> "list[Plot]":
    from tredgold.pipeline.report.plots.spline import whole_joint_plots

    return whole_joint_plots(result)


FAMILY = Family(
    _job,
    (
        *keys("analytic", "engaged_length pressure safety least_safety shear_stress shaft_torsion"),
        *keys("analytic", "hub_bursting shortest_length shortest_length_stroke mass_saved"),
        *keys("fe", "mean_pressure end_pressure root_shear root_stress error.root_stress"),
        *keys("contact", "K_m K_share loaded_share pressure"),
    ),
    LAYOUT,
    describe,
    contact_plots=_contact_plots,
)
