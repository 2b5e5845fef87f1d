"""What every part is made of, as far as its stiffness and mass go."""

from dataclasses import KW_ONLY

from .frozen import frozen


@frozen
class Material:
    """Linear elastic and isotropic. The defaults are steel's."""

    name: str = "steel"
    _: KW_ONLY
    youngs_modulus: float = 206000.0
    """MPa."""
    poisson_ratio: float = 0.3
    density: float = 7830.0
    """kg/m³."""

    @property
    def mass_density(self) -> float:
        """tonne/mm³, which goes with mm, N and s."""
        return self.density * 1e-12
