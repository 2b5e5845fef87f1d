"""Frozen dataclasses for the modules that a rating imports.

`dataclass(frozen=True)` compiles six methods for each class, which for a rating's hundred classes takes longer than
all the rest of it, and it makes each instance slow to fill. These compile `__init__` alone and share the other
methods. That nothing assigns to their fields is checked by mypy, and not while the program runs.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cache
from operator import attrgetter
from typing import TYPE_CHECKING, Any, TypeVar, dataclass_transform, overload

__all__ = ["cached_property", "frozen", "replace"]
T = TypeVar("T")


@cache
def _values_of(kind: Any) -> Callable[[Any], object]:
    return attrgetter("__class__", *(each.name for each in fields(kind) if each.compare))


def _equal(self: Any, other: Any) -> Any:
    if type(other) is not type(self):
        return NotImplemented
    values = _values_of(self.__class__)
    return values(self) == values(other)


def _hash(self: Any) -> int:
    return hash(_values_of(self.__class__)(self))


def _repr(self: Any) -> str:
    listed = ", ".join(f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({listed})"


@overload
def frozen(kind: type[T], /) -> type[T]: ...
@overload
def frozen(*, init: bool = True, eq: bool = True, kw_only: bool = False) -> Callable[[type[T]], type[T]]: ...
@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(kind: Any = None, /, *, init: bool = True, eq: bool = True, kw_only: bool = False) -> Any:
    """As `dataclass(frozen=True)` with the same options."""

    def make(kind: Any) -> Any:
        # Otherwise `dataclass` writes one from the signature.
        kind.__doc__ = kind.__doc__ or kind.__name__
        kind.__repr__ = _repr
        if eq:
            kind.__eq__, kind.__hash__ = _equal, _hash
        return dataclass(kind, init=init, repr=False, eq=False, kw_only=kw_only)

    return make if kind is None else make(kind)


if TYPE_CHECKING:
    from dataclasses import replace
    from functools import cached_property
else:

    @cache
    def _names(kind: Any) -> tuple[str, ...]:
        return tuple(each.name for each in fields(kind) if each.init)

    def replace(instance: Any, /, **changes: Any) -> Any:
        """As that of `dataclasses`, which looks every field over anew."""
        kind = type(instance)
        return kind(**{name: getattr(instance, name) for name in _names(kind)} | changes)

    class cached_property:
        """As that of Python 3.12, which no longer takes a lock."""

        def __init__(self, compute: Callable[[Any], Any]) -> None:
            self._compute, self.__doc__ = compute, compute.__doc__

        def __get__(self, instance: Any, _: object = None) -> Any:
            if instance is None:
                return self
            value = self._compute(instance)
            object.__setattr__(instance, self._compute.__name__, value)
            return value
