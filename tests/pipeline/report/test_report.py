"""The report in a real browser."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest
from helpers import example

from tredgold.pipeline import parse_case, run

BROWSER = shutil.which(os.environ.get("TREDGOLD_CHROMIUM", "chromium"))
pytestmark = pytest.mark.skipif(not BROWSER and not os.environ.get("CI"), reason="needs Chromium")
NAME = '</title></script><script>window.hacked = 1</script><img src=x onerror="window.hacked = 1"> {{ 7*7 }} $\\bad$ ş'
BEFORE = """<script>window.errors = []; addEventListener("error", (e) => errors.push(e.message), true);
  window.requestAnimationFrame = (f) => setTimeout(f)</script>"""
AFTER = """<script>addEventListener("load", async () => {
  const canvases = [...document.querySelectorAll("canvas")];
  const colours = (c) =>
    new Set(new Uint32Array(c.getContext("2d").getImageData(300, 50, 1000, 700).data.buffer)).size;
  const facts = { colours: canvases.map(colours) }, before = canvases[0].toDataURL();
  for (const [type, clientX] of [["pointerdown", 100], ["pointermove", 180]])
    canvases[0].dispatchEvent(new PointerEvent(type, { clientX }));
  await new Promise((done) => setTimeout(done, 50));
  Object.assign(facts, { turned: canvases[0].toDataURL() !== before, errors,
    hacked: !!window.hacked, title: document.querySelector("h1").textContent,
    images: [...document.images].map((image) => image.naturalWidth),
    headings: [...document.querySelectorAll("h2")].map((h) => h.textContent),
    first: document.querySelector("section").id, overflow: document.documentElement.scrollWidth > innerWidth,
    fetched: performance.getEntriesByType("resource").map((entry) => entry.name) });
  document.body.textContent = "FACTS" + JSON.stringify(facts) + "END";
})</script>"""


def browse(page, scratch, *flags):
    quiet = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]
    root = ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    arguments = [
        BROWSER,
        *quiet,
        *root,
        f"--user-data-dir={scratch / 'profile'}",
        "--window-size=1100,900",
        *flags,
        page.as_uri(),
    ]
    return subprocess.run(arguments, capture_output=True, encoding="utf-8", timeout=120, check=True).stdout


def facts_of(report, scratch):
    text = report.read_text(encoding="utf-8")
    assert not re.search(r'(src|href)="(?!data:)', text)
    (scratch / "probed.html").write_text(text.replace("<head>", "<head>" + BEFORE) + AFTER, encoding="utf-8")
    facts = json.loads(
        html.unescape(
            re.search(
                "FACTS({.*})END", browse(scratch / "probed.html", scratch, "--virtual-time-budget=5000", "--dump-dom")
            )[1]
        )
    )
    assert (facts["errors"], facts["fetched"], facts["hacked"], facts["overflow"]) == ([], [], False, False)
    assert facts["turned"] and min(facts["colours"]) > 20 and min(facts["images"]) > 0 and facts["first"] == "verdict"
    return facts


def test_bevel_report_shows_and_prints(bevel_run, tmp_path):
    report = bevel_run[0] / "report.html"
    assert {
        "Tooth profiles",
        "Cutting simulation",
        "Contact pattern",
        "Through the mesh cycle and across the face",
        "Inputs",
        "Assumptions",
    } <= set(facts_of(report, tmp_path)["headings"])
    text = report.read_text(encoding="utf-8")
    assert re.search(r"<code>K_A</code>.*?class=\"default\"", text) and re.search(
        r"<code>gears.module</code>.*?mm.*?class=\"given\"", text
    )
    browse(report, tmp_path, f"--print-to-pdf={tmp_path / 'report.pdf'}")
    assert 4 <= len(re.findall(rb"/Type /Page\b", (tmp_path / "report.pdf").read_bytes())) <= 16


@pytest.mark.parametrize(
    ("case", "heading"),
    [
        (example("spring", {"spring.turns": 2}), "Mode shapes by rod theory"),
        (
            example("spline", {"mesh.size": 2.5, "mesh.contact_size": 0.9, "mesh.root_size": 0.6}),
            "Safety over the stroke",
        ),
        (
            example(
                "face_load", {"mesh.size": 8, "mesh.contact_size": 2, "mesh.element": "hex8", "analysis.positions": 4}
            ),
            "Through the mesh cycle and across the face",
        ),
    ],
    ids=["spring", "spline", "cylindrical"],
)
def test_other_kinds_with_a_hostile_name(tmp_path, case, heading):
    run(parse_case(case.given(), {"name": NAME, "material.name": NAME}), tmp_path)
    facts = facts_of(tmp_path / "report.html", tmp_path)
    assert facts["title"] == NAME and heading in facts["headings"]
