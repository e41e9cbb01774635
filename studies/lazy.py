"""Properties that are computed at most once, and only when they are asked for."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class lazy(Generic[T]):  # noqa: N801
    """Like functools.cached_property, whose lock in Python 3.11 would make all users queue."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value = instance.__dict__[self._compute.__name__] = self._compute(instance)
        return value


def identity(value: object) -> object:
    """A key that is equal for equal plain values, and for the very same array or section."""
    return value if isinstance(value, float | int | str | None) else ("object", id(value))
