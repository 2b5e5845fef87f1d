"""Jobs against the same jobs by an earlier release, in turns. `make bench` installs that release in build/before."""

import shutil
import statistics
import sys
from collections.abc import Sequence
from pathlib import Path

from measure import EXAMPLES, Usage, measure, seconds
from pairs import H, as_toml

ROOT = Path(__file__).parent.parent
PROGRAMS = {"before": ROOT / "build/before/bin/tredgold", "now": Path(sys.executable).with_name("tredgold")}
GRID = "--vary", "gears.module=2:5:40", "--vary", "gears.face_width=10:40:25"


def _in_turns(name: str, arguments: Sequence[str | Path], folder: Path, turns: int) -> None:
    """The median of the times, each into a new folder, and the largest memory."""
    found: dict[str, list[Usage]] = {release: [] for release in PROGRAMS}
    for _ in range(turns):
        for release, program in PROGRAMS.items():
            shutil.rmtree(folder / release, ignore_errors=True)
            found[release].append(measure([program, *arguments, "-o", folder / release], ok=(0, 1)))
    before, now = (
        Usage(statistics.median(usage.seconds for usage in each), max(usage.gigabytes for usage in each))
        for each in found.values()
    )
    print(f"{name}: before {before}; now {now}; {before.seconds / now.seconds:.2f} times as fast")


def _ratings(case: Path) -> None:
    times = [[seconds([program, "rate", case]) for program in PROGRAMS.values()] for _ in range(21)]
    before, now = map(statistics.median, zip(*times, strict=True))
    print(f"rate {case.name}: before {before:.2f} s; now {now:.2f} s; {before / now:.2f} times as fast")


def before(folder: Path) -> None:
    helical, template = folder / "H.toml", ROOT / "pipeline/templates/cylindrical.toml"
    helical.write_text(as_toml(H))
    for case in (EXAMPLES / "bevel.toml", EXAMPLES / "asymmetric.toml"):
        _ratings(case)
    _in_turns("sweep of 1,000 ratings", ["sweep", EXAMPLES / "asymmetric.toml", *GRID], folder, 9)
    _in_turns("the same with no two teeth alike", ["sweep", template, "--vary", "gears.module=2:5:1000"], folder, 3)
    _in_turns("cad on the helical pair", ["cad", helical], folder, 3)
    sizes = [sum(file.stat().st_size for file in (folder / each).glob("*.step")) / 1e6 for each in PROGRAMS]
    print("   its STEP files: before {:.1f} MB; now {:.1f} MB".format(*sizes))
    _in_turns("run on the bevel example", ["run", EXAMPLES / "bevel.toml"], folder, 3)
    _in_turns("run on the cylindrical template", ["run", template], folder, 3)
