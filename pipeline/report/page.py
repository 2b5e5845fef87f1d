"""`report.html`: one file that needs no network."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from importlib.metadata import version
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from tredgold.pipeline.case.kinds import case_model
from tredgold.pipeline.case.schema import sections, unit_of
from tredgold.pipeline.results.answers import answers, torque_table
from tredgold.pipeline.results.result import Result
from tredgold.pipeline.results.symbols import TEMPLATES, describe, quantities, shown

from .plots import Plot


@dataclass(frozen=True)
class Contents:
    """What a part family adds to its result in the report."""

    headline: Sequence[str]
    """The keys of the main quantities."""
    plots: Sequence[Plot]
    assumptions: Sequence[str]
    scene: Mapping[str, Any] | None
    """The solved model for the viewer, if there is one."""


def write_report(result: Result, contents: Contents, path: Path) -> None:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["shown"] = shown
    groups = {name: list(_rows(result, name)) for name in ("geometry", "analytic", "contact", "fe")}
    page = environment.get_template("report.html").render(
        result=result,
        version=version("tredgold"),
        today=date.today().isoformat(),
        headline=[
            row for name in ("analytic", "contact", "fe") for row in groups[name] if row["key"] in contents.headline
        ],
        answers=answers(result),
        torques=torque_table(result),
        inputs=list(_inputs(result)),
        groups=groups,
        plots=contents.plots,
        assumptions=contents.assumptions,
        scene=contents.scene,
    )
    path.write_text(page, encoding="utf-8")


def _rows(result: Result, group: str) -> Iterator[dict[str, Any]]:
    origins = result.analytic.get("origin", {}) if group == "analytic" else {}
    for key, value in quantities(getattr(result, group), group):
        if value is not None:
            symbol, (unit, meaning) = key.partition(".")[2], describe(result.kind, key)
            yield {
                "key": key,
                "symbol": symbol,
                "value": value,
                "unit": unit,
                "meaning": meaning,
                "origin": origins.get(symbol, "computed"),
            }


def _inputs(result: Result) -> Iterator[dict[str, Any]]:
    for section, model in sections(case_model(result.kind)).items():
        for name, value in result.case[section].items():
            field = model.model_fields[name]
            unit = unit_of(field)
            origin = "given" if name in result.given.get(section, {}) else "default"
            yield {
                "symbol": f"{section}.{name}",
                "value": value,
                "unit": unit,
                "meaning": field.description,
                "origin": origin,
            }
