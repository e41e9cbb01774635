"""Panels as Dash components."""

import json
from collections.abc import Sequence
from secrets import token_hex
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from components.ui.blocks import (
    Animation,
    Block,
    Button,
    Cell,
    Deferred,
    Panel,
    Plot,
    Stats,
    Table,
    Text,
)
from components.ui.plot_type import with_short_lines
from components.ui.projector import for_projector
from components.ui.widgets import aria, button, menu_button
from studies.tables.declaration import Source

GRAPH_CONFIG: dcc.Graph.Config = {
    "displayModeBar": False,
    "showSendToCloud": False,
    "doubleClick": "reset",
}
_PICTURES = {"png": "Picture (PNG)", "svg": "Drawing (SVG)"}
_DATA = {
    "csv": "Data (CSV)",
    "csv-semicolons": "Data (CSV with semicolons and decimal commas)",
    "xlsx": "Data (Excel)",
}


def render_panels(panels: Sequence[Panel], page: str, presented: bool = False) -> list[Component]:
    panels = for_projector(panels) if presented else panels
    return [_panel(panel, f"{page}-{index}", presented) for index, panel in enumerate(panels)]


def warning_lines(notes: Sequence[str], name: str, presented: bool) -> list[Component]:
    """Several fold into one line, so that they never push the plots off the screen."""
    lines: list[Component] = [html.P(note, className="text warning") for note in notes]
    if len(notes) < (1 if presented else 2):
        return lines
    count = f"{len(notes)} warnings" if len(notes) > 1 else "Warning"
    summary = html.Summary([html.Strong(count), html.Span(f": {notes[0]}")])
    fold: dict[str, Any] = {"data-fold": name}
    return [html.Details([summary, *lines], className="warnings", **fold)]


def render_block(block: Block | Cell, name: str = "") -> Component | str:
    match block:
        case Plot(figure, height, fills):
            style = {"height": f"var(--room, {height}px)" if fills else height}
            figure = with_short_lines(figure, height)
            return dcc.Graph(
                id={"plot": name}, figure=figure, config=GRAPH_CONFIG, style=style, responsive=True
            )
        case Text(text, tone):
            return html.P(text, className=f"text {tone}")
        case Button(label, command):
            return button(
                label, command.name, *command.arguments, size="compact-xs", variant="light"
            )
        case Deferred(kind, waiting):
            # An answer that comes too late finds no place with its token, and is dropped.
            token = token_hex(8)
            asks: dict[str, Any] = {"data-deferred": kind, "data-token": token}
            pending = html.P(waiting, className="text note", **asks)
            return html.Div(pending, id={"deferred": token}, className=f"deferred-{kind}")
        case Animation(kind, frames):
            data: dict[str, Any] = {"data-frames": json.dumps(frames)}
            return html.Div(id=kind, key=kind, className="drawing", **data)
        case Stats(values, remark):
            tiles = [html.Div([html.Dt(label), html.Dd(text)]) for label, text in values.items()]
            return html.Div([html.Dl(tiles), html.Small(remark)], className="stats")
        case Table(headings, rows):
            head = html.Thead(html.Tr([html.Th(heading) for heading in headings]))
            body = html.Tbody(
                [html.Tr([html.Td(render_block(cell)) for cell in row]) for row in rows]
            )
            return html.Div(
                html.Table([head, body], className="results"), className="scrolls", tabIndex=0
            )
    return block


def _panel(panel: Panel, name: str, presented: bool) -> Component:
    tools = [render_block(panel.button)] if panel.button else []
    plots = [(i, block) for i, block in enumerate(panel.blocks) if isinstance(block, Plot)]
    tools += [_export_menu(f"{name}-{i}", panel.title, plot.source) for i, plot in plots[:1]]
    tools += [_enlarger(panel.title)] if plots else []
    head = [html.Header([html.H2(panel.title), *tools])] if panel.title else []
    notes = [b.text for b in panel.blocks if isinstance(b, Text) and b.tone == "warning"]
    body = [render_block(block, f"{name}-{i}") for i, block in enumerate(panel.blocks)]
    folds = presented and not panel.title and len(notes) == len(body)
    return html.Section(
        [*head, *(warning_lines(notes, name, presented) if folds else body)],
        className="panel plotted" if plots else "panel",
        style={"gridColumn": f"span {panel.width}", "gridRow": f"span {panel.rows}"},
    )


def _enlarger(title: str) -> Component:
    """assets/enlarge.js works it."""
    marks: dict[str, Any] = {"data-enlarge": title, **aria(label=f"Enlarge {title}")}
    return html.Button(className="enlarge", title="Enlarge this plot, or put it back", **marks)


def _export_menu(plot: str, title: str, source: Source | None) -> Component:
    marks = {"data-plot": plot, "data-title": title}
    marks["data-source"] = json.dumps(source and vars(source))
    items = [
        dmc.MenuItem(label, **marks, **{"data-export": kind})
        for kind, label in (_PICTURES | (_DATA if source else {})).items()
    ]
    return dmc.Menu(
        [menu_button("Export", "quiet"), dmc.MenuDropdown(items)], position="bottom-end"
    )
