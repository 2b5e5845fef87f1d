"""Random cases drawn from the schema: every key and every choice, within the ranges that engineers use.

Choices (texts from a list, true or false) come from the schema itself. Every other key needs a `Range` in this folder.
A range sees the values that were drawn before it, and gives None where its key does not apply.
"""

import numpy as np

from tredgold.pipeline.case.stand_ins import rivals_of
from tredgold.validation.analytic.materials.steels import STEELS

from .bodies import BODY
from .factors import FACTORS
from .forms import NEVER, OF_A_FORM, forms
from .gears import GEAR_ANALYSIS, GEAR_LOAD, GEOMETRY, SHAFTS, TOOTH_MESH
from .ranges import SCHEMAS, Draw, Range, alternatives, between, choice, choices, each_between, needs_range
from .spiral import CONICAL, spiral
from .spline import ORDERED_SPLINE, SPLINE
from .spring import ORDERED_SPRING, SPRING
from .stand_ins import POWER, SIZES

__all__ = ["ALL", "FACTORS", "FORMS", "RANGES", "SCHEMAS", "SINGLE_GEARS", "choices", "draw", "needs_range"]
DRAWN_KINDS = [
    "bevel",
    "cylindrical",
    "bevel",
    "cylindrical",
    "spline",
    "bevel",
    "cylindrical",
    "spline",
    "spring",
    "spring",
]
"""The kind of a draw, by the last digit of its seed."""
SINGLE_GEARS = range(1000, 1200)
"""But these seeds draw a gear alone."""
FORMS = {
    "internal": range(1200, 1300),
    "rack": range(1300, 1350),
    "double-helical": range(1350, 1400),
    "planetary": range(1400, 1600),
    "spiral-bevel": range(1640, 1780),
    "ordered spline": range(1780, 1900),
    "ordered spring": range(1900, 2020),
}
"""And these a form of their own."""
_FORMS_ALONE = range(1600, 1640)
"""A ring, or for an odd seed a double helical gear."""
ALL = FORMS["ordered spring"].stop
MATERIALS = [steel.name for steel in STEELS] * 2 + ["cast steel", "EN-GJS-700-2", "GG25", "E335", "X17CrNi16-2"]
COMMON = {
    "name": Range(0.3, lambda d: d.one_of("Stage 2", "Kegelrad ş/1", "=A1", "歯車")),
    "material.name": Range(0.8, lambda d: d.per_part(lambda: d.one_of(*MATERIALS))),
    "material.youngs_modulus": each_between(0.2, 100000, 215000),
    "material.poisson_ratio": each_between(0.2, 0.25, 0.35),
    "material.density": each_between(0.1, 7000, 8900),
    "material.treatment": choice("material.treatment", 0.35),
    "material.sigma_Hlim": each_between(0.3, 400, 1600),
    "material.sigma_Flim": each_between(0.3, 130, 500),
    "material.hardness": each_between(0.15, 130, 360),
    "material.yield_strength": each_between(0.15, 300, 1000),
    "analysis.tolerance": between(0.1, 0.02, 0.3),
}
_GEARS = GEOMETRY | BODY | GEAR_LOAD | SHAFTS | FACTORS | GEAR_ANALYSIS | TOOTH_MESH | COMMON
_STAND_INS = SIZES | POWER
RANGES = dict.fromkeys(("bevel", "cylindrical", "gear"), _GEARS | OF_A_FORM | _STAND_INS)
_BY_FORM = forms(RANGES["cylindrical"])
_BY_FORM["rack"] |= dict.fromkeys(("gears.span", "gears.size_over_balls"), NEVER)
RANGES["bevel"] = RANGES["bevel"] | CONICAL
_BY_FORM["spiral-bevel"] = spiral(RANGES["bevel"])
RANGES["planetary"] = _BY_FORM["planetary"]
RANGES |= {"spline": SPLINE | TOOTH_MESH | COMMON | POWER, "spring": SPRING | COMMON}
_BY_FORM |= {
    "ordered spline": RANGES["spline"] | ORDERED_SPLINE,
    "ordered spring": ORDERED_SPRING | {"analysis.tolerance": COMMON["analysis.tolerance"], "name": COMMON["name"]},
}
_KINDS = {"spiral-bevel": "bevel", "ordered spline": "spline", "ordered spring": "spring"}


def _any_choice(key, schema):
    def value(d):
        one = choice(key).value
        parts = max(len(option.get("prefixItems", ())) for option in alternatives(schema))
        return [one(d) for _ in range(parts)] or one(d)

    return Range(0.6, value)


def draw(seed, kind=None):
    """The keys of a random case with their values; `kind` is among them.

    If a kind or a form is chosen, the usual keys state all.
    """
    restated, form = kind is None, next((form for form, seeds in FORMS.items() if seed in seeds), None)
    if kind is None and seed in _FORMS_ALONE:
        return _one_of(_drawn(seed, "double-helical" if seed % 2 else "internal", restated), 1 - seed % 2)
    if kind == "gear" or (kind is None and seed in SINGLE_GEARS):
        return _one_of(_drawn(seed, "cylindrical", restated), 0)
    values = _drawn(seed, kind or form or DRAWN_KINDS[seed % len(DRAWN_KINDS)], restated)
    return values | ({"gears.teeth": [values["gears.teeth"][0], "rack"]} if (kind or form) == "rack" else {})


def _one_of(pair, gear):
    def first(key, value):
        is_one_keyway = key == "body.keyway" and isinstance(value, list) and type(value[0]) in (int, float)
        return value[gear] if isinstance(value, list) and not is_one_keyway else value

    own = {key: first(key, value) for key, value in pair.items() if key in SCHEMAS["gear"]}
    # Without a mate a relief has no default length.
    lengths = {f"{key}_length": 0.1 * own["gears.face_width"] for key in own if key.endswith("_relief")}
    return {"kind": "gear"} | lengths | own


def _drawn(seed, form, restated):
    kind = form if form in SCHEMAS else _KINDS.get(form, "cylindrical")
    known = (RANGES | _BY_FORM)[form]
    d, schemas = Draw(kind, np.random.default_rng(seed), seed=seed), SCHEMAS[kind]
    ranges = {key: each for key, each in known.items() if key in schemas and (restated or key not in _STAND_INS)}
    ranges |= {key: _any_choice(key, each) for key, each in schemas.items() if key not in ranges and choices(each)}
    for key, each in ranges.items():
        # A stream of its own for each key, so that a new key leaves the others' values as they are.
        d.random = np.random.default_rng(np.array([seed, *key.encode()], np.uint32))
        if d.chance(each.share) and (value := each.value(d)) is not None:
            d.values[key] = value
    values = {key: value for key, value in d.values.items() if key in schemas}
    for key in _STAND_INS:
        if key in values:
            values = {other: value for other, value in values.items() if other not in rivals_of(key)}
    return {"kind": kind} | values
