"""The Sweep page on a coarse grid. It names no optimum, since one may lie between its points."""

import math

from components.figures.sweep_curve import Overlay, curve_figure
from components.figures.sweep_map import map_figure
from components.pages.base import SoFar
from components.state.session import View
from components.ui.blocks import Panel, Plot, remark
from studies.metrics import swept_names
from studies.parametric.coarse_sweep import coarse_plan
from studies.parametric.sweep_best import Finding
from studies.parametric.sweep_plan import SweepPlan
from studies.parametric.sweep_result import SweptMetric


def large_map(view: View, plan: SweepPlan) -> int:
    """Which of the plan's metrics has the large map."""
    names, wanted = [m.name for m in plan.metrics], view.options.get("map", "speed_fluctuation")
    return names.index(wanted) if wanted in names else 0


def sweep_sketch(view: View, so_far: SoFar) -> list[Panel]:
    whole = SweepPlan(view.study, swept_names(view.study))
    plan = coarse_plan(whole, so_far.sketches)
    if plan is None:
        return []
    batch = plan.assemble(map(plan.solve_tile, range(len(plan.tiles))))
    solved = zip(plan.metrics, batch.values, batch.gap_codes, strict=True)
    metrics = [SweptMetric(*own, batch.reasons, optimum=None) for own in solved]
    points = _points(plan)
    if math.prod(plan.shape) < math.prod(whole.shape):
        points += f" of the {_points(whole)}"
    said = (
        f"Coarse picture from {points} points. It may miss a narrow peak or dip. "
        "The whole result will replace it."
    )
    return [*remark(said, "warning"), *(_maps if plan.y else _curves)(view, plan, metrics)]


def _points(plan: SweepPlan) -> str:
    return " × ".join(str(axis.points) for axis in plan.axes)


def _curves(view: View, plan: SweepPlan, metrics: list[SweptMetric]) -> list[Panel]:
    panels, width = [], 12 // len(metrics) if len(metrics) < 4 else 6
    for swept in metrics:
        figure = curve_figure(plan, swept, None, Finding(""), [], Overlay({}, None), view.units)
        figure["data"][0]["mode"] = "lines+markers" if plan.x.points <= 60 else "lines"
        figure["layout"]["yaxis"]["rangemode"] = "tozero"
        panels.append(Panel(f"{swept.metric.title} (coarse)", [Plot(figure, 240)], width))
    return panels


def _maps(view: View, plan: SweepPlan, metrics: list[SweptMetric]) -> list[Panel]:
    def panel(swept: SweptMetric, small: bool, width: int, rows: int = 1) -> Panel:
        figure = map_figure(plan, swept, Finding(""), [], view.units, small)
        plot = Plot(figure, 190 if small else 380)
        return Panel(f"{swept.metric.title} (coarse)", [plot], width, rows)

    others = list(metrics)
    large = others.pop(large_map(view, plan))
    first = panel(large, False, 8 if others else 12, max(len(others), 1))
    return [first, *(panel(swept, True, 4) for swept in others)]
