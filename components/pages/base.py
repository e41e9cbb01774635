"""What a page is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import dash_mantine_components as dmc
from dash import html

from components.state.session import View
from components.ui.blocks import Panel, remark
from components.ui.forms import Form
from components.ui.widgets import button
from studies.common.job import Job
from studies.metrics.batch import Varied
from studies.parametric.slider_stops import Stop

Work = Job[list[Panel]]
"""What draws a page."""


@dataclass(frozen=True)
class SoFar:
    """How far a page's long job has come."""

    sketches: int
    """How many were asked for before. Each comes later, and may take longer, than the last."""
    parts: list[Any]
    """Of a stoppable job only."""


@dataclass(frozen=True)
class Page:
    """A page, or one view of a page."""

    name: str
    """As it stands in a link, so it never changes."""
    title: str
    summary: str
    work: Callable[[View], Work]
    form: Callable[[Form], Any] = lambda form: None
    """The page's own controls, above its panels."""
    reported: Callable[[View], bool] = lambda view: False
    """Whether a study has this topic, so that it belongs in the report."""
    reported_if_chosen: Callable[[View], bool] = lambda view: False
    """Whether it also belongs there while it is its page's chosen view."""
    reported_if_open: Callable[[View], bool] = lambda view: False
    """Whether it also belongs in a report that is made from its page."""
    is_quick: Callable[[View], bool] = lambda view: False
    """Whether it is drawn about as soon as a field's error would be marked."""
    sketch: Callable[[View, SoFar], list[Panel]] | None = None
    """What stands in for it during a long job, and says that it is not final. It may be empty."""
    has_ghosts: bool = True
    """Whether the baseline's curves are drawn behind its own. A search has its own start."""
    follow: Callable[[View, Varied, list[Stop], float], dict[str, Any] | None] | None = None
    """For a page with sliders: its plots at a slider's stops, or None past so many seconds."""
    sidebar_group: str = ""
    """The group of inputs that stands open beside it, if it has one of its own."""
    imports: str = "gas"
    """What a measured file that is brought to this page most likely holds: gas or speed."""
    applies: Callable[[View], bool] = lambda view: True
    """Whether it has something to show for a study. Each edit asks, so it solves nothing."""
    purpose: str = ""
    """What it is for and what it needs. The Add menu says this while it does not apply."""
    views: tuple["Page", ...] = ()
    chosen_view: Callable[[View], "Page"] | None = None

    def shown_part(self, view: View) -> "Page":
        """Itself, or the view of it that a link opens."""
        return self.chosen_view(view) if self.chosen_view else self

    def reported_parts(self, view: View) -> list["Page"]:
        """Itself, or those of its views that belong in a study's report."""
        return [
            part
            for part in self.views or (self,)
            if part.reported(view)
            or (view.options.get(self.name) == part.name and part.reported_if_chosen(view))
            or (view.link.page == self.name and part.reported_if_open(view))
        ]


def at_once(panels: Callable[[View], list[Panel]]) -> Callable[[View], Work]:
    """The work of a page that is quick to draw."""
    return lambda view: Work(lambda parts: panels(view))


def with_views(
    name: str,
    title: str,
    summary: str,
    parts: Sequence[Page],
    first: Callable[[View], Page] | None = None,
    **traits: Any,
) -> Page:
    """A page with several views. The chosen one is kept in the link, under the page's name."""
    views = {part.name: part for part in parts}

    def chosen(view: View) -> str:
        return view.chosen(name, [first(view).name, *views] if first else views)

    def form(form: Form) -> list[Any]:
        current = chosen(form.view)
        buttons = [
            button(
                view.title, "choose", name, key, variant="filled" if key == current else "default"
            )
            for key, view in views.items()
            if key == current or view.applies(form.view)
        ]
        bar = html.Div(
            [dmc.ButtonGroup(buttons), html.Span(views[current].summary)], className="toolbar views"
        )
        return [bar, html.Div(views[current].form(form))]

    return Page(
        name,
        title,
        summary,
        lambda view: views[chosen(view)].work(view),
        form,
        applies=lambda view: any(part.applies(view) for part in parts),
        views=tuple(parts),
        chosen_view=lambda view: views[chosen(view)],
        **traits,
    )


def saying(text: str, tone: str = "note") -> Work:
    """The work of a page that has nothing to draw, and says what it needs."""
    return Work(lambda parts: remark(text, tone))
