"""The FE side of a spring's job."""

from dataclasses import dataclass

from tredgold.geometry.material import Material
from tredgold.geometry.numerics import Array
from tredgold.geometry.spring import Spring
from tredgold.meshing.elements import SOLIDS
from tredgold.meshing.mesh import Mesh
from tredgold.meshing.model import Model
from tredgold.meshing.spring import SpringSetup, spring_mesh, spring_model
from tredgold.pipeline.case.kinds.spring import SpringCase
from tredgold.validation.analytic.rod import RodResults
from tredgold.validation.checks import FREQUENCY_TOLERANCE, compare
from tredgold.validation.fe.solution import Modes, Solution

from .job import Analysis, Findings


@dataclass(frozen=True)
class SpringResults:
    frequencies: Array


class SpringAnalysis(Analysis):
    def __init__(self, case: SpringCase, spring: Spring, material: Material, rod: RodResults) -> None:
        assert case.mesh.size
        self.case, self.material, self.rod = case, material, rod
        self.setup = SpringSetup(spring, SOLIDS[str(case.mesh.element)], case.mesh.size)

    def estimate_nodes(self) -> int:
        return self.setup.estimate_nodes()

    def mesh(self) -> Mesh:
        return spring_mesh(self.setup)

    def model(self, mesh: Mesh) -> Model:
        modes = self.case.analysis.modes + self.rod.rigid_modes
        return spring_model(self.setup, mesh, self.case.name, self.material, modes)

    def evaluate(self, model: Model, solution: Solution) -> Findings:
        assert isinstance(solution, Modes)
        found, tolerance = solution.frequencies, self.case.analysis.tolerance or FREQUENCY_TOLERANCE
        checks = [
            compare(f"frequency {number}", fe, rod, tolerance, "Hz", "solid model against rod theory")
            for number, (fe, rod) in enumerate(zip(found, self.rod.frequencies, strict=False), 1)
        ]
        missing = [f"the result holds only {len(found)} of the {self.case.analysis.modes} modes"] * (
            len(found) < self.case.analysis.modes
        )
        return Findings(SpringResults(found), checks, ("first frequency", float(found[0]), "Hz"), tuple(missing))
