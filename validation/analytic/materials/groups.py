"""The material groups of ISO 6336-5, and the rules that ISO 6336-1 to -3 attach to each.

Stress numbers are those of quality MQ in ISO 6336-5:2016, Table 1, and moduli those of ISO 6336-2:2019, Table 4.
Densities and yield strengths are typical values.
"""

from typing import Literal

from tredgold.geometry.frozen import frozen, replace
from tredgold.geometry.numerics import clamp

Treatment = Literal[
    "case-hardened",
    "induction-hardened",
    "nitrided",
    "nitrocarburized",
    "through-hardened",
    "normalized",
    "cast steel",
    "through-hardened cast steel",
    "through-hardened cast alloy steel",
    "ductile iron",
    "ferritic ductile iron",
    "malleable iron",
    "grey iron",
]
_HB_PER_HV = 0.95


@frozen
class Line:
    """offset + slope · x."""

    offset: float
    slope: float = 0.0

    def __call__(self, x: float) -> float:
        return self.offset + self.slope * x


@frozen
class LifeCurve:
    """It falls from `static` at `static_until` cycles to 1 at the knee."""

    static: float
    static_until: float
    knee: float


@frozen
class RoughnessRule:
    """Y_RrelT = a − b (Rz + 1)^exponent, and `polished` below 1 µm."""

    polished: float
    a: float
    b: float
    exponent: float


@frozen
class SizeRule:
    """A size factor against the module, between `least` and 1."""

    line: Line = Line(1.0)
    least: float = 1.0

    def __call__(self, module: float) -> float:
        return clamp(self.line(module), self.least, 1.0)


@frozen
class Yielding:
    """Static Y_δrelT = (1 + k (Y_S − 1)) / (1 + k), with k = factor · (strength / yield strength)^¼."""

    factor: float
    strength: float


@frozen
class Rules:
    running_in: Literal["hardened", "soft", "iron"]
    flank_life: LifeCurve
    root_life: LifeCurve
    slip_layer: float | None
    """ρ′ in mm; None if it follows from the yield strength."""
    static_notch: Line | Yielding
    """Static Y_δrelT against Y_S."""
    root_roughness: RoughnessRule
    root_size: SizeRule
    flank_size: SizeRule = SizeRule()
    """DIN 3990's Z_X."""


_TEMPERED = Rules(
    running_in="soft",
    flank_life=LifeCurve(1.6, 1e5, 5e7),
    root_life=LifeCurve(2.5, 1e4, 3e6),
    slip_layer=None,
    static_notch=Yielding(0.82, 300),
    root_roughness=RoughnessRule(1.12, 1.674, 0.529, 0.1),
    root_size=SizeRule(Line(1.03, -0.006), 0.85),
)
_STRUCTURAL = replace(
    _TEMPERED, static_notch=Yielding(0.93, 200), root_roughness=RoughnessRule(1.07, 5.306, 4.203, 0.01)
)
_MALLEABLE = replace(_TEMPERED, static_notch=Line(0.85, 0.075))
_HARDENED = replace(
    _TEMPERED,
    running_in="hardened",
    root_life=LifeCurve(2.5, 1e3, 3e6),
    slip_layer=0.003,
    static_notch=Line(0.12, 0.44),
    root_size=SizeRule(Line(1.05, -0.01), 0.8),
    flank_size=SizeRule(Line(1.05, -0.005), 0.9),
)
_NITRIDED = replace(
    _HARDENED,
    flank_life=LifeCurve(1.3, 1e5, 2e6),
    root_life=LifeCurve(1.6, 1e3, 3e6),
    slip_layer=0.1005,
    static_notch=Line(0.6, 0.2),
    root_roughness=RoughnessRule(1.025, 4.299, 3.259, 0.005),
    flank_size=SizeRule(Line(1.08, -0.011), 0.75),
)
_NITROCARBURIZED = replace(_NITRIDED, flank_life=LifeCurve(1.1, 1e5, 2e6), root_life=LifeCurve(1.1, 1e3, 3e6))
_FERRITIC = replace(
    _NITRIDED,
    running_in="iron",
    slip_layer=0.3095,
    static_notch=Line(1.0),
    root_size=SizeRule(Line(1.075, -0.015), 0.7),
    flank_size=SizeRule(),
)


@frozen
class StressNumbers:
    """σ_Hlim and σ_Flim in MPa against the hardness in HB, within its range."""

    flank: Line
    root: Line
    softest: float
    hardest: float


def _by_vickers(flank: Line, root: Line, softest: float, hardest: float) -> StressNumbers:
    flank, root = (replace(line, slope=line.slope / _HB_PER_HV) for line in (flank, root))
    return StressNumbers(flank, root, softest * _HB_PER_HV, hardest * _HB_PER_HV)


CARBON_STEEL = _by_vickers(Line(360, 0.925), Line(163, 0.240), 135, 210)
ALLOY_STEEL = _by_vickers(Line(373, 1.313), Line(187, 0.425), 200, 360)
_DUCTILE_IRON = StressNumbers(Line(211, 1.434), Line(119, 0.350), 175, 300)


@frozen
class Group:
    rules: Rules
    stress_numbers: StressNumbers | None = None
    """None if they depend on more than the hardness."""
    youngs_modulus: float = 206000.0
    density: float = 7830.0
    usual_yield: float = 600.0
    work_hardening: Literal["steel", "ductile iron"] | None = None
    """Cast steel gets none, as in example 5 of ISO/TR 6336-30."""


GROUPS: dict[Treatment, Group] = {
    "case-hardened": Group(_HARDENED),
    "induction-hardened": Group(_HARDENED),
    "nitrided": Group(_NITRIDED),
    "nitrocarburized": Group(_NITROCARBURIZED),
    "through-hardened": Group(_TEMPERED, work_hardening="steel"),
    "normalized": Group(
        _STRUCTURAL, StressNumbers(Line(190, 1.0), Line(69, 0.455), 110, 210), usual_yield=300, work_hardening="steel"
    ),
    "cast steel": Group(
        _STRUCTURAL, StressNumbers(Line(131, 0.986), Line(62, 0.313), 140, 210), 202000, usual_yield=300
    ),
    "through-hardened cast steel": Group(
        _TEMPERED, _by_vickers(Line(300, 0.831), Line(117, 0.224), 130, 215), 202000, usual_yield=400
    ),
    "through-hardened cast alloy steel": Group(
        _TEMPERED, _by_vickers(Line(298, 1.276), Line(161, 0.364), 200, 360), 202000
    ),
    "ductile iron": Group(_TEMPERED, _DUCTILE_IRON, 173000, 7200, 500, "ductile iron"),
    "ferritic ductile iron": Group(_FERRITIC, _DUCTILE_IRON, 173000, 7100, work_hardening="ductile iron"),
    "malleable iron": Group(_MALLEABLE, StressNumbers(Line(143, 1.371), Line(77, 0.345), 135, 250), 173000, 7300, 500),
    # Its modulus runs from 118000 to 126000 MPa, and the stiffer end gives the higher pressure.
    "grey iron": Group(_FERRITIC, StressNumbers(Line(132, 1.033), Line(8, 0.256), 150, 240), 126000, 7200),
}
