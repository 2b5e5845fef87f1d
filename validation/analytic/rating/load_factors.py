"""The K factors of cylindrical gears, each of which needs those before it."""

import math

from tredgold.geometry.frozen import frozen
from tredgold.geometry.gears.per_gear import PerGear
from tredgold.validation.analytic.quantity import Quantity, computed

from . import dynamic_factor, transverse_factor
from .dynamic_factor import DynamicFactor
from .face_factor import FaceFactors, face_factors
from .misalignment import Offset, axis_tilt, helix_tolerance, initial_misalignment
from .rated import RatedMeshing
from .stiffness import Stiffness
from .tolerances import Accuracy, Deviations, deviations
from .transverse_factor import OnePair, TransverseFactors


@frozen
class LoadFactors:
    K_A: Quantity
    K_gamma: Quantity
    stiffness: Stiffness
    deviations: PerGear[Deviations]
    dynamic: DynamicFactor
    face: FaceFactors
    transverse: TransverseFactors

    @property
    def on_flank(self) -> float:
        """K_A K_γ K_v K_Hβ K_Hα."""
        return self.K_A * self.K_gamma * self.dynamic.K_v * self.face.K_Hbeta * self.transverse.K_Halpha

    @property
    def on_root(self) -> float:
        """K_A K_γ K_v K_Fβ K_Fα."""
        return self.K_A * self.K_gamma * self.dynamic.K_v * self.face.K_Fbeta * self.transverse.K_Falpha


def load_factors(
    rated: RatedMeshing, stiffness: Stiffness, accuracy: Accuracy, limits: OnePair, largest_K_v: float = math.inf
) -> LoadFactors:
    """K_v and K_α by method B, and K_β by method C with f_ma = √(f_Hβ1² + f_Hβ2²) (1, 7.5.4)."""
    errors = rated.each(lambda gear: deviations(gear, accuracy))
    dynamic = dynamic_factor.method_b(rated, stiffness, errors, largest_K_v)
    w_m = rated.w * dynamic.K_v
    f_ma = computed(axis_tilt(rated) + math.hypot(*(gear.f_Hbeta for gear in errors.values())), rated.given.f_ma)
    f_Hbeta5 = computed(helix_tolerance(rated, accuracy, 5), rated.given.f_Hbeta5)
    misalignment = initial_misalignment(rated, w_m, errors, f_ma, Offset(f_Hbeta5, f_Hbeta5, f_Hbeta5))
    face = face_factors(rated, misalignment, stiffness.c_gamma_beta, w_m)
    transverse = transverse_factor.method_b(rated, stiffness, errors, w_m * face.K_Hbeta, limits)
    return LoadFactors(rated.K_A, rated.K_gamma, stiffness, errors, dynamic, face, transverse)
