"""The tables of a spline joint."""

from tredgold.pipeline.case.stand_ins import FOLLOWING
from tredgold.pipeline.families.job import keys
from tredgold.pipeline.results.result import Result
from tredgold.pipeline.results.sheet import Block, Form, Layout

_JOINT = (
    "designation shaft_length/hub_length shaft_bore/hub_outer_diameter shaft_method/hub_method overlap_closed "
    "extension stroke coating coating_modulus crowning pitch_error"
)
_DUTY = "allowable_pressure target_safety allowable_shear power_source load_type misalignment torque_cycles reversing"
_GEOMETRY = (
    "standard d_B m diametral_pitch z pressure_angle root d d_b xm x s1/e2 s1_built/e2_built d_a1/d_a2 d_f1/d_f2 "
    "d_Ff1max/d_Ff2min d_Ff1/d_Ff2 rho_fP theoretical_pin pin_shaft/pin_hub M1/M2 k_span W_k contact_height"
)
_LIMITS = (
    "s1_limits/e2_limits s1_effective_limits/e2_effective_limits M1_limits/M2_limits d_a1_limits/d_a2_limits "
    "d_f1_limits/d_f2_limits"
)
_FIT = f"shaft_class/hub_class {_LIMITS} W_k_limits effective_clearance actual_clearance tolerance_inferred"
_WHOLE = (
    "loaded_share K_share K_m K_m_range pressure perfect_pressure root_stress_factor bending_moment back_flanks_touch"
)
_RATING = {
    "Flank pressure": "engaged_length pressure safety least_safety",
    "Shear, torsion and bursting": "K_a K_m K_f tooth_thickness shear_stress shear_safety shaft_torsion/hub_torsion "
    "hub_hoop_stress hub_bursting shaft_safety/hub_safety",
    "Shortest length": "required_engagement shortest_length shortest_length_reason shortest_length_stroke "
    "shortest_length_stroke_reason mass_saved mass_saved_percent",
}
_FE = (
    "solver contact_forces_from reaction_torque mean_pressure end_pressure contact_pressure root_shear root_stress "
    "error.root_stress root_von_mises worst_pressure worst_root_stress worst_von_mises run.solver run.root_stress"
)


def _forms(result: Result) -> list[Form]:
    """On a drawing, a size's limits take the place of its nominal value."""
    sizes = "geometry.M1/M2", "geometry.d_a1/d_a2", "geometry.d_f1/d_f2"

    def limited(part: int) -> list[str]:
        names = {key: key.removeprefix("geometry.").split("/")[part] for key in sizes}
        return [key for key, name in names.items() if result.geometry.get(f"{name}_limits")]

    return [Form(lacks=limited(0)), Form(lacks=[*limited(1), "case.spline.crowning"])]


LAYOUT = Layout(
    parts=("shaft", "hub"),
    main=[
        *keys("geometry", "d_a1/d_a2"),
        *keys("analytic", "engaged_length pressure shear_stress"),
        *keys("contact", "loaded_share perfect_pressure K_m"),
        *keys("fe", "contact_pressure root_von_mises worst_pressure worst_von_mises"),
    ],
    calculation=[
        Block("Joint", keys("case.spline", _JOINT)),
        Block("Material", keys("case.material", "name youngs_modulus poisson_ratio density yield_strength")),
        Block("Duty", [*keys("case.load", "power torque speed"), *keys("case.rating", _DUTY)]),
        Block("Geometry", keys("geometry", _GEOMETRY)),
        Block("Fit", keys("geometry", _FIT)),
        *(Block(title, keys("analytic", names)) for title, names in _RATING.items()),
        Block("Whole joint", keys("contact", _WHOLE)),
        Block("FE model", keys("fe", _FE)),
        Block(
            "Settings of the FE model",
            ["case.analysis.tolerance", *keys("case.mesh", "element size contact_size root_size teeth")],
        ),
    ],
    drawing=[
        Block(
            "Teeth",
            keys("geometry", "title shaft_class/hub_class d_B m diametral_pitch z pressure_angle root xm d d_b"),
        ),
        Block(
            "Diameters",
            keys(
                "geometry",
                "d_a1/d_a2 d_a1_limits/d_a2_limits d_Ff1max/d_Ff2min d_Ff1/d_Ff2 d_f1/d_f2 d_f1_limits/d_f2_limits",
            ),
        ),
        Block(
            "Tooth thickness",
            [
                *keys(
                    "geometry", "s1/e2 s1_limits/e2_limits s1_effective_limits/e2_effective_limits s1_built/e2_built"
                ),
                *keys("geometry", "pin_shaft/pin_hub M1/M2 M1_limits/M2_limits"),
                "case.spline.crowning",
            ],
        ),
    ],
    stated_by={
        "geometry.d_B": "spline.reference_diameter",
        "geometry.m": "spline.module",
        "geometry.z": "spline.teeth",
        "geometry.s1": "spline.tooth_thickness",
        "geometry.e2": "spline.space_width",
        "geometry.d_a1": "spline.shaft_tip_diameter",
        "geometry.d_a2": "spline.hub_tip_diameter",
        "geometry.pin_shaft": "spline.pin_shaft",
        "geometry.pin_hub": "spline.pin_hub",
    },
    defaults=keys("geometry", "pin_shaft pin_hub"),
    moot={
        **dict.fromkeys(
            keys("geometry", "s1_built s1_built/e2_built tolerance_inferred"), ("geometry.tolerance_applied", False)
        ),
        **dict.fromkeys([*keys("geometry", "xm x"), "case.spline.shaft_method/hub_method"], ("geometry.d_B", None)),
        "case.spline.crowning": ("case.spline.crowning", 0.0),
    },
    repeated=keys("geometry", "title tolerance_class tolerance_applied"),
    forms=_forms,
    following=FOLLOWING,
)


def describe(result: Result) -> str:
    size, case = result.geometry, result.case
    title = size.get("title") or f"DIN 5480 – {size['d_B']:g} × {size['m']:g} × 30 × {size['z']}"
    fit = f", class {size['tolerance_class']}" * size["tolerance_applied"]
    text = (
        f"Spline joint {title}{fit}: a shaft of "
        f"{case['spline']['shaft_length']:g} mm in a hub of {case['spline']['hub_length']:g} mm, of "
        f"{' and '.join(dict.fromkeys(case['material']['name']))}."
    )
    return f"{text} It carries {case['load']['torque']:g} N·m." if "torque" in case["load"] else text
