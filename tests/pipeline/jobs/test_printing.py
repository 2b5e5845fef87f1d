"""STL and 3MF files, read back by meshio and by the 3MF Consortium's own library."""

from collections import Counter

import meshio
import numpy as np
import pytest
from helpers import command, example, spur
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from tiny import SPLINE

from tredgold.geometry.printing import Surface
from tredgold.geometry.solids.step import read_step
from tredgold.pipeline import InputError, cad, parse_case

SMALL = {"kind": "gear", "gears": {"teeth": 9, "module": 2, "face_width": 6}}
FEW_TEETH = {"gears.teeth": [12, 14], "gears.face_width": 10, "gears.bore": 12}
BODY = {"gears.teeth": 40, "gears.bore": 12, "body.keyway": True, "body.hub_diameter": 24, "body.hub_length": 14}
BODY |= {
    "body.web_thickness": 3,
    "body.rim_thickness": 5,
    "body.holes": 5,
    "body.hole_diameter": 10,
    "body.chamfer": 0.4,
}
CASES = {
    "spur": lambda: parse_case(SMALL),
    "body": lambda: parse_case(SMALL, BODY),
    "helical": lambda: parse_case(SMALL, {"gears.helix_angle": 25, "gears.crowning": 0.02}),
    "pair": lambda: spur({"gears.helix_angle": -15}),
    "bevel": lambda: example("bevel", FEW_TEETH),
    "solid bevel": lambda: example("bevel", FEW_TEETH | {"gears.bore": 0}),
    "spline": lambda: example("spline"),
    "small spline": lambda: parse_case(SPLINE),
    "ring": lambda: spur({"gears.teeth": [18, -50], "gears.profile_shift": [0, 0]}),
    "spring": lambda: example("spring"),
}
ALWAYS = {"spur", "small spline"}


def read_stl(path):
    mesh = meshio.read(path)
    return mesh.points.astype(float), mesh.cells_dict["triangle"]


def read_3mf(path):
    lib3mf = pytest.importorskip("lib3mf")
    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(True)
    reader.ReadFromFile(str(path))
    meshes = model.GetMeshObjects()
    assert meshes.Count() == 1 and meshes.MoveNext() and reader.GetWarningCount() == 0
    mesh = meshes.GetCurrentMeshObject()
    assert mesh.IsManifoldAndOriented() and model.GetUnit() == lib3mf.ModelUnit.MilliMeter
    points = np.array([each.Coordinates[:] for each in mesh.GetVertices()])
    return points, np.array([each.Indices[:] for each in mesh.GetTriangleIndices()])


def volume_of(path):
    (solid,), properties = read_step(path), GProp_GProps()
    BRepGProp.VolumeProperties_s(solid, properties, 1e-5)
    return properties.Mass()


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.full] * (name not in ALWAYS)) for name in CASES]
)
def test_each_part_is_watertight_and_has_its_solids_volume(name, tmp_path):
    cad(CASES[name](), tmp_path, formats=["stl", "3MF"])
    parts = [file for file in tmp_path.glob("*.step") if file.stem != "assembly"]
    assert parts
    for step in parts:
        exact = volume_of(step)
        for points, triangles in (read_stl(step.with_suffix(".stl")), read_3mf(step.with_suffix(".3mf"))):
            edges = Counter(edge for a, b, c in triangles.tolist() for edge in ((a, b), (b, c), (c, a)))
            assert all(count == 1 and edges.get((b, a)) == 1 and a != b for (a, b), count in edges.items())
            volume = np.linalg.det(points[triangles]).sum() / 6
            assert volume == pytest.approx(exact, rel=0.01 if "spring" in name else 0.001)


def test_an_open_or_flipped_triangle_is_found():
    corners, closed = np.vstack([np.zeros(3), np.eye(3)]), np.array([[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]])
    surfaces = closed, closed[1:], np.vstack([closed[:1, ::-1], closed[1:]])
    assert [Surface("", corners, each).unpaired_edges() for each in surfaces] == [0, 3, 3]


def test_an_unknown_format_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"'obj' is not known.*stl and 3mf"):
        cad(parse_case(SMALL), tmp_path, formats=["obj"])


@pytest.mark.full
def test_the_files_come_on_request_and_go_with_the_next_run(tmp_path):
    (tmp_path / "gear.toml").write_text(command("new", "gear").stdout)
    for flags in (["--stl", "--3mf"], ["--3mf"], []):
        assert command("cad", tmp_path / "gear.toml", "-o", tmp_path / "out", *flags).returncode == 0
        found = {file.suffix for file in (tmp_path / "out").glob("gear.*")}
        assert found == {".step", ".dxf", *(flag.replace("--", ".") for flag in flags)}
