"""The exponent N_F against b/h, for the pinion of a case."""

from dataclasses import astuple, fields
from typing import Any

from tredgold.pipeline.case.schema import Case
from tredgold.pipeline.case.tables import write_csv
from tredgold.pipeline.jobs.folder import open_folder
from tredgold.pipeline.jobs.options import StrPath
from tredgold.pipeline.results.result import plain

from .spur import spur_job


def study_faces(case: Case, folder: StrPath) -> list[dict[str, Any]]:
    """N_F against b/h for the case's pinion; writes `face_study.csv` and `face_study.png`."""
    from tredgold.pipeline.report.plots.face import study_plot
    from tredgold.validation.analytic.face_study import StudyPoint, face_study

    job = spur_job(case, "the face study")
    points = face_study(job.meshing.driving, job.position)
    with open_folder(folder, "face_study") as out:
        write_csv(out.staging / "face_study.csv", [field.name for field in fields(StudyPoint)], map(astuple, points))
        study_plot(points).save(out.staging / "face_study.png")
        out.publish()
    return plain(points)
