"""What holds for every request, whatever a browser sends."""

from collections.abc import Sequence

from flask import Flask, Response, request

from components.app.turns import take_turns
from studies.common import size_limits
from studies.common.errors import StudyError
from studies.common.time_limit import allow


def guard(server: Flask, script_hashes: Sequence[str]) -> None:
    policy = (
        f"default-src 'self'; script-src 'self' {' '.join(script_hashes)}; "
        "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
        "base-uri 'self'; form-action 'none'; frame-ancestors 'self'"
    )
    server.config["MAX_CONTENT_LENGTH"] = size_limits.REQUEST_BYTES
    take_turns(server)

    @server.before_request
    def bound_the_work() -> None:
        allow(size_limits.REQUEST_SECONDS)
        # Parsed, "[[],[],…]" takes thirty times its length in memory.
        body = request.get_data()
        if sum(map(body.count, (b",", b"[", b"{"))) > size_limits.REQUEST_VALUES:
            raise StudyError(f"The request holds over {size_limits.REQUEST_VALUES} values.")

    @server.teardown_request
    def lift_the_bound(error: BaseException | None) -> None:
        allow(None)

    @server.errorhandler(StudyError)
    def refuse(error: StudyError) -> Response:
        """assets/connection.js shows this text."""
        return Response(str(error), 400, mimetype="text/plain")

    @server.after_request
    def keep_to_this_origin(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = policy
        response.headers["X-Content-Type-Options"] = "nosniff"
        return response
