"""Draws the open page, and only that one.

A long job runs in slices. The server works for a moment and returns what it has; the browser keeps
the parts and asks for more (assets/jobs.js). A newer edit takes over between two slices, and the
server holds no state.
"""

import hashlib
import json
from time import perf_counter
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, no_update

from components.blocks import Panel, Text
from components.pages import PAGES
from components.rendering import render_panels
from components.session import View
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
    request = request if request and request["key"] == key else {"next": 0}
    try:
        work = PAGES[view.link.page].work(view)
        parts = request.get("parts")
        if parts is None:
            first, parts, deadline = request["next"], [], perf_counter() + _SLICE_SECONDS
            while first + len(parts) < work.steps and (not parts or perf_counter() < deadline):
                parts.append(work.step(first + len(parts)))
            if len(parts) < work.steps:
                reply = {"key": key, "first": first, "parts": parts, "steps": work.steps}
                return no_update, reply | {"stoppable": work.stoppable}
        panels = work.panels(parts)
    except StudyError as error:
        panels = [Panel("", [Text(str(error), "bad")], width=12)]
    return render_panels(panels, view.link.page), None
