"""A limit on the processor time of one request, so that no study can hold a shared server."""

from collections.abc import Callable
from contextvars import ContextVar
from time import thread_time

from studies.common.errors import StudyError

_ALLOWANCE: ContextVar[tuple[float, float] | None] = ContextVar("allowance", default=None)
_WHEN_LONG: ContextVar[tuple[float, Callable[[], None]] | None] = ContextVar("long", default=None)


def allow(seconds: float | None) -> None:
    """From now on, in this thread. Waiting for other threads does not count."""
    _ALLOWANCE.set(None if seconds is None else (seconds, thread_time() + seconds))


def when_long(seconds: float, call: Callable[[], None]) -> None:
    """Have this thread make a call at each check, once it has worked for so long."""
    _WHEN_LONG.set((thread_time() + seconds, call))


def check_deadline() -> None:
    """Called between the pieces of any work whose size the user sets."""
    if (watch := _WHEN_LONG.get()) and thread_time() > watch[0]:
        watch[1]()
    allowance = _ALLOWANCE.get()
    if allowance is not None and thread_time() > allowance[1]:
        raise StudyError(
            f"This needs more than the {allowance[0]:g} s that the dashboard gives one step. Use "
            "a smaller study or file, or the command line, which has no such limit."
        )
