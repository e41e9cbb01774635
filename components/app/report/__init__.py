"""The report: one HTML file that opens offline and prints on A4.

It is made of pieces that are solved one by one, each to plain data or to the reason why it failed.
"""

from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader
from plotly.offline import get_plotlyjs

from components.app.report import first_page
from components.app.report.live import slider_pieces, within_size
from components.app.report.paper import css_string, on_paper
from components.app.report.pieces import Piece, Solved, in_one_go
from components.app.report.shared_arrays import SharedArrays
from components.app.report.topics import RESULTS, Topic, chosen_topics, page_topic
from components.pages import sweep
from components.state.session import View
from components.ui.blocks import Panel, Text, remark
from studies import __version__
from studies.common.errors import StudyError
from studies.document.share_link import Link
from studies.schema.review import PRESENT, STEP

ASSETS = Path(__file__).parents[3] / "assets"


class Report:
    def __init__(
        self,
        link: Link,
        base: str,
        sections: list[str] | None = None,
        author: str | None = None,
    ) -> None:
        """By default it has the study's usual sections, and the study's own author."""
        if not base.startswith(("http://", "https://")):
            raise StudyError("Must start with http:// or https://.", "--base")
        self.base, self.view = base, View(_whole_study(link, author), printed=True)
        self.topics = chosen_topics(self.view, sections)
        self.pieces = {
            name: Piece(title, partial(in_one_go, make, self.view))
            for name, (title, make) in first_page.PARTS.items()
        } | {topic.name: topic.piece for topic in [*self.topics, *self._unprinted_topics()]}
        self.sliders = slider_pieces(self.view, [t.drawn for t in self.topics if t.drawn])
        self.pieces |= self.sliders

    def _unprinted_topics(self) -> list[Topic]:
        """The first page takes its warnings from the results, and may take a sweep's finding."""
        view, needed = self.view, [RESULTS.topic(self.view)]
        if view.study.sweep and not first_page.authors_finding(view):
            needed.append(page_topic(sweep.PAGE, sweep.PAGE, view))
        return [topic for topic in needed if topic.name not in {t.name for t in self.topics}]

    def failures(self, solved: list[Solved]) -> list[str]:
        return [
            f"“{piece.title}” is not computed. {each['error']}"
            for piece, each in zip(self.pieces.values(), solved, strict=True)
            if "error" in each
        ]

    def html(self, solved: list[Solved], notes: list[str]) -> str:
        """From all its pieces, in their order. `notes` are warnings from reading the study."""
        view, study = self.view, self.view.study
        by_name = dict(zip(self.pieces, solved, strict=True))
        values = {name: each.get("value") for name, each in by_name.items()}
        # A view's sentences are about its own sweep, so they stay beside its plots.
        own = [topic for topic in [*self._unprinted_topics(), *self.topics] if not topic.is_view]
        topics = [values[topic.name] or {} for topic in own]
        findings = list(dict.fromkeys(text for each in topics for text in each.get("findings", ())))
        warnings = [
            *self.failures(solved),
            *notes,
            *(values[RESULTS.name] or {}).get("warnings", ()),
            *(values["warnings"] or ()),
        ]
        finding = first_page.authors_finding(view)
        leading = [] if finding else findings[: first_page.MOST_FINDINGS]
        sections = [
            (topic, _rows(topic, by_name[topic.name], [] if findings == leading else findings))
            for topic in self.topics
        ]
        sliders = [each for name in self.sliders if (each := values[name])]
        environment = Environment(loader=FileSystemLoader(Path(__file__).parent), autoescape=True)
        environment.filters["css_string"] = css_string
        environment.globals["arrays"] = SharedArrays()
        render = partial(
            environment.get_template("report.html").render,
            study=study,
            title=study.title or "Crankwise study",
            first={name: values[name] for name in first_page.PARTS},
            origin=first_page.origin(view),
            finding=finding,
            findings=leading,
            swept=first_page.swept_inputs(view),
            warnings=list(dict.fromkeys(warnings)),
            sections=_without_repeats(sections),
            link=self._url(),
            version=__version__,
            date=date.today().isoformat(),
            too_heavy=[each["slider"]["label"] for each in sliders if not each["frames"]],
            style=_assets("panels.css", "slider.css"),
            slider_scripts=_assets("sliders.js", "slider_preview.js"),
            plotly=get_plotlyjs(),
        )
        return within_size(sliders, lambda live: render(live=live))

    def _url(self) -> str | None:
        try:
            return self.view.link.url(self.base)
        except StudyError:  # The study is too large for a link, and the report says so.
            return None


def _assets(*names: str) -> str:
    return "\n".join((ASSETS / name).read_text(encoding="utf-8") for name in names)


def _whole_study(link: Link, author: str | None) -> Link:
    """With its own sweep, even if the report is ordered from a view of the review."""
    document = link.document
    if author is not None:
        document = {key: value for key, value in document.items() if key != "author"}
        document |= {"author": author.strip()} if author.strip() else {}
    options = {key: text for key, text in link.options.items() if key not in (PRESENT, STEP)}
    return replace(link, document=document, options=options)


def _rows(topic: Topic, solved: Solved, findings: list[str]) -> list[Any]:
    if "error" in solved:
        return on_paper(remark(f"Not computed. {solved['error']}", "bad"))
    lead = [Panel("Findings", list(map(Text, findings)), 12)] if findings else []
    return [*on_paper(lead if topic.name == RESULTS.name else []), *solved["value"]["rows"]]


def _without_repeats(sections: list[tuple[Topic, list[Any]]]) -> list[tuple[Topic, list[Any]]]:
    """A titled panel that several sections share is printed in the last. Views stay whole."""
    kept: list[tuple[Topic, list[Any]]] = []
    later: list[Any] = []
    for topic, rows in reversed(sections):
        if not topic.is_view:
            rows = [row | {"panels": [p for p in row["panels"] if p not in later]} for row in rows]
            later += [panel for row in rows for panel in row["panels"] if panel["title"]]
        kept.append((topic, [row for row in rows if row["panels"]]))
    return kept[::-1]
