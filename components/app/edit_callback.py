"""The one callback that owns the URL, the forms and the session.

It compares each of them with the session instead of asking what fired. Dash drops a request in
flight when a newer one starts, and in this way the newer one also does the dropped one's work.
"""

from contextlib import suppress
from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, no_update, set_props
from dash.exceptions import PreventUpdate

from components.app import global_commands, layout, slider_bar
from components.app.downloads import send_file
from components.app.draw_callback import draw_if_quick, mark_cards_outdated
from components.app.field_edits import enter
from components.app.lead_in import lead_in
from components.app.machine_picture import picture
from components.app.navigation import outline, tabs
from components.app.sidebar import refresh_notes, sidebar
from components.app.table_editors import editor
from components.pages import PAGES, driveline
from components.pages.driveline import grid
from components.state.session import Banner, Session
from components.ui.forms import Form, reading_under
from components.ui.widgets import banner_bar
from studies.common.errors import InputError, StudyError
from studies.document.paths import declaration_at, label_at, with_value
from studies.document.presets import DEFAULT, preset
from studies.document.share_link import Link, read_link
from studies.schema.field_types import Choice, Name, Names, Reference
from studies.units.dimensions import messages_in

_REGIONS = ("header", "sidebar", "tabs", "page-form", "editor", "lead-in")
_MOST_COMMANDS = 11
"""As many as assets/commands.js sends at once."""


def register(app: Dash) -> None:
    app.callback(
        output={
            "session": Output("session", "data"),
            "shown": Output("shown", "data"),
            "sliders": (Output("slider-stops", "data"), Output("slider-request", "data")),
            "to_draw": Output("to-draw", "data"),
            "url": Output("url", "hash"),
            "regions": [Output(region, "children") for region in _REGIONS],
            "notice": Output("notice", "children"),
            "problem": Output("problem", "children"),
        },
        inputs={
            "url": Input("url", "hash"),
            "commands": Input("commands", "data"),
            "fields": Input({"field": ALL}, "value"),
            "switches": Input({"switch": ALL}, "checked"),
        },
        state={
            "errors": State({"field": ALL}, "error"),
            "stored": State("session", "data"),
            "drawn": State("drawn", "data"),
        },
    )(_respond)


def _respond(url: str | None, commands: Any, stored: Any, drawn: Any, **_: Any) -> dict[str, Any]:
    session = Session(**stored) if stored else Session({}, {})
    before, url = session.link, url or ""
    pending = [c[1:] for c in commands or () if c[0] > session.commands_done]
    session.commands_done = max([session.commands_done, *(c[0] for c in commands or ())])
    navigated = not stored or url != session.url
    if navigated:
        _follow_url(session, url)
        before, edits = session.link, {}
    else:
        edits = _edits(session)
    if not (navigated or edits or pending):
        raise PreventUpdate
    _apply_edits(session, edits)
    problems = global_commands.check(session)
    for name, *arguments in pending[-_MOST_COMMANDS:]:
        global_commands.perform(session, name, arguments)
        problems = global_commands.check(session)
    changed = session.link != before
    if changed or "share" in session.dialogs:
        _write_url(session)
    form = Form(session, problems)
    redraw = navigated or bool(pending) or _reshapes(Form(Session(**stored)), form, edits)
    if not redraw:
        _mark_fields(form, edits)
        refresh_notes(form.view)
        if session.page == driveline.PAGE.name:
            grid.refresh(form)
    session.noted = list(session.readings)
    stale = changed or navigated
    # While an earlier drawing is under way, only a new request to the host can call it off.
    at_rest = drawn == session.draws
    to_draw = stale and not (at_rest and draw_if_quick(form.view))
    session.draws += to_draw
    if to_draw and (navigated or session.last_valid != before.document):
        mark_cards_outdated()
    _hand_over(session)
    return {
        "session": session.stored(),
        "shown": form.view.stored() if stale else no_update,
        "sliders": slider_bar.stops(form.view, stale, session.commands_done),
        "to_draw": session.draws if to_draw else no_update,
        "url": session.url if session.url != url else no_update,
        "regions": _regions(form) if redraw else [no_update] * len(_REGIONS),
        "notice": session.notice and banner_bar(session.notice),
        "problem": _banner(session, problems[0]) if problems else None,
    }


def _banner(session: Session, problem: InputError) -> str:
    named = InputError(problem.message, label_at(session.draft, problem.path))
    return f"{named} The plots show the last valid study."


def _follow_url(session: Session, url: str) -> None:
    session.url = url
    try:
        link = read_link(url) if url.strip("#") else Link(preset(DEFAULT))
        global_commands.open_link(session, link)
    except StudyError as error:
        showing = (
            "Your study is unchanged." if session.last_valid else "This is the default machine."
        )
        if not session.last_valid:
            global_commands.open_link(session, Link(preset(DEFAULT)))
        session.notice = Banner(f"{error} {showing}", "error")


def _edits(session: Session) -> dict[str, Any]:
    """The controls that no longer hold what the draft put in them."""
    form, edits = Form(session), {}
    for control in (*ctx.args_grouping["fields"], *ctx.args_grouping["switches"]):
        (path,) = control["id"].values()
        value = control.get("value")
        with suppress(StudyError):  # a control of a row that has just been removed
            if ("" if value is None else value) != form.shown(path):
                edits[path] = value
    return edits


def _apply_edits(session: Session, edits: dict[str, Any]) -> None:
    for path, value in edits.items():
        with suppress(StudyError):  # a field of the kind that an earlier edit replaced
            if isinstance(value, bool | list):
                session.draft = with_value(session.draft, path, None if value == [] else value)
            else:
                enter(session, path, value or "")


def _reshapes(before: Form, after: Form, edits: dict[str, Any]) -> bool:
    """Whether edits change any other control. If not, the forms are left alone, to save time."""
    try:
        if before.doubts != after.doubts or outline(before) != outline(after):
            return True
        if any(
            isinstance(declaration_at(after.draft, path), Choice | Reference | Name | Names)
            for path in edits
        ):
            return True
        paths = (control["id"]["field"] for control in ctx.args_grouping["fields"])
        return any(before.looks(path) != after.looks(path) for path in paths if path not in edits)
    except StudyError:
        return True


def _mark_fields(form: Form, edits: dict[str, Any]) -> None:
    readings = form.session.readings
    for path in form.session.noted:
        if path not in readings:
            set_props({"field": path}, {"description": None})
    for path, text in edits.items():
        # A field that went on holding "-10%" would take it off again with each request.
        if isinstance(text, str) and (form.shown(path) != text or path in readings):
            shown = {"value": form.shown(path)} if form.shown(path) != text else {}
            set_props({"field": path}, shown | reading_under(readings.get(path)))
    for control in ctx.args_grouping["errors"]:
        message = form.error(control["id"]["field"])
        if message != (control.get("value") or None):
            set_props(control["id"], {"error": message})


def _write_url(session: Session) -> None:
    try:
        session.url = session.link.fragment
    except StudyError as error:
        session.notice, session.dialogs = Banner(str(error), "error"), {}


def _hand_over(session: Session) -> None:
    for dialog, opened in session.dialogs.items():
        set_props(dialog, {"opened": opened})
    if session.download:
        send_file(*session.download)


def _regions(form: Form) -> list[Any]:
    page = form.session.page
    with messages_in(form.units):
        return [
            layout.header(form),
            [picture(form.view), sidebar(form)],
            tabs(form),
            PAGES[page].form(form),
            editor(form),
            lead_in(form),
        ]
