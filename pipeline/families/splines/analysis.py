"""The FE side of a spline joint's job: a model of one pitch or more, and the contact of the whole joint."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from tredgold.geometry.numerics import Two
from tredgold.meshing.elements import HEX20, SOLIDS
from tredgold.meshing.machine import return_freed_memory
from tredgold.meshing.mesh import Mesh
from tredgold.meshing.model import Model
from tredgold.meshing.sizes import Sizes
from tredgold.meshing.spline import SplineSetup, spline_mesh, spline_model
from tredgold.pipeline.case.kinds.spline import SplineCase
from tredgold.pipeline.families.job import Analysis, Findings, Rolled
from tredgold.pipeline.families.sizes import tooth_sizes
from tredgold.pipeline.results.result import plain
from tredgold.validation.analytic.shear_lag import ShearLag, shear_lag
from tredgold.validation.analytic.spline_rating import SplineDuty, along_stroke, rate_spline, spline_safeties
from tredgold.validation.checks import METHODS_TOLERANCE, Check, compare, within
from tredgold.validation.fe.solution import Solution
from tredgold.validation.splines.checks import SplineResults, end_checks, spline_checks, spline_results
from tredgold.validation.splines.congruent import Congruent
from tredgold.validation.splines.sharing import Sharing
from tredgold.validation.splines.whole import WholeStudy, study_whole
from tredgold.validation.verdict import Finding, Safety, stress_finding

from .ordered import Ordered
from .sizes import whole_sizes

_GROWTH = 0.9
"""Of the slices of the contact analysis, whose cost rises with the cube of their number."""
_FEW_SLICES = 2
"""Slices that start so many times as long as usual are few enough to grow as slowly as those of the full model."""
_DUDLEYS_TEETH = 2.0
"""His shear stress lets half of the teeth carry."""


class SplineAnalysis(Analysis):
    contact_task = "solving all teeth of the joint"

    def __init__(self, case: SplineCase, ordered: Ordered, duty: SplineDuty) -> None:
        self.case, self.ordered, self.duty, spline, joint = case, ordered, duty, case.spline, ordered.joint
        teeth = joint.size.z if case.mesh.teeth == "all" else min(case.mesh.teeth or 1, joint.size.z)
        self.coating = spline.coating_modulus / spline.coating if spline.coating_modulus and spline.coating else None
        self.rolls = bool(ordered.faults or spline.crowning)
        self.seeks_position = bool(ordered.faults) and teeth == joint.size.z
        uneven = bool(spline.crowning) or self.seeks_position
        self._faultless = SplineSetup(
            joint, SOLIDS[str(case.mesh.element)], tooth_sizes(case.mesh), teeth, uneven=uneven
        )
        self._working = rate_spline(joint, duty)

    @property
    def _may_jam(self) -> bool:
        joint = self.ordered.joint
        return self.ordered.faults.reach(joint.engaged_length(joint.extension)) > joint.clearance

    @cached_property
    def setup(self) -> SplineSetup:
        """A model of all teeth has the faults of the worst assembly."""
        if not self.seeks_position:
            return self._faultless
        back_flanks = self.study.results.back_flanks_touch
        return replace(
            self._faultless, assembly=self.study.assembly, closer=self.study.first_touch, back_flanks=back_flanks
        )

    @cached_property
    def study(self) -> WholeStudy:
        joint, own, usual = self.ordered.joint, self._faultless.sizes, whole_sizes(self.ordered.joint.size.m)
        sizes = Sizes(max(own.coarse, usual.coarse), max(own.contact, usual.contact), max(own.root, usual.root))
        back_flanks = self._may_jam and self.ordered.knows_clearance
        shortest = min(sizes.contact, sizes.root) / usual.root
        growth = float(np.interp(shortest, [1, _FEW_SLICES], [_GROWTH, self._faultless.growth]))
        setup = SplineSetup(
            joint, HEX20, sizes, 1, back_flanks=back_flanks, uneven=self.rolls, growth=growth, own_gaps=False
        )
        sharing = Sharing(setup, Congruent(self._model(setup, spline_mesh(setup)), joint.size.z))
        return study_whole(sharing, self.ordered.faults.assemblies(joint.size.z), 1000 * self.duty.torque)

    @cached_property
    def _lag(self) -> ShearLag:
        return shear_lag(self.ordered.joint, self.duty.materials, self._faultless.extents, self.coating)

    def estimate_nodes(self) -> int:
        return self._faultless.estimate_nodes()

    def mesh(self) -> Mesh:
        return spline_mesh(self.setup)

    def model(self, mesh: Mesh) -> Model:
        return self._model(self.setup, mesh)

    def _model(self, setup: SplineSetup, mesh: Mesh) -> Model:
        return spline_model(setup, mesh, self.case.name, self.duty.materials, 1000 * self.duty.torque, self.coating)

    def roll(self) -> Rolled:
        found = self.study.results
        return_freed_memory()
        return Rolled(plain(found), self._safeties(found.pressure), list(self._factors()), tuple(self._of_the_faults()))

    def rolling_checks(self) -> list[Check]:
        along = self.study.results.pressure_map
        checks = end_checks(along.position, along.perfect, self._lag, " of the perfect joint")
        return within(checks, self.case.analysis.tolerance)

    def _factors(self) -> Iterator[Finding]:
        if not self.rolls:
            return
        found, erring = self.study.results, any(self.ordered.faults.pitch_errors)
        allowed = self._working.K_m * (_DUDLEYS_TEETH if erring else 1)
        source = "Dudley's K_m" + ", with half of the teeth carrying," * erring
        reason = "it knows neither the load nor the stiffness, the clearance or the crowning of this joint"
        yield stress_finding("load factor", found.K_m, allowed, "", source, reason)

    def _of_the_faults(self) -> Iterator[str]:
        if (spread := self.study.results.K_m_range) and self.ordered.errors_by_class:
            yield (
                f"the pitch errors are all that the class allows, and the worst of ten such joints counts (K_m from "
                f"{spread[0]:.2f} to {spread[1]:.2f}); give spline.pitch_error if your parts are better"
            )
        if self.study.results.back_flanks_touch:
            yield (
                "the faults use up the clearance, so the back flanks touch too: the joint binds, and slides badly; "
                "choose a looser class, or crown the teeth"
            )
        elif self._may_jam and not self.ordered.knows_clearance:
            yield (
                "the clearance is not known, so the back flanks are taken never to touch; give spline.tolerance_class, "
                "or spline.tooth_thickness"
            )

    def _safeties(self, pressure: float, von_mises: Two[float] = (0, 0)) -> list[Safety]:
        stroke = along_stroke(self.ordered.joint, self.duty)
        return list(spline_safeties(self.duty, self._working, stroke, pressure, von_mises, with_faults=self.rolls))

    def _against_the_whole_joint(self, results: SplineResults) -> Iterator[Check]:
        study, basis = self.study, "full model against the contact analysis of the whole joint"
        same = study.results.pressure if self.seeks_position else study.faultless_pressure
        yield from self.rolling_checks() if self.setup.uneven else ()
        yield compare("highest pressure", results.contact_pressure, same, METHODS_TOLERANCE, "MPa", basis)
        if results.tooth_loads is not None:
            yield compare(
                "heaviest tooth", results.tooth_loads.max(), study.results.K_share, METHODS_TOLERANCE, "", basis
            )

    def _with_faults(self, results: SplineResults) -> SplineResults:
        """A model without them gets the factors of the whole joint."""
        if not self.ordered.faults or self.seeks_position:
            return results
        (shaft, hub), study = self.study.stress_factors, self.study
        return replace(
            results,
            worst_pressure=results.contact_pressure * study.results.pressure / study.faultless_pressure,
            worst_root_stress=(results.root_stress[0] * shaft[0], results.root_stress[1] * hub[0]),
            worst_von_mises=(results.root_von_mises[0] * shaft[1], results.root_von_mises[1] * hub[1]),
        )

    def evaluate(self, model: Model, solution: Solution) -> Findings:
        assert isinstance(solution, tuple)
        results = self._with_faults(spline_results(self.setup, model, solution[-1], self._lag))
        checks = spline_checks(self.setup, results, self.duty.torque, self._lag)
        checks += self._against_the_whole_joint(results) if self.rolls else ()
        pressure, nominal = results.worst_pressure or results.contact_pressure, self._working.pressure
        von_mises = results.worst_von_mises or results.root_von_mises
        reason = (
            "it leaves the coating out of their height"
            if pressure <= nominal
            else "the load gathers on a part of the teeth and of their length"
            if self.rolls
            else "shaft and hub twist, which gathers the load at the ends of the overlap"
        )
        return Findings(
            results,
            within(checks, self.case.analysis.tolerance),
            ("shaft root shear", results.root_shear[0], "MPa"),
            tuple(self._warnings(pressure, von_mises)),
            self._safeties(pressure, von_mises),
            [stress_finding("flank pressure", pressure, nominal, "MPa", "The formula", reason)],
        )

    def _warnings(self, pressure: float, von_mises: Two[float]) -> Iterator[str]:
        if self.duty.allowable_pressure and pressure > self.duty.allowable_pressure:
            where = "on the worst tooth" if self.rolls else "at an end of the overlap"
            cure = "; give spline.coating_modulus to let the coating even it out"
            yield (
                f"the FE pressure peaks at {pressure:.0f} MPa {where}, above rating.allowable_pressure"
                + cure * bool(self.case.spline.coating and not self.coating)
            )
        for part, steel, stress in zip(("shaft", "hub"), self.duty.materials, von_mises, strict=True):
            if steel.yield_strength and stress > steel.yield_strength:
                yield f"the {part}'s root stress passes the yield strength, but the FE model is elastic"
