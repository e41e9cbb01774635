"""The Sweep page: any metrics against one or two parameters."""

from dataclasses import replace
from typing import Any

from components.figures.passing import (
    Shading,
    clear_bars,
    map_shading,
    not_computed,
    shaded,
    span_shading,
)
from components.figures.sweep_curve import Overlay, curve_figure
from components.figures.sweep_map import map_figure
from components.pages.base import Page, Work
from components.pages.sweep_adoption import adopted_paths, adoption_choice
from components.pages.sweep_form import followers_panel, sweep_form
from components.pages.sweep_frames import sweep_frames
from components.pages.sweep_sketch import large_map, sweep_sketch
from components.state.session import Command, View
from components.ui.blocks import Block, Button, Deferred, Panel, Plot, Text, notes_panel
from studies.common.errors import StudyError
from studies.document.share_link import FIRST_PAGE
from studies.metrics import swept_names
from studies.parametric.clear_stiffness import clearance, stiffness_axis
from studies.parametric.passing import passing_map, passing_spans
from studies.parametric.resonance_lines import find_ridges
from studies.parametric.sweep_best import Finding
from studies.parametric.sweep_peaks import curve_peaks, map_peaks
from studies.parametric.sweep_plan import SweepPlan, sweep_axes
from studies.parametric.sweep_result import SweepResult, SweptMetric
from studies.parametric.sweep_summary import finding
from studies.results.limit_checks import all_bounds
from studies.results.warnings import warnings_of
from studies.schema.study import Study
from studies.tables import sweep as tables

_QUICK_SIZE = 250_000


def _is_quick(view: View) -> bool:
    study = view.study
    simple = not (study.variants or study.tolerances or study.machine.motor or study.machine.device)
    return simple and SweepPlan(study, swept_names(view.study)).size <= _QUICK_SIZE


def has_passing(study: Study) -> bool:
    """Whether there is anything for `passing` to say."""
    return study.sweep is not None and bool(all_bounds(study).each or stiffness_axis(study))


def passing(view: View) -> tuple[Text, Shading]:
    """Where the whole design passes, and which stiffnesses are clear, in words and as shading."""
    try:
        sentence, shading = _where_it_passes(view)
        said = [sentence, "" if view.printed else _shading_key(view, shading)]
        if axis := stiffness_axis(view.study):
            clear = clearance(view.study, axis)
            bars = clear_bars(clear, sweep_axes(view.study), view.units)
            key = " The blue bar marks what is clear." * bool(bars and not view.printed)
            said.insert(0, clear.sentence(view.units) + key)
            shading["traces"] += bars
    except StudyError as error:
        return not_computed(error)
    # The report repeats a finding away from its plots.
    return Text(" ".join(filter(None, said)), "finding" if view.printed else "strong"), shading


def _where_it_passes(view: View) -> tuple[str, Shading]:
    axes = sweep_axes(view.study)
    if not all_bounds(view.study).each:
        return "", {"shapes": [], "traces": []}
    if len(axes) == 1:
        spans = passing_spans(view.study, axes[0])
        return spans.sentence(view.units), span_shading(spans, view.units)
    region = passing_map(view.study, axes)
    return region.sentence(), map_shading(region, axes, view.units)


def _shading_key(view: View, shading: Shading) -> str:
    machine, duty = view.study.machine, view.study.duty
    if not shading["shapes"] and all(each["type"] != "contour" for each in shading["traces"]):
        return ""
    if machine.has_speed_range or duty.misfire or duty.tolerances:
        return "That is shaded, for the whole duty; a plot may show just one point of the duty."
    return "That is shaded."


def _work(view: View) -> Work:
    plan = SweepPlan(view.study, swept_names(view.study))
    job, checked = tables.swept(plan), has_passing(view.study)
    solved = job.steps

    def step(index: int) -> Any:
        if index < solved:
            return job.step(index)
        text, shading = passing(view)
        return vars(text), shading

    def panels(parts: list[Any]) -> list[Panel]:
        found = job.gather(parts[:solved])
        result = found.result
        said = set(warnings_of(view.analysis))  # the cards carry these
        notes = notes_panel([note for note in result.model_warnings if note not in said])
        if plan.y:
            plots = _maps(view, result)
        else:
            overlays = [
                Overlay(
                    {name: curves[i] for name, curves in found.variants},
                    found.bands.get(metric.name),
                )
                for i, metric in enumerate(plan.metrics)
            ]
            plots = _curves(view, result, overlays)
        if checked and view.printed:
            text, shading = parts[solved]
            words = [Text(**text), Text(_shading_key(view, shading), "note")]
            plots = [Panel("", [*words], 12), *(_shaded(panel, shading) for panel in plots)]
        elif checked:
            plots.insert(
                0, Panel("", [Deferred("passing", "Finding where the whole design passes…")], 12)
            )
        return [*_out_of_range(plan), *followers_panel(view, plan), *plots, *notes]

    return Work(panels, solved + (checked and view.printed), step)


def _shaded(panel: Panel, shading: Shading) -> Panel:
    blocks = [
        replace(b, figure=shaded(b.figure, shading)) if isinstance(b, Plot) else b
        for b in panel.blocks
    ]
    return replace(panel, blocks=blocks)


def _out_of_range(plan: SweepPlan) -> list[Panel]:
    if all(axis.parameter.value is None or axis.holds(axis.parameter.value) for axis in plan.axes):
        return []
    fit = Button(
        "The current design is outside this range: fit the range to it", Command("fit_ranges")
    )
    return [Panel("", [fit], 12)]


def _curves(view: View, result: SweepResult, overlays: list[Overlay]) -> list[Panel]:
    ridges, count = find_ridges(result.plan), len(result.metrics)
    peaks = curve_peaks(result.plan)
    panels = []
    for swept, overlay in zip(result.metrics, overlays, strict=True):
        current = swept.metric.evaluate(view.analysis).value
        found = finding(result.plan, swept, current, view.units)
        figure = curve_figure(
            result.plan,
            swept,
            current,
            found,
            ridges,
            replace(overlay, peaks=peaks.get(swept.metric.name)),
            view.units,
        )
        blocks = _with_words(
            found,
            swept,
            Plot(figure, 240, fills=count < 4, source=tables.source_of(result.plan, swept.metric)),
        )
        panels.append(Panel(swept.metric.title, blocks, 12 // count if count < 4 else 6))
    hint = "Click a point on a curve to adopt it. Undo takes it back."
    return [*panels, Panel("", [Text(hint, "hint")], 12)]


def _maps(view: View, result: SweepResult) -> list[Panel]:
    ridges = find_ridges(result.plan)
    peaks = map_peaks(result.plan, result.values)
    others = [replace(s, values=peaks.get(s.metric.name, s.values)) for s in result.metrics]
    large = others.pop(large_map(view, result.plan))
    adopted = adopted_paths(view, result.plan)

    def drawn(swept: SweptMetric, small: bool) -> tuple[Finding, Plot]:
        found = finding(result.plan, swept, swept.metric.evaluate(view.analysis).value, view.units)
        figure = map_figure(result.plan, swept, found, ridges, view.units, small, adopted=adopted)
        return found, Plot(
            figure, 190 if small else 380, source=tables.source_of(result.plan, swept.metric)
        )

    found, plot = drawn(large, False)
    blocks = _with_words(found, large, plot)
    if large.optimum:
        blocks += adoption_choice(view, result.plan)
    if large.metric.name in peaks:
        blocks.append(
            Text("A cell that a narrow resonance crosses shows that resonance's height.", "note")
        )
    panels = [Panel(large.metric.title, blocks, 8 if others else 12, max(len(others), 1))]
    for swept in others:
        found, plot = drawn(swept, True)
        swap = Button("Swap", Command("choose", ("map", swept.metric.name)))
        blocks = _with_words(found, swept, plot) if view.printed or not swept.optimum else [plot]
        panels.append(Panel(swept.metric.title, blocks, 4, button=swap))
    return panels


def _with_words(found: Finding, swept: SweptMetric, plot: Plot) -> list[Block]:
    sentence = Text(found.sentence, "finding")
    if swept.optimum is None:
        return [sentence]
    gaps = [
        Text(f"Grey: no value at {where.sum()} of {where.size} points. {reason}", "warning")
        for reason, where in swept.gaps.items()
    ]
    return [sentence, plot, *gaps]


PAGE = Page(
    FIRST_PAGE,
    "Sweep",
    "Any result against one or two parameters",
    _work,
    sweep_form,
    reported=lambda view: view.study.sweep is not None,
    is_quick=_is_quick,
    sketch=sweep_sketch,
    follow=sweep_frames,
)
