"""A long job runs in slices, so that the server holds no state.

The server works for a moment and returns what it has. The browser keeps the parts and asks for
more (assets/jobs.js), and at last sends them all back to be gathered.
"""

from time import perf_counter
from typing import Any

from components.app.turns import take_place
from studies.common.job import Job, T

SLICE_SECONDS = 0.4


def next_slice(job: Job[Any], request: dict[str, Any]) -> dict[str, Any]:
    """The reply to a request for the steps from its `next` one on."""
    parts: list[Any] = []
    first, until = max(request.get("next", 0), 0), perf_counter() + SLICE_SECONDS
    while first + len(parts) < job.steps and (not parts or perf_counter() < until):
        parts.append(job.step(first + len(parts)))
    return reply_with(job, request, first, parts)


def is_first(request: dict[str, Any]) -> bool:
    return "next" not in request and "parts" not in request


def reply_with(
    job: Job[Any], request: dict[str, Any], first: int, parts: list[Any]
) -> dict[str, Any]:
    progress = {"first": first, "parts": parts, "steps": job.steps, "stoppable": job.stoppable}
    return {"key": request["key"], **progress}


def advance(job: Job[T], request: dict[str, Any]) -> tuple[T | None, dict[str, Any] | None]:
    """The job's result, or else a reply with one more slice of its parts."""
    if not is_first(request):
        take_place()
    if "parts" in request:
        return job.gather(request["parts"][: job.steps]), None
    reply = next_slice(job, request)
    if len(reply["parts"]) == job.steps:
        return job.gather(reply["parts"]), None
    return None, reply
