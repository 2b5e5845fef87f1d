"""The element sizes of a toothed part, in mm."""

from dataclasses import dataclass

USUAL_SIZE = 0.375
"""In modules: a gear's coarse size by default."""


@dataclass(frozen=True)
class Sizes:
    coarse: float
    contact: float
    root: float
