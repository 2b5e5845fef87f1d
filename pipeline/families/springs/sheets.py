"""The tables of a spring."""

from tredgold.pipeline.families.job import keys
from tredgold.pipeline.results.result import Result
from tredgold.pipeline.results.sheet import Block, Layout

_COIL = (
    "shape wire_diameter end_type hand middle_radius end_radius helix_angle section_law section_beta material_beta ends"
)
_SIZES = "outer_diameter mean_diameter inner_diameter free_length pitch turns total_turns"
_MEASURES = "wire_length height volume wire_diameter_range spring_index_range least_gap"
_MATERIAL = "name youngs_modulus shear_modulus poisson_ratio density"
_DUTY = "seating shot_peened fatigue_criterion may_go_solid target_safety"
_RATING = {
    "Rate and solid length": "standard wire rate closing_force solid_length solid_force stress_factor solid_stress "
    "corrected_solid_stress tensile_strength allowable_solid_stress surge_frequency",
    "Under load": "force length travel shear_stress corrected_stress allowable_stress least_length seating_factor "
    "buckling_length diameter_growth",
    "Fatigue": "stress_range allowable_range",
    "Rod theory": "mass spring_rate frequencies rigid_modes",
}
_FE = "solver rate force travel shear_stress frequencies frequencies_from run.solver run.frequencies run.rate"
LAYOUT = Layout(
    parts=("spring",),
    main=keys("geometry", "outer_diameter free_length")
    + keys("analytic", "mass rate solid_length force corrected_stress frequencies"),
    calculation=[
        Block("Coil", keys("case.spring", _COIL)),
        Block("Geometry", keys("geometry", f"{_SIZES} {_MEASURES}")),
        Block("Material", keys("case.material", _MATERIAL)),
        Block("Duty", [*keys("case.load", "cycles frequency"), *keys("case.rating", _DUTY)]),
        *(Block(title, keys("analytic", names)) for title, names in _RATING.items()),
        Block("FE model", keys("fe", _FE)),
        Block(
            "Settings of the FE model", [*keys("case.analysis", "modes tolerance"), *keys("case.mesh", "element size")]
        ),
    ],
    series=keys("analytic", " ".join(_RATING.values())),
    stated_by={f"geometry.{name}": f"spring.{name}" for name in _SIZES.split()},
    following={"spring.middle_radius": keys("spring", "outer_diameter mean_diameter inner_diameter")},
    moot={
        "case.spring.section_law": ("case.spring.section_beta", 0.0),
        "case.spring.section_beta": ("case.spring.section_beta", 0.0),
        "case.spring.material_beta": ("case.spring.material_beta", 0.0),
        "case.spring.end_radius": ("case.spring.end_radius", "case.spring.middle_radius"),
        "case.spring.shape": ("case.spring.end_radius", "case.spring.middle_radius"),
        "case.rating.fatigue_criterion": ("analytic.stress_range", None),
        "case.rating.shot_peened": ("analytic.stress_range", None),
        "case.rating.may_go_solid": ("analytic.force", None),
        "case.rating.target_safety": ("analytic.force", None),
    },
)


def _shape(spring: dict[str, float | str]) -> str:
    taper = float(spring["end_radius"]) - float(spring["middle_radius"])
    if not taper:
        return "Cylindrical"
    return "Conical" if spring["shape"] == "conical" else "Barrel" if taper < 0 else "Hyperboloidal"


def describe(result: Result) -> str:
    spring, (thinnest, thickest) = result.case["spring"], result.geometry["wire_diameter_range"]
    wire = f"{thinnest:.6g}" if thinnest == thickest else f"{thinnest:.3g} to {thickest:.3g}"
    turns, ends = f"{spring['turns']:g} turns", " and ".join(dict.fromkeys(spring["ends"]))
    if spring.get("end_type", "open") != "open":
        turns, ends = f"{spring['total_turns']:g} turns ({spring['turns']:g} active)", spring["end_type"]
    elif "helix_angle" not in spring:
        ends = "open"
    text = f"{_shape(spring)} spring: {turns} of {wire} mm wire, of {result.case['material']['name'][0]}"
    forces = " to ".join(f"{force:.4g}" for force in result.analytic.get("force", ()))
    return f"{text}; its ends are {ends}." + f" It carries {forces} N." * bool(forces)
