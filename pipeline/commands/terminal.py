"""Results as tables in the terminal. Users' text is never read as markup."""

import sys
import time
from collections.abc import Callable, Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from tredgold.pipeline.families import family
from tredgold.pipeline.results.answers import answers, torque_table
from tredgold.pipeline.results.result import Result
from tredgold.pipeline.results.symbols import describe, quantities, shown


def _console() -> Console:
    return Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else 200)


def printable(text: str) -> str:
    return "".join(c if c.isprintable() or c == "\n" else "?" for c in text)


def progress_printer() -> Callable[[str], None]:
    start = time.perf_counter()
    return lambda text: print(f"[{time.perf_counter() - start:6.1f} s] {printable(text)}", file=sys.stderr, flush=True)


def print_table(header: Sequence[str], rows: Iterable[Sequence[str | Text]], right: Sequence[int] = ()) -> None:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for number, name in enumerate(header):
        table.add_column(name, justify="right" if number in right else "left", overflow="fold")
    for row in rows:
        table.add_row(*row)
    _console().print(table, "")


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {printable(warning)}", file=sys.stderr)


def print_result(result: Result, everything: bool = False) -> None:
    """The main quantities, or all of them, then the verdict."""
    _console().print(printable(result.case["name"] or result.kind), "", style="bold")
    values = dict(
        pair
        for group in ("geometry", "analytic", "contact", "fe")
        for pair in quantities(getattr(result, group), group)
    )
    origins = result.analytic.get("origin", {})
    rows = []
    for key in values if everything else family(result.kind).headline:
        if values.get(key) is not None:
            unit, meaning = describe(result.kind, key)
            origin = origins.get(key.removeprefix("analytic."), "computed")
            rows.append(
                (
                    key.removeprefix("geometry.").removeprefix("analytic."),
                    shown(values[key]),
                    unit,
                    meaning + f" ({origin})" * (origin != "computed"),
                )
            )
    print_table(("Quantity", "Value", "Unit", "Meaning"), rows, right=[1])
    if assumed := result.analytic.get("assumed"):
        print_table(("Assumed", "These defaults favour the part; set them under [rating]"), assumed.items())
    if table := torque_table(result):
        print_table(table[0], table[1:], right=range(len(table[0])))
    if study := result.convergence:
        levels = [
            (shown(list(level["sizes"].values())), f"{level['unknowns']:,}", shown(level["value"]))
            for level in study["sequence"]
        ]
        last = f"extrapolated (error ± {study['relative_error']:.2%})", "", shown(study["extrapolated"])
        print_table(
            ("Mesh sizes (mm)", "Unknowns", f"{study['quantity'].capitalize()} ({study['unit']})"),
            [*levels, last],
            right=[1, 2],
        )
    _print_verdict(result)


def _print_answer(question: str, answer: str = "") -> None:
    _console().print(Text.assemble((question, "bold"), " ", answer), "", sep="\n")


def _print_verdict(result: Result) -> None:
    said, safeties, findings = answers(result), result.verdict["safeties"], result.verdict["findings"]
    _print_answer("Does the part hold?", said.design)
    if result.checks and (known := [each for each in safeties if each["by_standard"] or each["by_fe"]]):
        rows = ([each["name"], *(shown(each[key]) for key in ("by_standard", "by_fe", "required"))] for each in known)
        print_table(("Safety", "By the standard", "With the FE stresses", "Required"), rows, right=[1, 2, 3])
    if result.checks:
        _print_answer("Is the model right?", said.model)
        checks = [
            (
                c.name,
                f"{c.fe:.5g}",
                f"{c.analytic:.5g}",
                c.unit,
                f"{c.deviation:+.2%}",
                f"{100 * c.tolerance:g}%",
                Text("passed", "green") if c.passed else Text("FAILED", "bold red"),
            )
            for c in result.checks
        ]
        print_table(("Check", "FE", "Against", "Unit", "Deviation", "Allowed", ""), checks, right=[1, 2, 4, 5])
    if findings:
        _print_answer("How far is the standard from the real contact? At the nominal load, on perfect teeth:")
        _console().print(*(f"- {each['text']}." for each in findings), "", sep="\n")
