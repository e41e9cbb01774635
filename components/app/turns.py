"""Heavy requests take turns, so that the server's memory has a ceiling.

A request is heavy if it is large, if its work says so (`take_place`), or once it has worked for
longer than a light one does. If it then finds no place, it is dropped and answered with a ticket.
The browser shows that at `turn` until it is due, and sends the request again (assets/turns.js).
"""

from collections.abc import Iterable
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

from flask import Flask, Request, Response, request

from components.app.places import Places
from studies.common import size_limits
from studies.common.time_limit import when_long

TICKET = "Crankwise-Ticket"
LIGHT_SECONDS = 0.5
"""Of processor time. A job's first slice usually fits in it."""
LIGHT_BYTES = 1_000_000


class _NoPlace(BaseException):
    """Not an Exception, since no handler on its way may take it for a failure of the work."""


@dataclass
class _Turn:
    places: Places
    ticket: int | None
    has_place: bool = False

    def take_place(self) -> None:
        if self.has_place:
            return
        # Work that has begun holds memory, and has not told its user that it waits.
        was_called = self.ticket is not None
        self.ticket = self.ticket or self.places.new_ticket()
        self.has_place = self.places.take(self.ticket, stays_if_next=was_called)
        if not self.has_place:
            raise _NoPlace


_TURN: ContextVar[_Turn | None] = ContextVar("turn", default=None)


def take_place() -> None:
    """Called before work that is known to be heavy. Outside a request it does nothing."""
    if turn := _TURN.get():
        turn.take_place()


def take_turns(server: Flask) -> None:
    places = server.extensions["places"] = Places()
    inner = server.wsgi_app

    @server.get(f"{server.config['BASE_PATH']}turn")
    def turn_of_ticket() -> Response:
        ticket = _ticket_in(request)
        if ticket is None or places.is_due(ticket):
            return Response(status=204)
        return _told_to_wait(ticket)

    def gate(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        asked = Request(environ, populate_request=False, shallow=True)
        size = asked.content_length
        # Flask refuses what is too large without reading it.
        if asked.method != "POST" or (size or 0) > size_limits.REQUEST_BYTES:
            return inner(environ, start_response)
        turn = _Turn(places, _ticket_in(asked))
        _TURN.set(turn)
        when_long(LIGHT_SECONDS, take_place)
        try:
            if turn.ticket or size is None or size > LIGHT_BYTES:
                _take_place_before_reading(turn, environ)
            return inner(environ, start_response)
        except _NoPlace:
            return _told_to_wait(turn.ticket)(environ, start_response)
        finally:
            _TURN.set(None)
            if turn.has_place:
                places.give_back()

    server.wsgi_app = gate  # type: ignore[method-assign]


def _take_place_before_reading(turn: _Turn, environ: dict[str, Any]) -> None:
    try:
        turn.take_place()
    except _NoPlace:
        # A browser that is cut off while it sends does not see the answer.
        body = Request(environ, populate_request=False).stream
        while body.read(LIGHT_BYTES):
            pass
        raise


def _ticket_in(asked: Request) -> int | None:
    return asked.headers.get(TICKET, type=int) or None


def _told_to_wait(ticket: int | None) -> Response:
    """Not an error's status, which browsers would log and proxies may act on."""
    headers = {TICKET: str(ticket), "Cache-Control": "no-store"}
    return Response("The server is busy. Ask again with this ticket.", 202, headers, "text/plain")
