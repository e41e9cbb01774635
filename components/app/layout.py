"""The frame around every page: the header, the tabs and the stores."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, dcc, html
from dash.development.base_component import Component

from components.app import (
    deferred_callbacks,
    import_dialog,
    open_dialog,
    present,
    report_dialog,
    share_dialog,
    sketch_callback,
    slider_bar,
    undo,
)
from components.app.manual import help_button
from components.state.session import Command
from components.ui.forms import Form
from components.ui.widgets import button, menu
from studies.common import size_limits
from studies.units.dimensions import SYSTEMS

_THEME = {
    "primaryColor": "steel",
    "colors": {
        "steel": [
            *("#e8f3fa", "#d0e6f4", "#a3cde9", "#71b1dc", "#4698cf"),
            *("#1f83c2", "#0072b2", "#00629a", "#005282", "#00436a"),
        ]
    },
    "fontFamily": "var(--font)",
    "fontSizes": {"xs": "var(--type)", "sm": "var(--type)"},
    "defaultRadius": "sm",
    # A menu may hold only its items, and by default Mantine starts it with an empty element.
    "components": {"Menu": {"defaultProps": {"withInitialFocusPlaceholder": False}}},
}
_WAITING = (
    "The server is busy with other long jobs. This page is waiting for its turn, and will carry on "
    "by itself."
)


def layout() -> Component:
    stores = (
        "session",
        "shown",
        "to-draw",
        "drawn",
        "commands",
        "job-request",
        "job-reply",
        "sketch-request",
        "sketch-reply",
        "export-request",
        "export-reply",
        "recording",
        "reference-record",
        *(f"{kind}-request" for kind in deferred_callbacks.PARTS),
    )
    limits_for_files: dict[str, Any] = {
        "data-study-limit": size_limits.STUDY_BYTES,
        "data-report-limit": size_limits.REPORT_BYTES,
        "data-recording-limit": size_limits.RECORDING_BYTES,
    }
    main = [
        html.Div(id="notice"),
        html.Div(id="problem", role="alert"),
        html.Div(id="lead-in"),
        html.Div(id="cards"),
        html.Nav(id="tabs"),
        html.Div(id="page-form"),
        html.Div(
            [
                html.Span("Solving"),
                html.Progress(id="progress", max="1"),
                html.Button("Stop", id="stop", hidden=True),
            ],
            id="working",
            hidden=True,
        ),
        html.Div(id="sketch", className="panels"),
        html.Div(id="page"),
        *slider_bar.bar(),
    ]
    return dmc.MantineProvider(
        [
            dcc.Location(id="url", refresh=False),
            *(dcc.Store(id=name) for name in stores),
            dcc.Download(id="download"),
            html.Div(
                [
                    html.Header(id="header"),
                    html.Aside(id="sidebar"),
                    html.Main(main),
                    html.Div(id="editor"),
                ],
                id="frame",
                **limits_for_files,
            ),
            html.Div(_WAITING, id="waiting", role="status", hidden=True),
            share_dialog.dialog(),
            open_dialog.dialog(),
            import_dialog.dialog(),
            report_dialog.dialog(),
        ],
        theme=_THEME,
        forceColorScheme="light",
    )


def header(form: Form) -> list[Component]:
    systems = {title: Command("units", (name,)) for name, title in SYSTEMS.items()}
    return [
        html.H1("Crankwise"),
        form.control(
            "title", placeholder="Untitled study", size="sm", className="title", variant="unstyled"
        ),
        button("New", "new"),
        button("Import", "open_importer"),
        button("Open", "open_opener"),
        button("Save", "save"),
        button("Report", "report"),
        undo.buttons(),
        menu(f"Units: {SYSTEMS[form.units]}", systems),
        help_button(form.view),
        button("Present", "present", variant="light"),
        button("Share", "share", variant="filled", **{"data-base": "true"}),
    ]


def register(app: Dash) -> None:
    undo.register(app)
    present.register(app)
    slider_bar.register(app)
    sketch_callback.register(app)
