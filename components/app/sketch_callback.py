"""Sketches a page whose job is taking long. assets/sketch.js says when, and shows the answer.

A sketch stands in a place of its own, beside the job. Nothing in it can be clicked or exported.
"""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from components.pages import PAGES
from components.pages.base import SoFar
from components.state.session import View
from components.ui.blocks import Block, Panel, Plot
from components.ui.plot_type import with_short_lines
from components.ui.projector import for_projector
from components.ui.render_blocks import render_block
from studies.common.errors import StudyError
from studies.units.dimensions import messages_in


def register(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("crankwise", "timeSketches"),
        Input("to-draw", "data"),
        Input("drawn", "data"),
        prevent_initial_call=True,
    )
    app.callback(
        Output("sketch-reply", "data"),
        Input("sketch-request", "data"),
        State("shown", "data"),
        prevent_initial_call=True,
    )(_sketch)
    app.clientside_callback(
        ClientsideFunction("crankwise", "showSketch"),
        Input("sketch-reply", "data"),
        prevent_initial_call=True,
    )


def _sketch(request: dict[str, Any], stored: dict[str, Any]) -> dict[str, Any]:
    view = View.from_store(stored)
    try:
        with messages_in(view.units):
            sketch = PAGES[view.link.page].shown_part(view).sketch
            panels = sketch(view, SoFar(request["sketches"], request["parts"])) if sketch else []
    except StudyError:  # The job itself says what is wrong.
        panels = []
    panels = for_projector(panels) if view.presented else panels
    asked = {"key": request["key"], "sketches": request["sketches"]}
    return asked | {"panels": [_panel(panel) for panel in panels]}


def _panel(panel: Panel) -> Component:
    head = [html.Header(html.H2(panel.title))] if panel.title else []
    return html.Section(
        [*head, *map(_still, panel.blocks)],
        className="panel",
        style={"gridColumn": f"span {panel.width}", "gridRow": f"span {panel.rows}"},
    )


def _still(block: Block) -> Component | str:
    if not isinstance(block, Plot):
        return render_block(block)
    figure = with_short_lines(block.figure, block.height)
    return dcc.Graph(
        figure=figure | {"layout": figure["layout"] | {"meta": {}}},
        config={"staticPlot": True},
        style={"height": block.height},
        responsive=True,
    )
