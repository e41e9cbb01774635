"""Draws the cards and the open page, and no other.

A long job runs in slices (job_slices.py), and a newer edit takes over between two of them. The
controller numbers its requests to draw, and that number is a job's key.
"""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, no_update, set_props

from components.app.headline_cards import cards
from components.app.job_slices import advance, is_first, reply_with
from components.pages import PAGES
from components.pages.ghosts import with_ghosts
from components.state.session import View
from components.ui.blocks import remark
from components.ui.render_blocks import render_panels
from studies.common.errors import StudyError
from studies.units.dimensions import messages_in


def register(app: Dash) -> None:
    app.callback(
        Output("cards", "children"),
        Output("page", "children"),
        Output("drawn", "data"),
        Output("job-reply", "data"),
        Input("to-draw", "data"),
        Input("job-request", "data"),
        State("shown", "data"),
        prevent_initial_call=True,
    )(_draw)
    app.clientside_callback(
        ClientsideFunction("crankwise", "continueJob"), Input("job-reply", "data")
    )


def draw_if_quick(view: View) -> bool:
    """Draw a quick page within the controller's own answer, which saves the browser a round."""
    page = PAGES[view.link.page]
    try:
        if not page.is_quick(view):
            return False
        with messages_in(view.units):
            panels = with_ghosts(page, view).finish()
    except StudyError:
        return False
    with messages_in(view.units):
        set_props("cards", {"children": cards(view), "className": ""})
    set_props("page", {"children": render_panels(panels, page.name, view.presented)})
    return True


def mark_cards_outdated() -> None:
    """Until the job's first answer, so that an earlier design's verdict does not pass for this."""
    set_props("cards", {"className": "outdated"})


def _draw(key: int, request: dict[str, Any] | None, stored: dict[str, Any]) -> tuple[Any, ...]:
    view = View.from_store(stored)
    with messages_in(view.units):
        return _draw_view(key, request, view)


def _draw_view(key: int, request: dict[str, Any] | None, view: View) -> tuple[Any, ...]:
    request = request if request and request["key"] == key else {"key": key}
    headlines: Any = no_update
    if is_first(request):
        headlines = cards(view)
        set_props("cards", {"className": ""})
    try:
        job = with_ghosts(PAGES[view.link.page], view)
        if is_first(request) and job.stoppable and job.steps:
            # A search's step may take many seconds, so the verdict and Stop go out before it.
            return headlines, no_update, no_update, reply_with(job, request, 0, [])
        panels, reply = advance(job, request)
    except StudyError as error:
        panels, reply = remark(str(error), "bad"), None
    if panels is None:
        return headlines, no_update, no_update, reply
    return headlines, render_panels(panels, view.link.page, view.presented), key, None
