"""The safety factors of a meshing, by its standard and with the stresses of an FE model."""

import math
from collections.abc import Iterator, Mapping

from tredgold.validation.analytic.rating.result import Limit, Nominal
from tredgold.validation.verdict import Safety


def gear_safeties(nominal: Nominal, root_stress: Mapping[str, float] = {}, pressure: float = 0.0) -> Iterator[Safety]:
    """The FE stresses, if any, take the place of the nominal ones with K_β and K_α; K_A, K_γ and K_v stay."""
    for name, limit in nominal.root_limits.items():
        yield _safety(f"{name} root", limit, root_stress.get(name, 0.0) * nominal.K_outer)
    for name, limit in nominal.flank_limits.items():
        yield _safety(f"{name} flank", limit, pressure * math.sqrt(nominal.K_outer))


def _safety(name: str, limit: Limit, stress: float) -> Safety:
    return Safety(name, limit.required, limit.safety, limit.stress / stress if limit.stress and stress else None)
