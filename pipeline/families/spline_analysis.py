"""The FE side of a spline joint's job."""

from tredgold.geometry.spline import Spline
from tredgold.meshing.elements import SOLIDS
from tredgold.meshing.mesh import Mesh
from tredgold.meshing.model import Model
from tredgold.meshing.spline import SplineSetup, spline_mesh, spline_model
from tredgold.pipeline.case.kinds.spline import SplineCase
from tredgold.validation.analytic.shear_lag import shear_lag
from tredgold.validation.analytic.spline_rating import SplineDuty, along_stroke, rate_spline, spline_safeties
from tredgold.validation.checks import within
from tredgold.validation.fe.solution import Solution
from tredgold.validation.spline_checks import spline_checks, spline_results
from tredgold.validation.verdict import stress_finding

from .job import Analysis, Findings
from .sizes import tooth_sizes


class SplineAnalysis(Analysis):
    def __init__(self, case: SplineCase, joint: Spline, duty: SplineDuty) -> None:
        self.case, self.duty, spline = case, duty, case.spline
        teeth = joint.size.z if case.mesh.teeth == "all" else min(case.mesh.teeth or 1, joint.size.z)
        self.setup = SplineSetup(joint, SOLIDS[str(case.mesh.element)], tooth_sizes(case.mesh), teeth)
        self.coating = spline.coating_modulus / spline.coating if spline.coating_modulus and spline.coating else None

    def estimate_nodes(self) -> int:
        return self.setup.estimate_nodes()

    def mesh(self) -> Mesh:
        return spline_mesh(self.setup)

    def model(self, mesh: Mesh) -> Model:
        return spline_model(
            self.setup, mesh, self.case.name, self.duty.materials, 1000 * self.duty.torque, self.coating
        )

    def evaluate(self, model: Model, solution: Solution) -> Findings:
        assert isinstance(solution, tuple)
        lag = shear_lag(self.setup.joint, self.duty.materials, self.setup.extents, self.coating)
        results = spline_results(self.setup, model, solution[-1], lag)
        checks = within(spline_checks(self.setup, results, self.duty.torque, lag), self.case.analysis.tolerance)
        warnings = []
        if self.duty.allowable_pressure and results.contact_pressure > self.duty.allowable_pressure:
            cure = "; give spline.coating_modulus to let the coating even it out" * bool(
                self.case.spline.coating and not self.coating
            )
            warnings.append(
                f"the FE pressure peaks at {results.contact_pressure:.0f} MPa at an end of the overlap, above "
                f"rating.allowable_pressure{cure}"
            )
        for part, steel, stress in zip(model.mesh.parts, self.duty.materials, results.root_von_mises, strict=True):
            if steel.yield_strength and stress > steel.yield_strength:
                warnings.append(f"the {part}'s root stress passes the yield strength, but the FE model is elastic")
        working, stroke = rate_spline(self.setup.joint, self.duty), along_stroke(self.setup.joint, self.duty)
        safeties = spline_safeties(self.duty, working, stroke, results.contact_pressure, results.root_von_mises)
        reason = (
            "shaft and hub twist, which gathers the load at the ends of the overlap"
            if results.contact_pressure > working.pressure
            else "it leaves the coating out of their height"
        )
        peak = stress_finding(
            "flank pressure", results.contact_pressure, working.pressure, "MPa", "The formula", reason
        )
        settling = "shaft root shear", results.root_shear[0], "MPa"
        return Findings(results, checks, settling, tuple(warnings), list(safeties), [peak])
