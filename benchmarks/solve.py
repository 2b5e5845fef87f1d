"""Solve the mesh in a folder at the deck's position, and nothing else: `python benchmarks/solve.py FOLDER`."""

import json
import sys
from dataclasses import replace
from pathlib import Path

from tredgold.meshing.files import read_msh
from tredgold.meshing.model import Model
from tredgold.pipeline import load_result, parse_case
from tredgold.pipeline.families import make_job
from tredgold.pipeline.families.job import Analysis, Context
from tredgold.pipeline.results.result import plain
from tredgold.validation.fe.static import solve_static


def stored_model(folder: Path) -> tuple[Analysis, Model]:
    result = load_result(folder)
    analysis = make_job(parse_case(result.given)).analysis(Context(layout=result.mesh["layout"]))
    model = analysis.model(read_msh(folder / "model.msh"))
    return analysis, replace(model, poses=model.poses[-1:])


if __name__ == "__main__":
    analysis, model = stored_model(Path(sys.argv[1]))
    results = analysis.evaluate(model, solve_static(model)).results
    Path(sys.argv[1], "builtin.json").write_text(json.dumps(plain(results)))
