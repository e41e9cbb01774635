"""Draws the open page, and only that one, or writes the report.

A long job runs in slices. The server works for a moment and returns what it has; the browser keeps
the parts and asks for more (assets/jobs.js). A newer edit takes over between two slices, and the
server holds no state.
"""

import hashlib
import json
from time import perf_counter
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, ctx, no_update, set_props

from components.blocks import remark
from components.downloads import file_name, send_file
from components.pages import PAGES
from components.pages.page import Job, T
from components.rendering import render_panels
from components.report import report_job
from components.session import Notice, View
from components.widgets import notice_bar
from studies.errors import StudyError

_SLICE_SECONDS = 0.4


def register(app: Dash) -> None:
    app.callback(
        Output("page", "children"),
        Output("job-reply", "data"),
        Input("shown", "data"),
        Input("job-request", "data"),
        prevent_initial_call=True,
    )(_draw)
    app.clientside_callback(
        ClientsideFunction("crankwise", "continueJob"), Input("job-reply", "data")
    )


def _draw(stored: dict[str, Any], request: dict[str, Any] | None) -> tuple[Any, Any]:
    view = View.from_store(stored)
    key = hashlib.sha256(json.dumps(stored).encode()).hexdigest()
    # A request without a key starts a report. Any other is for the study that its key names.
    asked = "job-request.data" in ctx.triggered_prop_ids
    request = request if request and asked and request.get("key", key) == key else {}
    if request.get("report"):
        return no_update, _write_report(view, request | {"key": key})
    try:
        panels, reply = _advance(PAGES[view.link.page].work(view), request | {"key": key})
    except StudyError as error:
        panels, reply = remark(str(error), "bad"), None
    return no_update if panels is None else render_panels(panels, view.link.page), reply


def _write_report(view: View, request: dict[str, Any]) -> dict[str, Any]:
    try:
        page, reply = _advance(report_job(view, request["report"], []), request)
        if page is not None:
            send_file(file_name(view.study.title, "html"), page.encode())
    except StudyError as error:
        reply = None
        set_props("notice", {"children": notice_bar(Notice(f"No report: {error}", "error"))})
    # Then the page is drawn again, since the report may have cut its own job short.
    return reply or {"key": request["key"], "first": 0, "parts": [], "steps": 1}


def _advance(job: Job[T], request: dict[str, Any]) -> tuple[T | None, dict[str, Any] | None]:
    """The job's result, or else a reply with one more slice of its parts."""
    if "parts" in request:
        return job.gather(request["parts"][: job.steps]), None
    parts: list[Any] = []
    first, until = max(request.get("next", 0), 0), perf_counter() + _SLICE_SECONDS
    while first + len(parts) < job.steps and (not parts or perf_counter() < until):
        parts.append(job.step(first + len(parts)))
    report = request.get("report")
    # A report's last step is long too, so the browser hears of it first and shows its progress.
    if len(parts) == job.steps and not report:
        return job.gather(parts), None
    progress = {"first": first, "parts": parts, "steps": job.steps, "stoppable": job.stoppable}
    return None, {"key": request["key"], "report": report, **progress}
