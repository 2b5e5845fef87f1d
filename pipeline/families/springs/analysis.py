"""The FE side of a spring's job."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from tredgold.geometry.numerics import Array
from tredgold.geometry.springs.coil import Spring
from tredgold.meshing.elements import SOLIDS
from tredgold.meshing.mesh import Mesh
from tredgold.meshing.model import Model
from tredgold.meshing.spring import SpringSetup, loaded_model, spring_mesh, spring_model
from tredgold.pipeline.case.kinds.spring import SpringCase
from tredgold.pipeline.families.job import Analysis, Findings
from tredgold.pipeline.results.notation import percent
from tredgold.validation.analytic.rod import RodResults
from tredgold.validation.analytic.springs.closing import Closing
from tredgold.validation.analytic.springs.rating import SpringDuty, SpringRating
from tredgold.validation.analytic.springs.statics import seated_rod
from tredgold.validation.checks import FREQUENCY_TOLERANCE, compare, within
from tredgold.validation.fe.solution import Modes, Solution, Static
from tredgold.validation.spring_checks import UnderLoad, rate_check, stress_check, under_load
from tredgold.validation.verdict import Finding, stress_finding


@dataclass(frozen=True)
class SpringResults:
    frequencies: Array
    frequencies_from: Literal["solver", "mode shapes"]


@dataclass(frozen=True)
class RateAlone:
    """Of a spring without a load."""

    rate: float


class SpringAnalysis(Analysis):
    has_contact = False

    def __init__(
        self, case: SpringCase, spring: Spring, duty: SpringDuty, curve: Closing, rating: SpringRating, rod: RodResults
    ) -> None:
        assert case.mesh.size
        self.case, self.spring, self.duty, self.rating, self.rod = case, spring, duty, rating, rod
        self.curve = curve
        self.setup = SpringSetup(spring, SOLIDS[str(case.mesh.element)], case.mesh.size)

    def estimate_nodes(self) -> int:
        return self.setup.estimate_nodes()

    def mesh(self) -> Mesh:
        return spring_mesh(self.setup)

    def model(self, mesh: Mesh) -> Model:
        modes = self.case.analysis.modes + self.rod.rigid_modes
        model = spring_model(self.setup, mesh, self.case.name, self.duty.steel, modes)
        return replace(model, expected_frequency=float(self.rod.frequencies[0]))

    def load_case(self, model: Model) -> Model:
        """Under the larger load, or that at which the first turn closes; 1 N if there is none."""
        force = self.rating.working.force[-1] if self.rating.working else 1.0
        return loaded_model(self.spring, model, min(force, self.rating.unloaded.closing_force or force))

    def deck_models(self, model: Model) -> list[Model]:
        return [model, self.load_case(model)] if self.rating.working else [model]

    def evaluate(self, model: Model, solution: Solution) -> Findings:
        return self._of_the_modes(solution) if isinstance(solution, Modes) else self._of_the_load(model, solution[-1])

    def _of_the_load(self, model: Model, solution: Static) -> Findings:
        found, rod = under_load(self.spring, model, solution), seated_rod(self.spring, self.duty.steel)
        settling, tolerance = ("rate", found.rate, "N/mm"), self.case.analysis.tolerance
        checks, distances = within([rate_check(found, rod), stress_check(found, rod)], tolerance), [self._rate(found)]
        if not (working := self.rating.working):
            # The frequencies of an open wire have checked the same stiffness.
            return Findings(
                RateAlone(found.rate), checks[: bool(self.spring.dead_turns)], settling, distances=distances
            )
        formula = float(self.curve.corrected_stress(found.force).max())
        reason = "the seats put the force off the axis" if self.spring.dead_turns else "it leaves out the helix angle"
        distances.append(stress_finding("wire's stress", found.shear_stress, formula, "MPa", "The formula", reason))
        closed = (
            f"turns close from {found.force:.4g} N on, which the FE model cannot follow, so it and its decks have that "
            "force; beyond it the results are those of the load curve"
        )
        return Findings(found, checks, settling, (closed,) * (found.force < 0.999 * working.force[-1]), (), distances)

    def _rate(self, found: UnderLoad) -> Finding:
        formula = self.rating.unloaded.rate
        deviation = found.rate / formula - 1
        reason = "it takes the ends as rigid" if self.spring.dead_turns else "it counts only the wire's torsion"
        off, side = percent(abs(formula / found.rate - 1)), "low" if deviation > 0 else "high"
        text = f"The formula's rate is {off} too {side}"
        return Finding("rate", found.rate, formula, deviation, "N/mm", False, f"{text}, because {reason}")

    def _of_the_modes(self, solution: Modes) -> Findings:
        found, tolerance = solution.frequencies, self.case.analysis.tolerance or FREQUENCY_TOLERANCE
        source = "Tredgold's Rayleigh quotient of the file's mode shape" if solution.estimated else "solid model"
        checks = [
            compare(f"frequency {number}", fe, rod, tolerance, "Hz", f"{source} against rod theory")
            for number, (fe, rod) in enumerate(zip(found, self.rod.frequencies, strict=False), 1)
        ]
        results = SpringResults(found, "mode shapes" if solution.estimated else "solver")
        return Findings(results, checks, ("first frequency", float(found[0]), "Hz"), tuple(self._warnings(solution)))

    def _warnings(self, modes: Modes) -> Iterator[str]:
        if len(modes.frequencies) < self.case.analysis.modes:
            yield f"the result holds only {len(modes.frequencies)} of the {self.case.analysis.modes} modes"
        if modes.estimated:
            yield (
                "the file has mode shapes but no frequencies, so these are not the solver's: Tredgold computed them "
                "from the shapes, as Rayleigh quotients with its own stiffness and mass"
            )
