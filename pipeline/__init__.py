"""Tredgold's public interface; docs/python.md describes it."""

from tredgold.geometry.errors import InputError, StageError
from tredgold.validation.checks import Check

from .case.reading import load_case, parse_case
from .case.schema import Case
from .jobs.stages import cad, check, contact, mesh, rate, run
from .results.result import Result, load_result
from .studies.gauges import gauges
from .studies.sweeps import stream_sweep, sweep
from .studies.verification import Comparison, verify

__all__ = [
    "Case",
    "Check",
    "Comparison",
    "InputError",
    "Result",
    "StageError",
    "cad",
    "check",
    "contact",
    "gauges",
    "load_case",
    "load_result",
    "mesh",
    "parse_case",
    "rate",
    "run",
    "stream_sweep",
    "sweep",
    "verify",
]
