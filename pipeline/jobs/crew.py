"""The helpers of a job. They are called first of all, while the process has no threads and a core is idle."""

from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field

from tredgold.meshing.background import cad_is_loaded
from tredgold.meshing.forks import can_fork
from tredgold.meshing.helpers import Helper, HelperProcess


@dataclass(frozen=True)
class Crew:
    cad: Helper = field(default_factory=Helper)
    """With Open CASCADE, for a mesh by Gmsh and then the solids."""
    plots: Helper = field(default_factory=Helper)

    def dismiss(self) -> None:
        self.cad.close()
        self.plots.close()


@contextmanager
def called_crew(*, cad: bool = False, plots: bool = False) -> Iterator[Crew]:
    with ExitStack() as stack:

        def helper(apart: bool, *modules: str) -> Helper:
            return stack.enter_context(closing(HelperProcess(*modules))) if apart else Helper()

        yield Crew(
            helper(cad and not cad_is_loaded(), "tredgold.geometry.solids.toothed"),
            # The plots are worth a copy of this process, but not a fresh one.
            helper(plots and can_fork(), "tredgold.pipeline.report.plots", "matplotlib.backends.backend_svg"),
        )
