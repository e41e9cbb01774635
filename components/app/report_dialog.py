"""The Report button's dialog, and the callback that writes the report.

The browser keeps the study as it was when the report was ordered, and sends it with each request
(assets/jobs.js). So edits go on beside the job, and neither stops the other.
"""

from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html, set_props
from dash.development.base_component import Component

from components.app.downloads import file_name, send_file
from components.app.report import Report
from components.app.report.pieces import advance
from components.app.report.topics import offered_sections
from components.app.sharing import address_to_send, current_sharing
from components.app.turns import take_place
from components.state.commands import command
from components.state.session import Banner, Session, View
from components.ui.widgets import banner_bar
from studies.common import size_limits
from studies.common.errors import StudyError
from studies.document.share_link import Link
from studies.units.dimensions import messages_in


def dialog() -> Component:
    progress = [
        html.Label(["Writing the report", html.Progress(id="report-progress", max="1")]),
        dmc.Button("Cancel", id="cancel-report", variant="default", size="compact-sm"),
    ]
    modal = dmc.Modal(
        html.Div(id="report-choices"),
        id="report-dialog",
        title="Report",
        size="xl",
        keepMounted=True,
        closeButtonProps={"aria-label": "Close"},
    )
    stores = [dcc.Store(id=name) for name in ("report-request", "report-reply")]
    return html.Div([*stores, modal, html.Div(progress, id="reporting", hidden=True)])


def register(app: Dash) -> None:
    app.callback(
        Output("report-choices", "children"),
        Input("report-dialog", "opened"),
        State("shown", "data"),
        prevent_initial_call=True,
    )(_choices)
    app.clientside_callback(
        ClientsideFunction("crankwise", "startReport"),
        Input("write-report", "n_clicks"),
        State("shown", "data"),
        State("report-author", "value"),
        State("report-sections", "value"),
        prevent_initial_call=True,
    )
    app.callback(
        Output("report-reply", "data"), Input("report-request", "data"), prevent_initial_call=True
    )(_write)
    app.clientside_callback(
        ClientsideFunction("crankwise", "continueReport"),
        Input("report-reply", "data"),
        prevent_initial_call=True,
    )


@command
def report(session: Session) -> None:
    session.dialogs = {"report-dialog": True, "share": False}
    if session.draft != session.last_valid:
        session.notice = Banner(
            "That is the last valid study, without the change that is in error."
        )


def _choices(opened: bool, stored: dict[str, Any]) -> list[Component]:
    if not opened:
        return []
    view = View.from_store(stored)
    sections = offered_sections(view)
    boxes = [dmc.Checkbox(label=section.title, value=section.name) for section in sections]
    limit: dict[str, Any] = {"inputProps": {"maxLength": size_limits.NAME_LENGTH}}
    return [
        dmc.Text(
            "One file that opens offline and prints on A4. Its first page has the machine, the "
            "finding from the notes, the verdict and what changed from the baseline."
            + (" Its link has this server's secret." if current_sharing() else ""),
            size="sm",
        ),
        dmc.TextInput(id="report-author", label="Author", value=view.study.author, **limit),
        dmc.CheckboxGroup(
            html.Div(boxes, className="sections"),
            id="report-sections",
            label="After the first page",
            value=[section.name for section in sections if section.is_usual],
            # The ticks are kept for as long as the same sections are on offer.
            persistence=" ".join(section.name for section in sections),
            persistence_type="memory",
        ),
        dmc.Button("Write the report", id="write-report"),
    ]


def _write(request: dict[str, Any]) -> dict[str, Any]:
    take_place()
    link = Link(**request["shown"])
    try:
        with messages_in(link.units):
            base = address_to_send(request["base"])
            ordered = Report(link, base, request["sections"], request["author"])
            if "solved" not in request:
                return advance(list(ordered.pieces.values()), request)
            page = ordered.html(request["solved"], [])
        send_file(file_name(ordered.view.study.title, "html"), page.encode())
        if failures := ordered.failures(request["solved"]):
            more = f" Its first page names {len(failures) - 1} more." * (len(failures) > 1)
            _say(Banner(f"The report is written, but {failures[0]}{more}"))
    except StudyError as error:
        _say(Banner(f"No report: {error}", "error"))
    return {"key": request["key"], "done": True}


def _say(notice: Banner) -> None:
    set_props("notice", {"children": banner_bar(notice)})
