"""A few places for heavy work, given out in the order in which it first asked for one."""

from threading import Condition
from time import monotonic, time_ns

PLACES = 3
LAPSE_SECONDS = 2.5
"""A ticket that is not shown for so long holds nobody up. It keeps its rank if it comes back."""


class Places:
    """A ticket is the time of its issue, so it is good in any process and after a restart."""

    def __init__(self, count: int = PLACES) -> None:
        self._free = count
        self._last_shown: dict[int, float] = {}
        self._last_issued = 0
        self._change = Condition()

    def new_ticket(self) -> int:
        with self._change:
            # Windows' clock may stand still for several requests.
            self._last_issued = max(time_ns(), self._last_issued + 1)
            return self._last_issued

    def is_due(self, ticket: int) -> bool:
        """Keep a ticket in the line, and say whether it has a place or gets the next one."""
        with self._change:
            return self._ahead_of(ticket) <= self._free

    def take(self, ticket: int, stays_if_next: bool = False) -> bool:
        """Take a place, or else keep the ticket in the line.

        Only the next in line may wait here, so waiting takes one thread at most. Without that, a
        large upload could find the places taken again each time that it arrives.
        """
        with self._change:
            while (ahead := self._ahead_of(ticket)) >= self._free:
                if ahead > self._free or not stays_if_next:
                    return False
                self._change.wait(LAPSE_SECONDS / 10)
            del self._last_shown[ticket]
            self._free -= 1
            return True

    def give_back(self) -> None:
        with self._change:
            self._free += 1
            self._change.notify_all()

    def _ahead_of(self, ticket: int) -> int:
        now = monotonic()
        present = {each: at for each, at in self._last_shown.items() if now - at < LAPSE_SECONDS}
        self._last_shown = present | {ticket: now}
        return sum(each < ticket for each in present)
