"""The targets and limits, each passed or failed."""

from typing import Any

from dash import html

from components.pages.base import Page, at_once
from components.state.session import View
from components.ui.blocks import Block, Cell, Panel, Table, Text
from components.ui.check_table import CHECK_HEADINGS, TONES, check_rows
from components.ui.forms import Form
from studies.results.limit_checks import all_bounds
from studies.results.verdict import Verdict
from studies.schema.design_goals import Duty
from studies.schema.section import inputs
from studies.tables import verdict as tables
from studies.units.dimensions import System


def checks_table(verdict: Verdict, system: System) -> list[Block]:
    rows: list[list[Cell]] = [
        [*cells, Text(word, TONES[check.state])]
        for check, (*cells, word) in zip(
            verdict.worst_first, check_rows(verdict, system), strict=True
        )
    ]
    return [Table(CHECK_HEADINGS, rows, source=tables.checks.source())] if rows else []


def _panels(view: View) -> list[Panel]:
    verdict = Verdict.of(view.analysis)
    empty = Text("There is nothing to check. Set a target δ, or add a limit.", "note")
    reasons = (Text(reason, "warning") for reason in verdict.warnings)
    return [Panel("Checks", [*(checks_table(verdict, view.units) or [empty]), *reasons], 12)]


def _form(form: Form) -> list[Any]:
    duty: list[Any] = [html.Span("Also check", className="lead")]
    for key, declared in inputs(Duty).items():
        duty += [
            form.control(f"duty.{key}", f"Also check {declared.label.lower()}"),
            html.Span(declared.label),
        ]
    tables = [form.table("limits", legend=False), form.table("tolerances", legend=False)]
    return [html.Div(duty, className="toolbar"), html.Div(tables, className="halves")]


def metric_row(form: Form, lead: str, *more: Any, key: str = "examine") -> html.Div:
    control = form.control(f"optimise.{key}", w=300)
    return html.Div([html.Span(lead, className="lead"), control, *more], className="toolbar")


VIEW = Page(
    "checks",
    "Checks",
    "Each limit against its worst case over the duty",
    at_once(_panels),
    _form,
    applies=lambda view: bool(all_bounds(view.study).each),
    purpose="Set limits and tolerances, and see which pass.",
)
