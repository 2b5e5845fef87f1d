"""Drawing a case's plots. These functions may run in another process, so they take plain data."""

from pathlib import Path
from typing import TYPE_CHECKING

from tredgold.pipeline.case.reading import parse_case
from tredgold.pipeline.families import family, make_job
from tredgold.pipeline.families.job import Job
from tredgold.pipeline.report.drawn import Drawn
from tredgold.pipeline.results.result import Result
from tredgold.pipeline.results.units import display_of

if TYPE_CHECKING:
    from tredgold.pipeline.report.plots import Plot


def write_sketches(job: Job, folder: Path) -> None:
    for name, plot in job.sketches().items():
        (folder / name).write_text(plot.shown_in(job.filled.display).svg, encoding="utf-8")


def draw_contact_plots(result: Result) -> list[Drawn]:
    plots = family(result.kind).contact_plots or _gear_contact_plots
    return [plot.shown_in(display_of(result.case)).drawn() for plot in plots(result)]


def _gear_contact_plots(result: Result) -> "list[Plot]":
    from tredgold.pipeline.report.plots.contact import contact_plots
    from tredgold.pipeline.report.plots.stage import stage_contact_plots

    draw = stage_contact_plots if "planet_share" in result.contact else contact_plots
    plots = draw(family(result.kind).layout.parts, result.contact)
    if "mounting" in result.contact:
        from tredgold.pipeline.report.plots.mounting import mounting_plot

        plots.append(mounting_plot(family(result.kind).layout.parts, result.contact, display_of(result.case).inch))
    return plots


def draw_other_plots(result: Result, folder_of_sketches: Path | None) -> list[Drawn]:
    """A sketch is one of them, so it is written here too if it is wanted."""
    job = make_job(parse_case(result.given))
    if folder_of_sketches:
        write_sketches(job, folder_of_sketches)
    return [plot.shown_in(job.filled.display).drawn() for plot in job.plots(result)]
