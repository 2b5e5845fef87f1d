"""The result of a job, and its form in `result.json`."""

import json
import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from enum import Enum
from pathlib import Path
from typing import Any

from tredgold.geometry.errors import InputError
from tredgold.geometry.gears.per_gear import PerGear
from tredgold.validation.checks import Check

FORMAT = 1


def plain(value: Any) -> Any:
    """Dataclasses, arrays and tuples as dictionaries and lists; an enum's value; None for what is not finite."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, (str, int)):
        return value.value if isinstance(value, Enum) else value
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, PerGear):
        return [plain(item) for item in value.values()]
    if isinstance(value, Mapping):
        return {name: plain(item) for name, item in value.items()}
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if is_dataclass(value):
        return {each.name: plain(getattr(value, each.name)) for each in fields(value)}
    return value


@dataclass(frozen=True, kw_only=True)
class Result:
    """What `result.json` holds; docs/outputs.md describes it. A stage that was not run leaves its part empty."""

    format: int = FORMAT
    kind: str
    case: dict[str, Any]
    """With the defaults filled in."""
    given: dict[str, Any]
    """The keys that the user set."""
    warnings: list[str]
    geometry: dict[str, Any]
    analytic: dict[str, Any]
    manufacturing: dict[str, Any] = field(default_factory=dict)
    mesh: dict[str, Any] = field(default_factory=dict)
    fe: dict[str, Any] = field(default_factory=dict)
    contact: dict[str, Any] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    verdict: dict[str, Any] = field(default_factory=dict)
    convergence: dict[str, Any] = field(default_factory=dict)
    timings: dict[str, float] = field(default_factory=dict)

    @property
    def passed(self) -> bool:
        """Whether no check failed."""
        return all(check.passed for check in self.checks)

    def as_dict(self) -> dict[str, Any]:
        return plain(self)

    def to_json(self) -> str:
        return json.dumps(self.as_dict(), indent=1)


def load_result(path: str | os.PathLike[str]) -> Result:
    """Read a `result.json`, or the one in a folder."""
    file = Path(path) / "result.json" if Path(path).is_dir() else Path(path)
    try:
        data = json.loads(file.read_text(encoding="utf-8-sig"))
        newer = data["format"] > FORMAT
        if not newer:
            return Result(**data | {"checks": [Check(**check) for check in data["checks"]]})
    except OSError as error:
        raise InputError(
            f"cannot read {file}: {error.strerror}; name a folder that `tredgold mesh` or `run` wrote"
        ) from None
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{file} is not a result of Tredgold, or is damaged; run the case again") from None
    raise InputError(f"{file} has format {data['format']}, which a newer Tredgold wrote; upgrade to read it")
