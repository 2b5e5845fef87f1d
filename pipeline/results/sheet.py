"""A result as the tables of a calculation sheet, which the report, the terminal and the drawings share."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from tredgold.validation.analytic.standards.clauses import clauses

from .notation import computed_number, percent, safety_number, stated_number
from .result import Result
from .symbols import describe, notation, quantities, shown
from .units import display_of
from .wording import message

_RESULTS = ("geometry", "analytic", "contact", "fe")
_SERIES = {
    "frequencies", "end_pressure", "load_share", "transmission_error", "transmission_error_harmonics", "mesh_stiffness",
    "stroke", "wire_diameter_range", "spring_index_range", "ends", "torques", "face_distribution",
    "planet_share", "pin_error",
}  # fmt: skip
"""Lists that are not one value for each part."""
_RANGES = "_limits", "effective_clearance", "actual_clearance", "K_m_range"
"""Lists from the least to the largest."""
_SAFETIES = {"S_F", "S_H", "S_B", "S_intS", "safety", "least_safety", "shear_safety", "shaft_safety"}
_SHARES = ("error.root_stress", "_rise", "loaded_share")
_MAIN_VALUES, _MOST_LISTED = 7, 12
_BY_NO_STANDARD = ("contact.", "fe.", "analytic.segment.", "analytic.shafts.", "manufacturing.")
_MODULES = {"case.gears.module", "case.gears.transverse_module", "geometry.m_t", "geometry.m_m", "geometry.m"}
"""They name metric tools, so they stay in mm unless the teeth have a diametral pitch."""
_SHOWN_ELSEWHERE = {"analytic.standard", "fe.cycle.roll_angle", "fe.cycle.contact_pressure"}


class Block(NamedTuple):
    """The keys of one table, such as "analytic.K_A" or "case.gears.module". "geometry.M1/M2" makes one row of two."""

    title: str
    keys: Sequence[str]
    parts: tuple[str, ...] = ()
    """If it has columns for only some."""


class Form(NamedTuple):
    """What sets one part apart in the tables, such as a ring among gears."""

    name: str = ""
    lacks: Collection[str] = ()
    """The keys that its drawing leaves out."""
    words: Mapping[str, str] = {}
    """For some words in the names of rows, its own."""


class Layout(NamedTuple):
    """How a family's results are laid out."""

    parts: tuple[str, ...]
    main: Sequence[str]
    """The keys for the summary, which shows the last few that a result has."""
    calculation: Sequence[Block]
    drawing: Sequence[Block] = ()
    stated_by: Mapping[str, str] = {}
    """For each result that a case may also state, the key that does."""
    defaults: Collection[str] = ()
    """Those of them that are a default without that key, and not computed."""
    moot: Mapping[str, tuple[str, object]] = {}
    """For some keys, another key and the value, or the third key's value, at which the first says nothing."""
    following: Mapping[str, Sequence[str]] = {}
    """For some keys of a case, those from which they are computed if one of them is given."""
    cited_as: str = ""
    """The kind whose clauses hold, if it is another."""
    repeated: Collection[str] = ()
    """Keys whose values the tables show under others."""
    forms: Callable[[Result], Sequence[Form]] | None = None
    """Each part's, if they may differ."""
    series: Collection[str] = ()
    """Keys of its own whose lists are not one value for each part."""


class Row(NamedTuple):
    name: str
    symbol: str
    cells: tuple[str, ...]
    """One for each part, or one for all."""
    unit: str
    clause: str
    origin: str


class Table(NamedTuple):
    title: str
    rows: list[Row]
    parts: tuple[str, ...] = ()


def _split(key: str) -> list[str]:
    group, _, names = key.rpartition(".")
    return [f"{group}.{name}" for name in names.split("/")]


def _of_one(row: Row, part: int, form: Form) -> Row:
    name = next((row.name.replace(usual, own) for usual, own in form.words.items() if usual in row.name), row.name)
    return row._replace(name=name, cells=(row.cells[part % len(row.cells)],))


def _of_all(row: Row, forms: Sequence[Form]) -> Row:
    if len(forms) == 1:
        return row._replace(name=_of_one(row, 0, forms[0]).name)
    notes = [f" ({form.name}: {own})" for form in forms for usual, own in form.words.items() if usual in row.name]
    return row._replace(name=row.name + "".join(notes))


class Sheet:
    def __init__(self, result: Result, layout: Layout) -> None:
        self.result, self.layout = result, layout
        self.display = display_of(result.case)
        self._clauses = clauses(layout.cited_as or result.kind, (result.geometry | result.analytic).get("standard"))

    @cached_property
    def _values(self) -> dict[str, Any]:
        result = self.result
        sections = {name: keys for name, keys in result.case.items() if isinstance(keys, dict) and name != "defaults"}
        found = {f"case.{name}.{key}": value for name, keys in sections.items() for key, value in keys.items()}
        for group in (*_RESULTS, "manufacturing"):
            found |= quantities(getattr(result, group), group)
        return found

    @cached_property
    def forms(self) -> Sequence[Form]:
        return self.layout.forms(self.result) if self.layout.forms else [Form()] * len(self.layout.parts)

    def main(self) -> list[Row]:
        return self.rows(self.layout.main)[-_MAIN_VALUES:]

    def calculation(self) -> list[Table]:
        """All results. Those that the layout does not place come last."""
        placed = {each for block in self.layout.calculation for key in block.keys for each in _split(key)}
        placed |= set(self.layout.repeated)
        others = [key for key in self._values if key.startswith(_RESULTS) and key not in placed | _SHOWN_ELSEWHERE]
        return self._tables([*self.layout.calculation, Block("Further values", others)])

    def drawing(self) -> list[Table]:
        return self._tables(self.layout.drawing)

    def drawing_of(self, part: int) -> list[Table]:
        """With that part's value alone in each row."""

        def own(keys: Sequence[str]) -> list[Row]:
            kept = [_split(key) for key in keys if key not in self.forms[part].lacks]
            rows = self._rows([each[part % len(each)] for each in kept if not self._is_moot(each[0], part)])
            single = (_of_one(row, part, self.forms[part]) for row in rows)
            return [row for row in single if row.cells != (shown(None),)]

        return [Table(block.title, own(block.keys)) for block in self.layout.drawing]

    def rows(self, keys: Sequence[str]) -> list[Row]:
        return [_of_all(row, self.forms) for row in self._rows(keys)]

    def _rows(self, keys: Sequence[str]) -> list[Row]:
        return [row for key in keys if not self._is_moot(key) for row in self._row(key)]

    def _tables(self, blocks: Sequence[Block]) -> list[Table]:
        parts = self.layout.parts
        return [Table(block.title, rows, block.parts or parts) for block in blocks if (rows := self.rows(block.keys))]

    def _is_moot(self, key: str, part: int | None = None) -> bool:
        if key not in self.layout.moot:
            return False
        other, idle = self.layout.moot[key]
        value = self._values.get(other)
        value = value[part] if isinstance(value, list) and part is not None and isinstance(idle, list) else value
        return (self._values.get(idle) if isinstance(idle, str) else idle) in (value, [value, value])

    def _row(self, key: str) -> Iterator[Row]:
        """None if the result has no such value."""
        first, *others = keys = _split(key)
        name, found = first.rpartition(".")[2], [self._values.get(each) for each in keys]
        values = found[0] if not others and isinstance(found[0], list) and not name.endswith(_RANGES) else found
        if all(each is None for each in values):
            return
        unit, meaning = describe(self.result.kind, key)
        origins = dict.fromkeys(map(self._origin, keys))
        values, unit = self._as_shown(first, values, unit)
        cells = [self._text(first, each, unit, "computed" not in origins) for each in values]
        if name in _SERIES or first in self.layout.series:
            cells = [", ".join(cells[:_MOST_LISTED] + ["…"] * (len(cells) > _MOST_LISTED))]
        clause = "" if first.startswith(_BY_NO_STANDARD) else self._clauses.get(name, "")
        own = tuple(cells[: len(self.layout.parts)])
        yield Row(meaning, notation(self.result.kind, key), own, unit, clause, ", ".join(origins))

    def _as_shown(self, key: str, values: list[Any], unit: str) -> tuple[list[Any], str]:
        """With their unit."""
        if key in _MODULES and not self._is_given("gears.diametral_pitch"):
            return values, unit
        if self.display.inch and key.startswith("manufacturing.") and unit == "µm":
            # An inch drawing has its tolerances in inches too.
            values, unit = [each and each / 1000 for each in values], "mm"
        return self.display.value(values, unit), self.display.shown(unit).unit

    def _origin(self, key: str) -> str:
        group, _, name = key.partition(".")
        if group == "analytic":
            meshing, _, symbol = name.rpartition(".")
            return self.result.analytic.get(meshing, self.result.analytic).get("origin", {}).get(symbol, "computed")
        stating = name if group == "case" else self.layout.stated_by.get(key, "")
        if self._is_given(stating):
            return "given"
        if any(map(self._is_given, self.layout.following.get(stating, ()))):
            return "computed"
        return "default" if group == "case" or key in self.layout.defaults else "computed"

    def _is_given(self, dotted: str) -> bool:
        section, _, name = dotted.partition(".")
        return name in self.result.given.get(section, ())

    def _text(self, key: str, value: object, unit: str, stated: bool) -> str:
        if isinstance(value, list):
            return " to ".join(self._text(key, each, unit, stated) for each in value)
        if not isinstance(value, float):
            return message(value, self.display) if key.endswith("_reason") and isinstance(value, str) else shown(value)
        if key.rpartition(".")[2] in _SAFETIES:
            return safety_number(value, [each["required"] for each in self.result.verdict["safeties"]])
        if key.endswith(_SHARES):
            return percent(value)
        # A default may be the outcome of a formula, with all its digits.
        if (stated and float(f"{value:.7g}") == value) or (key.startswith("manufacturing.") and unit == "µm"):
            return stated_number(value)
        return computed_number(value, unit)
