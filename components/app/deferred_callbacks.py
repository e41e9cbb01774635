"""The verdict, and where the design passes. Both search the whole duty, so they follow the plots.

assets/deferred.js asks for each `Deferred` block that it finds on the page.
"""

import json
from collections.abc import Callable
from functools import partial
from typing import Any

from dash import Dash, Input, State, html, set_props
from dash.development.base_component import Component

from components.app.machine_picture import PICTURE, picture_properties
from components.figures.passing import Shading
from components.pages import optimise, sweep
from components.pages.driveline import remedies
from components.state.session import View
from components.ui.blocks import Text
from components.ui.headlines import VerdictBar
from components.ui.widgets import button
from studies.common.errors import StudyError
from studies.results.verdict import Verdict
from studies.units.dimensions import messages_in


def register(app: Dash) -> None:
    for kind, make in PARTS.items():
        app.callback(
            Input(f"{kind}-request", "data"), State("shown", "data"), prevent_initial_call=True
        )(partial(_answer, make))


def _answer(make: Callable[[View], Component], token: str, stored: dict[str, Any]) -> None:
    view = View.from_store(stored)
    with messages_in(view.units):
        set_props({"deferred": token}, {"children": make(view)})


def _verdict_and_picture(view: View) -> Component:
    """The machine's drawing also follows the plots, since the browser takes a while to paint it."""
    set_props(PICTURE, picture_properties(view))
    return verdict_bar(view)


def verdict_bar(view: View) -> Component:
    try:
        state, headline, worst, covered = VerdictBar.of(Verdict.of(view.analysis), view.units)
    except StudyError as error:
        state, headline, worst, covered = VerdictBar.not_computed(str(error))
    checks = button(
        "All checks", "go", optimise.PAGE.name, optimise.checks.VIEW.name, size="compact-xs"
    )
    words = html.Div([html.Span(worst), " ", html.Small(covered)])
    return html.Section(
        [html.Strong(headline), words, checks], className=f"verdict {state}", role="status"
    )


def _sweep_shading(view: View) -> Component:
    # The study may have changed since the browser asked, and lost its checks.
    return _with_shading(*sweep.passing(view)) if sweep.has_passing(view.study) else html.P()


def _remedy_shading(view: View) -> Component:
    return _with_shading(*remedies.passing(view)) if remedies.has_passing(view) else html.P()


def _with_shading(text: Text, shading: Shading) -> Component:
    carries: dict[str, Any] = {"data-shading": json.dumps(shading)}
    return html.P(text.text, className=f"text {text.tone}", **carries)


PARTS = {"verdict": _verdict_and_picture, "passing": _sweep_shading, "remedy": _remedy_shading}
