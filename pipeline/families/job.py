"""What a part family gives the pipeline."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from tredgold.geometry.errors import InputError
from tredgold.geometry.frozen import frozen
from tredgold.geometry.placement import Placed
from tredgold.pipeline.case.schema import Case
from tredgold.pipeline.results.result import Result
from tredgold.pipeline.results.sheet import Layout
from tredgold.validation.checks import Check
from tredgold.validation.verdict import Finding, Safety

if TYPE_CHECKING:
    from tredgold.geometry.gear import Gear
    from tredgold.geometry.skin import View
    from tredgold.geometry.solids.shapes import Shape
    from tredgold.meshing.helpers import Helper
    from tredgold.meshing.mesh import Mesh
    from tredgold.meshing.model import Model
    from tredgold.pipeline.report.plots import Plot
    from tredgold.pipeline.report.rolling import Rolling
    from tredgold.validation.fe.solution import Solution


@frozen
class Findings:
    results: object
    """A dataclass, which becomes `fe` in the result."""
    checks: list[Check]
    settling: tuple[str, float, str]
    """The name, value and unit of the result that a convergence study follows."""
    warnings: tuple[str, ...] = ()
    safeties: Sequence[Safety] = ()
    """With the FE stresses; none leaves those of the contact analysis."""
    distances: Sequence[Finding] = ()
    """Of the formulas from the model."""


@frozen
class Rolled:
    """What a contact analysis adds to the result."""

    results: dict[str, Any]
    safeties: Sequence[Safety]
    distances: Sequence[Finding]
    warnings: tuple[str, ...]


@frozen
class Context:
    """What an analysis may take over from other jobs."""

    compliances: Path | None = None
    """A folder in which they are kept."""
    layout: Mapping[str, Any] | None = None
    """Of a mesh that exists."""


NO_CONTEXT = Context()


@frozen
class Summary:
    """What the stage `rate` puts into the result."""

    geometry: dict[str, Any]
    analytic: dict[str, Any]
    warnings: list[str]


Changes = Mapping[str, Any]
"""Values by the keys of a case file."""


class Lever(NamedTuple):
    """One way to make a part hold."""

    name: str
    steps: Sequence[Changes]
    """From the smallest change on."""
    told: Callable[[Changes], str]
    """A step's first key as the subject of a sentence."""
    in_vain: str
    """The sentence if no step is enough."""
    last_resort: bool = False
    """It is tried only if no lever before it is enough."""


class Analysis(ABC):
    """The FE side of a job. As it stands here, it is that of parts which do not roll on each other."""

    memory_per_node = 1.0
    """Against a pair's. Many small bodies with rough stretches have sparser factors."""
    has_contact = True
    rolls = False
    """Whether a run includes a contact analysis."""
    contact_task = "rolling through the mesh cycle"
    seeks_position = False
    """Whether that decides where the parts stand."""
    suspect: str | None = None
    """What in the case looks like a slip, and would explain a failed solution."""

    @abstractmethod
    def estimate_nodes(self) -> int: ...

    @abstractmethod
    def mesh(self) -> "Mesh": ...

    @abstractmethod
    def model(self, mesh: "Mesh") -> "Model": ...

    @abstractmethod
    def evaluate(self, model: "Model", solution: "Solution") -> Findings: ...

    def load_case(self, model: "Model") -> "Model | None":
        """A further model on the same mesh, which `evaluate` takes too."""
        return None

    def deck_models(self, model: "Model") -> "list[Model]":
        """Those that the user gets decks of."""
        return [model]

    def start_mesh(self, helper: "Helper") -> Callable[[], "Mesh"]:
        """Give the call that returns the mesh. The helper, which has Open CASCADE, may work on it meanwhile."""
        return self.mesh

    def roll(self) -> Rolled:
        raise InputError("the contact analysis is for gears in mesh and for splines; for this kind use `tredgold run`")

    def rolling(self) -> "Rolling | None":
        """The parts at each step of `roll`."""
        return None

    def rolling_checks(self) -> list[Check]:
        """Of the contact analysis on its own."""
        return []

    def before_solving(self) -> object:
        """Do the part of `evaluate` that needs no solution."""
        return None

    def layout(self) -> dict[str, Any]:
        """What was decided about the mesh beyond the case."""
        return {}

    def placing(self) -> dict[str, object]:
        """The keys with which the case puts its parts where the mesh has them."""
        return {}


class Job(Protocol):
    """A case that has been built and rated. Its methods import the heavy libraries when they are called."""

    def summary(self) -> Summary: ...

    def safeties(self) -> Sequence[Safety]:
        """By the standard."""

    @property
    def filled(self) -> Case:
        """The case with its defaults filled in."""

    def manufacturing(self) -> dict[str, Any]:
        """What the drawings state beyond the dimensions."""

    def levers(self) -> list[Lever]: ...

    def fe_scales(self) -> list[float]:
        """For each safety, a number to which that with the FE stresses is about proportional along the `levers`."""

    def view(self) -> "View":
        """For the picture."""

    def solids(self) -> "dict[str, Shape]":
        """By the parts' names, each on its own axes."""

    def placements(self) -> Placed:
        """Of the `solids`, in the assembly."""

    def profiles(self) -> "list[Gear]":
        """The toothed parts, of which each gets a DXF drawing."""

    def sketches(self) -> "dict[str, Plot]":
        """The figures that go beside the solids, by their file names."""

    def analysis(self, context: Context = NO_CONTEXT) -> Analysis: ...

    def plots(self, result: Result) -> "list[Plot]":
        """Those of the report that follow the contact analysis's."""

    def assumptions(self, result: Result) -> list[str]: ...


@frozen
class Family:
    job: Callable[[Any], Job]
    headline: tuple[str, ...]
    """The quantities that a sweep plots, such as "analytic.sigma_F0"."""
    layout: Layout
    describe: Callable[[Result], str]
    """What the part is and what it carries, in a sentence or two."""
    unloaded: str = ""
    """The refusal of the stages that solve, for a kind that carries no load."""
    write_grids: Callable[[Any, Path], None] | None = None
    """Writes a job's points for a measuring machine into a folder, beside its drawings."""
    contact_plots: "Callable[[Result], list[Plot]] | None" = None
    """In place of those of a gear pair."""


def keys(part: str, names: str) -> list[str]:
    """The dotted keys of some names, separated by spaces, in a part of the result."""
    return [f"{part}.{name}" for name in names.split()]
