"""One metric against one parameter."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from components.figures.label_placement import Labeller
from components.figures.style import (
    GAP,
    GUIDE,
    INK,
    MUTED,
    RED,
    Axes,
    Scale,
    Trace,
    band,
    colour_of,
    limit_dash,
    on_click,
    plain,
)
from components.figures.sweep_marks import optimum_places, optimum_trace
from components.ui.blocks import Figure
from solvers.numerics.arrays import Array
from studies.document.followers import with_varied
from studies.metrics import Metric
from studies.optimise.variants import CURRENT
from studies.parametric.held_limits import bounds_on
from studies.parametric.monte_carlo import Band
from studies.parametric.resonance_lines import Ridge
from studies.parametric.sweep_best import Finding
from studies.parametric.sweep_plan import SweepPlan, SweptAxis
from studies.parametric.sweep_result import SweptMetric
from studies.results.bound import Bound
from studies.results.speed_limits import levels_on
from studies.schema.study import Study
from studies.units.dimensions import System
from studies.units.numbers import one_in

SHADED = {"shaded": True}
"""In the `meta` of a layout that takes the shading of where the design passes."""


@dataclass(frozen=True)
class Overlay:
    """What is drawn with a curve, over its axis's thinned values."""

    variants: dict[str, Array]
    band: Band | None
    peaks: tuple[Array, Array] | None = None
    """More points of the curve itself, at positions from 0 to 1: the resonances between its own."""


def curve_figure(
    plan: SweepPlan,
    swept: SweptMetric,
    current: float | None,
    found: Finding,
    ridges: list[Ridge],
    overlay: Overlay,
    system: System,
) -> Figure:
    metric, best, values = swept.metric, swept.optimum, swept.values[0]
    along, values = _with_peaks(plan.x, values, overlay)
    spiky = overlay.peaks is not None and wants_log(values, 30) and np.nanmin(values) > 0
    axes = Axes(
        parameter_scale(plan.x, system), Scale(metric.title, metric.dimension, system, spiky)
    )
    overlaid = _overlaid(axes, plan.x.thinned, overlay)
    name = CURRENT if overlaid else metric.title
    traces = [
        *overlaid,
        axes.line(name, along, values, line={"width": 2.5}, legendrank=1, uid="curve"),
    ]
    if best is None:
        return axes.figure(traces)
    near = np.nanmin(values) / 3, np.nanmax(values) * 3
    levels = [
        level
        for level in reference_levels(plan.study, plan.axes, metric, system)
        if near[0] <= level[1] <= near[1]
    ]
    labeller = Labeller(axes, along, values, [height for _, height in levels])

    # The optimum's label is the longest, and is often in a corner, so it has the first choice.
    if found.marks:
        labeller.add(found.mark_name, optimum_places(plan, found.marks), RED, "optimum")
    if current is not None and plan.x.holds(plan.x.parameter.value):
        place = plan.x.parameter.value or 0, current
        traces.append(axes.points("Current", *place, INK, size=12, meta=GUIDE, uid="current"))
        labeller.add("Current", [place], INK, "current")
    if found.marks:
        traces.append(optimum_trace(axes, plan, found))
    for index, (name, height) in enumerate(levels):
        ends, uid = along[[0, -1]], f"level{index}"
        traces.append(axes.guide(name, ends, [height] * 2, MUTED, line={"width": 1.5}, uid=uid))
        places = plan.x.at(np.array([0.6, 0.35, 0.75, 0.5, 0.2, 0]) * (plan.x.points - 1))
        labeller.add(name, [(x, height) for x in places], INK, uid)
    for name, level in levels_on(plan.study, metric):
        swept_limit = level(with_varied(plan.study, [(plan.x.parameter, along)]))
        heights, dash = np.broadcast_to(swept_limit, along.shape), {"dash": limit_dash(name)}
        if len(given := np.flatnonzero(np.isfinite(heights))):
            traces.append(axes.guide(name, along, heights, MUTED, line=dash, uid=name.split()[0]))
            some = given[(np.array([0.15, 0.4, 0.7]) * len(given)).astype(int)]
            labeller.add(
                name, list(zip(along[some], heights[some], strict=True)), INK, name.split()[0]
            )
    traces += _gap_markers(axes, plan.x.values, swept)
    traces = [
        trace | {"showlegend": False} if trace.get("meta") == GUIDE else trace for trace in traces
    ]
    return axes.figure(
        traces,
        x={"range": axes.x.span(plan.x.start, plan.x.stop)},
        y={"rangemode": "tozero"},
        shapes=_gap_bands(axes, plan.x, swept.values[0]),
        annotations=[*_peak_labels(axes, plan.x, along, values, ridges), *labeller.labels],
        showlegend=bool(overlaid),
        hoverdistance=40,
        meta=on_click("adopt_point", [plan.x.parameter.path]) | SHADED | follows(plan, metric),
    )


def follows(plan: SweepPlan, metric: Metric) -> dict[str, str]:
    """In the `meta` of a layout: the name by which a slider's frames find the plot."""
    axes = [f"{a.parameter.path} {a.start} {a.stop} {a.points} {a.log}" for a in plan.axes]
    return {"live": " ".join([metric.name, *axes])}


def _with_peaks(axis: SweptAxis, values: Array, overlay: Overlay) -> tuple[Array, Array]:
    if overlay.peaks is None:
        return axis.values, values
    x, first = np.unique(np.append(axis.values, axis.along(overlay.peaks[0])), return_index=True)
    return x, np.append(values, overlay.peaks[1])[first]


def _overlaid(axes: Axes, x: Array, overlay: Overlay) -> list[Trace]:
    traces = []
    if overlay.band:
        edge: dict[str, Any] = {"line": {"width": 0}, "hoverinfo": "skip", "hovertemplate": None}
        fill: dict[str, Any] = {"fill": "tonexty", "fillcolor": "rgba(0,114,178,0.18)"}
        traces.append(axes.line("5th pct.", x, overlay.band.low, showlegend=False, **edge))
        traces.append(axes.line("5th to 95th pct.", x, overlay.band.high, **edge | fill))
    dashes = ("dash", "dot", "dashdot", "longdash")
    for index, (name, values) in enumerate(overlay.variants.items()):
        label = name if np.isfinite(values).any() else f"{name} (no value)"
        dash = {"dash": dashes[index % len(dashes)]}
        traces.append(
            axes.line(label, x, values, colour_of(index + 1), line=dash, uid=f"variant{index}")
        )
    return traces


def parameter_scale(axis: SweptAxis, system: System) -> Scale:
    return Scale(axis.parameter.label, axis.parameter.dimension, system, axis.log)


def wants_log(values: Any, ratio: float) -> bool:
    """Whether values span more than a ratio, leaving aside a flywheel's zeros."""
    positive = values[values > 0]
    return bool(
        len(positive) and not (values < 0).any() and positive.max() > ratio * positive.min()
    )


def reference_levels(
    study: Study, axes: list[SweptAxis], metric: Metric, system: System
) -> list[tuple[str, float]]:
    """The levels that a metric is judged against, but for any that the sweep itself moves."""
    moved = with_varied(study, [(axis.parameter, axis.values[:2]) for axis in axes])
    levels = [
        (_level_name(study, bound, system), bound.limit)
        for bound in bounds_on(study, metric)
        if not (bound.limit_in and np.ndim(bound.limit_in(moved)))
    ]
    arm = moved.flywheel_arm if metric.name == "required_mass" else 1.0
    if metric.name.startswith("required_") and arm is not None:
        fitted = moved.machine.flywheel.inertia / arm**2
        levels += [] if np.ndim(fitted) else [("Fitted", float(fitted))]
    return levels


def _level_name(study: Study, bound: Bound, system: System) -> str:
    word = "Target" if dict(study.target).get(bound.metric.name) == bound.limit else "Limit"
    if bound.metric.key[-1] == "speed_fluctuation":
        return f"{word} {one_in(bound.limit)}"
    return f"{word} {bound.metric.readable(bound.limit, system)}"


def _gap_bands(axes: Axes, axis: SweptAxis, values: Any) -> list[dict[str, Any]]:
    edges = np.flatnonzero(np.diff(np.isnan(values), prepend=False, append=False)) - 0.5
    ends = axes.x.of(axis.at(edges.clip(0, axis.points - 1))).reshape(-1, 2)
    return [band(start, stop, GAP) for start, stop in ends[:200].tolist()]


def _gap_markers(axes: Axes, along: Any, swept: SweptMetric) -> list[Trace]:
    """Unseen points, so that hovering over a gap gives its reason."""
    height = np.nanmedian(swept.values)
    return [
        axes.points("No value", along[where[0]], np.full(where.sum(), height), opacity=0)
        | {"hovertemplate": f"{plain(reason)}<extra></extra>", "meta": GUIDE}
        for reason, where in swept.gaps.items()
    ]


def _peak_labels(
    axes: Axes, axis: SweptAxis, along: Array, values: Array, ridges: list[Ridge]
) -> list[dict[str, Any]]:
    labels = []
    taken: list[float] = []

    def within(at: float, steps: int) -> Array:
        low, high = sorted(axis.at(np.array([at - steps, at + steps]).clip(0, axis.points - 1)))
        return np.nan_to_num(values[(along >= low) & (along <= high)])

    for ridge in ridges:
        at = float(ridge.x[0])
        near, around = (within(at, steps).max(initial=0) for steps in (2, 6))
        if (
            near < around
            or near <= 0
            or any(abs(at - other) < 0.13 * axis.points for other in taken)
        ):
            continue
        taken.append(at)
        style = {"yanchor": "bottom", "font": {"color": MUTED}}
        labels.append(axes.label(f"order {ridge.order:.4g}", float(axis.at(at)), near, **style))
    return labels
