"""Models small enough for CalculiX, and for reading every card of their decks."""

from helpers import example, spur

from tredgold.geometry.gears.cylindrical import beside, cylindrical_gear
from tredgold.geometry.gears.design import GearDesign
from tredgold.geometry.gears.gear_set import gear_train
from tredgold.geometry.gears.member import Held, Member, Turning
from tredgold.geometry.material import Material
from tredgold.geometry.placement import move, turn
from tredgold.meshing.elements import HEX20
from tredgold.meshing.gears.mesh import gear_mesh
from tredgold.meshing.gears.model import gear_model
from tredgold.meshing.gears.setup import GearSetup
from tredgold.meshing.sizes import Sizes

TINY = {
    "gears.teeth": [17, 19],
    "gears.module": 2,
    "gears.face_width": 4,
    "gears.bore": 18,
    "load.torque": 15,
    "mesh.size": 2,
    "mesh.contact_size": 0.5,
    "mesh.root_size": 0.4,
    "mesh.teeth": 3,
}
SPLINE = {
    "kind": "spline",
    "spline": {"designation": "20x2x8", "shaft_length": 10},
    "load": {"torque": 60},
    "mesh": {"size": 2, "contact_size": 0.6, "root_size": 0.4},
}
OBLIQUE = move(30, -70, 12) @ turn(1.1, (1, 2, -0.5))


def gear_case(kind, element):
    keys = (
        TINY
        | {"mesh.element": element}
        | ({"mesh.contact_size": 0.25, "mesh.root_size": 0.25} if element == "hex8" else {})
    )
    return (
        example("bevel", keys)
        if kind == "bevel"
        else spur(
            keys
            | ({"gears.helix_angle": 15, "mesh.teeth": 4, "analysis.position": "pitch"} if kind == "helical" else {})
        )
    )


def train(teeth=(17, 19, 23), torque=15.0, frame=OBLIQUE, bend=0.0, **design):
    """Spur gears of module 2 in a row, or with a bend at each idler. The first drives and the last is held."""
    names = ["motor", *(f"idler{number or ''}" for number in range(len(teeth) - 2)), "output"]
    supports = [Turning(torque), *[Turning()] * (len(teeth) - 2), Held()]
    members = []
    for number, (name, z, support) in enumerate(zip(names, teeth, supports, strict=True)):
        gear = cylindrical_gear(GearDesign(name, z, 2.0, 4.0, bore=18.0, **design))
        if members:
            frame = frame @ beside(members[-1].gear, gear, members[-1].gear.teeth + z, bend * (number - 1))
        members.append(Member(gear, Material(), support, frame))
    return gear_train(*members)


def modelled_set(gear_set, element=HEX20, contact_size=0.5, **options):
    setup = GearSetup(gear_set, element, Sizes(2, contact_size, 0.4), (gear_set.lead.path.pitch_point,), **options)
    return setup, gear_model(setup, gear_mesh(setup), "train")
