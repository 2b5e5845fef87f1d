"""Reading case files, with errors that name the key, the line and the way out."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from tredgold.geometry.errors import InputError

from .decoding import read_text
from .defaults import without_defaults
from .keys import canonical, canonical_key
from .kinds import KINDS, case_model
from .messages import as_typed, explain
from .schema import Case, sections
from .spelling import meant
from .toml_text import parse_toml
from .unsupported import unsupported_kind

LARGEST_CASE_FILE = 1 << 20


def load_case(path: str | os.PathLike[str], overrides: Mapping[str, object] | None = None) -> Case:
    """Read and validate a case file. `overrides` maps keys such as "gears.module" to values that replace its own."""
    path = Path(path)
    text = read_text(path, LARGEST_CASE_FILE)
    case = parse_case(parse_toml(text.content, path), overrides, source=text.content)
    case._notes = (text.note,) if text.note else ()
    return case


def parse_case(data: Mapping[str, Any], overrides: Mapping[str, object] | None = None, *, source: str = "") -> Case:
    """Validate a case given as nested dictionaries, laid out like the file. `source` is the text that it came
    from, if any, so that errors can name the line."""
    overrides = overrides or {}
    kinds = [value for name, value in (*data.items(), *overrides.items()) if name.strip().casefold() == "kind"]
    kind = str(kinds[-1]).strip().casefold() if kinds else ""
    if kind not in KINDS:
        close = meant(kind, KINDS)
        hint = unsupported_kind(kind) or (close and f"did you mean {close}?")
        problem = (
            f"kind = {as_typed(kinds[-1])} is not known{f' ({hint})' if hint else ''}" if kinds else "kind is missing"
        )
        raise InputError(f"{problem}; the first line should set it to one of {', '.join(map(as_typed, KINDS))}")
    return _validated(canonical(without_defaults(data), kind, "", source) | {"kind": kind}, overrides, source)


def variant_of(given: Mapping[str, Any], overrides: Mapping[str, object]) -> Case:
    """As `parse_case`, for what a case has `given`, whose spelling needs no second look."""
    if any(name.strip().casefold() == "kind" for name in overrides):
        return parse_case(given, overrides)
    copy = {name: dict(value) if isinstance(value, dict) else value for name, value in given.items()}
    return _validated(copy, overrides, "")


def _validated(clean: dict[str, Any], overrides: Mapping[str, object], source: str) -> Case:
    kind = clean["kind"]
    model = case_model(kind)
    for dotted, value in overrides.items():
        *section, name = canonical_key(kind, dotted).split(".")
        if name != "kind":
            (clean.setdefault(section[0], {}) if section else clean)[name] = value
    try:
        return model.model_validate({name: {} for name in sections(model)} | clean)
    except ValidationError as error:
        overridden = {canonical_key(kind, dotted) for dotted in overrides}
        raise InputError(explain(error, model, clean, source, overridden)) from None


def changed(case: Case, overrides: Mapping[str, object]) -> Case:
    """The same case with some keys set anew."""
    new = variant_of(case.given(), overrides)
    new._notes = case.notes
    return new
