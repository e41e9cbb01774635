"""The best design over any parameters, the Pareto front, and the best crank angles."""

from dataclasses import replace
from typing import Any

import numpy as np
from dash import html

from components.figures.design import front_figure, star_figure
from components.pages.base import Page, SoFar, Work, saying
from components.pages.optimise.checks import metric_row
from components.state.session import Command, View
from components.ui.blocks import (
    Block,
    Button,
    Cell,
    Panel,
    Plot,
    Stats,
    Table,
    Text,
    notes_panel,
    remark,
)
from components.ui.check_table import TONES, verdict_headline
from components.ui.forms import Form
from studies.optimise.search_result import SearchResult
from studies.parametric.search_problem import Design, SearchProblem
from studies.results.gains import WORTHWHILE, gain, small_share
from studies.results.verdict import Verdict
from studies.tables import optimise_searches as tables
from studies.tables.optimise_searches import MOST_PHASES
from studies.units.dimensions import ANGLE

_MOST_DESIGNS = 4


def _form(form: Form) -> list[Any]:
    against = form.control("optimise.against", w=300, clearable=True, placeholder="nothing")
    tables = html.Div(
        [form.table("optimise.vary", legend=False), form.table("limits", legend=False)],
        className="halves",
    )
    return [
        metric_row(form, "Objective", html.Span("and trade against"), against, key="metric"),
        tables,
    ]


def _work(view: View) -> Work:
    optimise = view.study.optimise
    if not optimise.vary:
        return saying("Add the parameters that may vary. The search starts by itself.")

    def panels(found: tables.Searched) -> list[Panel]:
        best = _result_panel(view, found.result, 6 if found.trade else 12)
        front = [_front_panel(view, found.trade, found.front, found.steps)] if found.trade else []
        return [best, *front, *_warnings(view, found.result)]

    return tables.searched(view.study, optimise.against).then(panels)


def _sketch(view: View, so_far: SoFar) -> list[Panel]:
    if not (so_far.parts and view.study.optimise.vary):
        return []
    return _best_so_far(view, tables.searched(view.study).gather(so_far.parts).result)


def _phases_sketch(view: View, so_far: SoFar) -> list[Panel]:
    if not (so_far.parts and 2 <= len(view.study.machine.cylinders) <= MOST_PHASES):
        return []
    return _best_so_far(view, tables.spacings(view.study).gather(so_far.parts).result)


def _best_so_far(view: View, result: SearchResult) -> list[Panel]:
    best, metric = result.best, result.problem.metrics[0]
    if np.isnan(best.results).any():
        return []
    values = {metric.title: metric.readable(best.results[0], view.units)}
    for parameter in result.problem.moved:
        values[parameter.label] = parameter.dimension.readable(
            best.values[parameter.path], view.units
        )
    said = "The search is still running, and may find a better design. Stop ends it early."
    title = "Best so far" if best.feasible else "Nearest so far, which breaks a limit"
    return [*remark(said, "warning"), Panel(title, [Stats(values)], 12)]


def _result_panel(view: View, result: SearchResult, width: int) -> Panel:
    problem, units = result.problem, view.units
    designs = [
        result.best,
        *(design for design in result.designs[1:_MOST_DESIGNS] if design.feasible),
    ]
    designs = designs[:2] if width < 12 else designs
    rows: list[list[Cell]] = []
    for parameter in problem.moved:
        values = [parameter.value, *(design.values[parameter.path] for design in designs)]
        rows.append(
            [
                parameter.label,
                *("–" if v is None else parameter.dimension.readable(v, units) for v in values),
            ]
        )
    for name, index in {metric.title: i for i, metric in enumerate(problem.metrics)}.items():
        metric = problem.metrics[index]
        values = [
            metric.evaluate(view.analysis).value,
            *(design.results[index] for design in designs),
        ]
        title = Text(metric.title, "strong") if name == problem.metrics[0].title else metric.title
        rows.append([title, *(metric.readable(value, units) for value in values)])
    verdicts = [
        Verdict.of(view.analysis),
        *(problem.verdict(d) for d in designs if not np.isnan(d.results).any()),
    ]
    if verdicts[0].checks:
        said = [Text(verdict_headline(each), TONES[each.state]) for each in verdicts]
        rows.append(["Verdict", *said, *[""] * (1 + len(designs) - len(said))])
    rows.append(["", "", *(adopt_button(design) for design in designs)])
    headings = [
        "",
        "Current",
        "Best" if result.best.feasible else "Nearest",
        *["Also found"] * (len(designs) - 1),
    ]
    sentence = Text(result.sentence(units), "finding" if result.best.feasible else "bad")
    return Panel(
        "Best design", [sentence, Table(headings, rows, source=tables.search.source())], width
    )


def _front_panel(view: View, problem: SearchProblem, front: list[Design], steps: int) -> Panel:
    if not front:
        return Panel("Pareto front", [Text("No feasible design was found.", "note")])
    current = [metric.evaluate(view.analysis).value for metric in problem.metrics[:2]]
    hint = "No design beats these on both counts. Click one to adopt it."
    note = Text(hint if len(front) > 1 else "One design is best on both counts.", "hint")
    return Panel(
        "Pareto front",
        [
            note,
            Plot(
                front_figure(problem, front, current, view.units),
                270,
                source=replace(tables.front.source(), steps=steps),
            ),
        ],
    )


def _phases_work(view: View) -> Work:
    count = len(view.study.machine.cylinders)
    if not 2 <= count <= MOST_PHASES:
        return saying(
            f"This search needs from 2 to {MOST_PHASES} cylinders; the machine has {count}."
        )

    def panels(found: tables.Spacings) -> list[Panel]:
        result, problem, even = found.result, found.result.problem, found.shown["Even spacing"]
        stars = [_star_panel(view, problem, title, found) for title in found.shown]
        verdict = _on_even_spacing(problem, even, result.best)
        sentence = Text(f"{result.sentence(view.units)} {verdict}", "finding")
        key = Text(
            "Each arm points to a cylinder's phase. A short arm fires in the second turn.", "note"
        )
        return [Panel("", [sentence], 12), *stars, Panel("", [key], 12), *_warnings(view, result)]

    return tables.spacings(view.study).then(panels)


def _on_even_spacing(problem: SearchProblem, even: Design, best: Design) -> str:
    if even.score <= best.score + 1e-3 * abs(best.score):
        return "Even spacing is best."
    gained = gain(problem.metrics[0], best.results[0], even.results[0])
    if even.feasible and gained is not None and gained < WORTHWHILE:
        return f"Even spacing is as good, within {small_share(gained)}."
    return "Even spacing is not the best."


def _star_panel(view: View, problem: SearchProblem, title: str, found: tables.Spacings) -> Panel:
    design = found.shown[title]
    phases, metric = [found.first, *design.values.values()], problem.metrics[0]
    blocks: list[Block] = [
        Text(
            f"{metric.symbol or metric.label}: {metric.readable(design.results[0], view.units)}",
            "strong",
        ),
        Plot(
            star_figure(phases),
            220,
            source=replace(tables.crank_angles.source(design=title), steps=found.steps),
        ),
        Text(", ".join(ANGLE.readable(round(phase, 4)) for phase in phases), "note"),
    ]
    if not design.feasible:
        blocks.append(Text("Breaks a limit", "bad"))
    return Panel(title, [*blocks, adopt_button(design)], 3)


def adopt_button(design: Design) -> Button:
    return Button("Adopt", Command("adopt", (design.values,)))


def _warnings(view: View, result: SearchResult) -> list[Panel]:
    return notes_panel([n for n in result.warnings(view.units) if n != result.sentence(view.units)])


VIEW = Page(
    "search",
    "Search",
    "A search for the best design within the limits",
    _work,
    _form,
    sketch=_sketch,
    has_ghosts=False,
    reported=lambda view: bool(view.study.optimise.vary),
    applies=lambda view: bool(view.study.optimise.vary),
    purpose="Vary several inputs to find the best design within your limits.",
)
PHASES_VIEW = Page(
    "phases",
    "Crank angles",
    "The crank angles that give the smoothest running",
    _phases_work,
    lambda form: metric_row(form, "Objective"),
    sketch=_phases_sketch,
    has_ghosts=False,
    reported_if_chosen=lambda view: True,
    applies=lambda view: 2 <= len(view.study.machine.cylinders) <= MOST_PHASES,
    purpose="Find the best angles between the cranks. Needs two cylinders or more.",
)
