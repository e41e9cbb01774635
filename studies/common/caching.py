"""Results that are computed at most once, and only when they are asked for.

The project caches in two ways. `cache_per_object` keeps a result with the object that it describes,
and functools' caches keep a pure function's results for plain values.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])
T = TypeVar("T")

CACHE_SLOT = "_cached_results"
"""A class whose instances are copied declares this slot, so that each copy starts empty."""
_PLAIN = (float, int, str, type(None))


def cache_per_object(compute: Function) -> Function:
    """Keep a function's results on its first argument, which must not change afterwards.

    Further arguments are told apart by `identity`. There is no lock, because that of Python 3.11's
    cached_property would make all users queue.
    """

    @wraps(compute)
    def cached(subject: object, *arguments: object) -> Any:
        try:
            results = object.__getattribute__(subject, CACHE_SLOT)
        except AttributeError:
            object.__setattr__(subject, CACHE_SLOT, results := {})
        key = (compute, *map(identity, arguments)) if arguments else compute
        if key not in results:
            # The arguments are kept too, so that no other object can take over their ids.
            results[key] = compute(subject, *arguments), arguments
        return results[key][0]

    return cast(Function, cached)


def lazy(compute: Callable[[Any], T]) -> T:
    """A property that is cached per object."""
    return cast(T, property(cache_per_object(compute)))


def identity(value: object) -> object:
    """A key that is equal for equal plain values, and for the very same array or section."""
    return value if isinstance(value, _PLAIN) else ("object", id(value))
