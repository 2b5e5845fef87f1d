"""The first stage. It has a file of its own so that a rating imports nothing of the others."""

from collections.abc import Sequence
from dataclasses import replace

from tredgold.pipeline.case.defaults import with_defaults
from tredgold.pipeline.case.schema import Case
from tredgold.pipeline.families import make_job
from tredgold.pipeline.families.job import Job
from tredgold.pipeline.results.result import Result, plain
from tredgold.validation.verdict import Finding, Safety, verdict

from .remedies import remedies


def rate(case: Case) -> Result:
    """Dimensions and analytic results. Writes nothing."""
    job = make_job(case)
    return judged(rated(case, job), job, job.safeties(), ())


def judged(result: Result, job: Job, safeties: Sequence[Safety], findings: Sequence[Finding]) -> Result:
    """With the verdict on these, and with remedies if the part fails."""
    found = plain(verdict(safeties, result.checks, findings))
    cures = remedies(result.given, job, safeties) if found["design"] == "fails" else []
    return replace(result, verdict=found | {"remedies": cures})


def rated(case: Case, job: Job) -> Result:
    """Still without a verdict."""
    given, filled = case.given(), job.filled.model_dump(mode="json", exclude_none=True)
    complete = with_defaults(given, filled)
    return replace(_computed(case, job, {}), case=complete, given=given, manufacturing=job.manufacturing())


def briefly_rated(case: Case) -> Result:
    """Only as much as a row of a sweep holds."""
    job = make_job(case)
    return _computed(case, job, {"design": verdict(job.safeties(), (), ()).design, "model": None})


def _computed(case: Case, job: Job, found: dict[str, object]) -> Result:
    summary = job.summary()
    return Result(
        kind=case.kind,
        case={},
        given={},
        warnings=list(dict.fromkeys([*case.notes, *summary.warnings])),
        geometry=summary.geometry,
        analytic=summary.analytic,
        verdict=found,
    )
