"""What a page is."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from components.blocks import Panel
from components.forms import Form
from components.session import View


@dataclass(frozen=True)
class Work:
    """Independent steps, each returning JSON, and what draws the page from all their results."""

    panels: Callable[[list[Any]], list[Panel]]
    steps: int = 0
    step: Callable[[int], Any] = lambda index: None
    stoppable: bool = False
    """Whether the first few steps alone make a result."""

    def finish(self) -> list[Panel]:
        return self.panels([self.step(index) for index in range(self.steps)])


@dataclass(frozen=True)
class Page:
    title: str
    question: str
    work: Callable[[View], Work]
    form: Callable[[Form], Any] = lambda form: None
    """The page's own controls, above its panels."""


def at_once(panels: Callable[[View], list[Panel]]) -> Callable[[View], Work]:
    """The work of a page that is quick to draw."""
    return lambda view: Work(lambda parts: panels(view))
