"""A factor of a rating that knows where it came from. Here alone a user's value replaces a formula's."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, Self

from tredgold.geometry.numerics import Two

Origin = Literal["given", "computed", "default"]


class Caution(str):
    """A warning about a formula. It lapses when the user's value replaces that formula."""


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Quantity(float):
    """A number that formulas use like any other. A plain float in a rating's result counts as computed."""

    origin: Origin = "computed"
    warnings: tuple[str, ...] = ()
    assumption: str = ""
    """What a value that favours the part takes for granted."""

    def __new__(
        cls, value: float, origin: Origin = "computed", warnings: tuple[str, ...] = (), assumption: str = ""
    ) -> Self:
        quantity = float.__new__(cls, value)
        if origin != "computed" or warnings or assumption:
            vars(quantity).update(origin=origin, warnings=warnings, assumption=assumption)
        return quantity

    def warning(self, *more: str) -> "Quantity":
        """The same with further warnings."""
        return Quantity(self, self.origin, (*self.warnings, *more), self.assumption)


def resolved(
    value: float, given: float | None, origin: Origin, warnings: Iterable[str] = (), assumption: str = ""
) -> Quantity:
    """The user's value if there is one, and otherwise `value`. Warnings that `value` carries are passed on."""
    warnings = (*warnings, *value.warnings) if isinstance(value, Quantity) else tuple(warnings)
    if given is None:
        return Quantity(value, origin, warnings, assumption)
    return Quantity(given, "given", tuple(text for text in warnings if not isinstance(text, Caution)))


def computed(value: float, given: float | None = None, warnings: Iterable[str] = ()) -> Quantity:
    return resolved(value, given, "computed", warnings)


def default(value: float, given: float | None) -> Quantity:
    return resolved(value, given, "default")


def assumed(value: float, given: float | None, meaning: str) -> Quantity:
    """A default that is the favourable case."""
    return resolved(value, given, "default", assumption=f"{value:g}: {meaning}")


def outside_range(name: str, values: Iterable[float], limits: Two[float], method: str) -> list[str]:
    """A warning if any of the values lies outside the range that is stated for a method."""
    low, high = limits
    outside = [value for value in values if not low - 1e-9 <= value <= high + 1e-9]
    return [f"{name}, {value:.4g}, is outside the range of {method}, {low:g} to {high:g}" for value in outside[:1]]
