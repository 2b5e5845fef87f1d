"""The element sizes of a toothed part, in mm."""

from tredgold.geometry.frozen import frozen

USUAL_SIZE = 0.375
"""In modules: a gear's coarse size by default."""


@frozen
class Sizes:
    coarse: float
    contact: float
    root: float
