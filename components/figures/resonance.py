"""A driveline against speed, against stiffness and in time."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from components.figures.style import (
    BLUE,
    GAP,
    GUIDE,
    INK,
    MUTED,
    ORANGE,
    RED,
    Axes,
    Scale,
    colour_of,
    limit_dash,
    on_click,
    plain,
)
from components.figures.sweep_curve import SHADED
from components.ui.blocks import Figure
from solvers.numerics.arrays import Array
from studies.analyses.barred_speeds import Barred
from studies.analyses.detuning import StiffnessStudy
from studies.metrics import Metric
from studies.model.torsional.mode_shapes import Critical, Mode
from studies.model.torsional.transient import RunUp
from studies.schema.study import Study
from studies.tables.driveline_time import thinned
from studies.units.dimensions import FREQUENCY, SPEED, STIFFNESS, TORQUE, System

_RUNNING, _BARRED = "rgba(0,114,178,0.10)", "rgba(213,94,0,0.16)"


def _band(axes: Axes, start: float, stop: float, colour: str, name: str = "") -> dict[str, Any]:
    x0, x1 = axes.x.of([start, stop]).tolist()
    edge = {"width": 1.5 if start == stop else 0, "color": BLUE}
    band = {"type": "rect", "x0": x0, "x1": x1, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    return band | {"fillcolor": colour, "line": edge, "name": name, "showlegend": bool(name)}


def _running(axes: Axes, study: Study) -> dict[str, Any]:
    low, high = map(float, study.machine.speed_span)
    return _band(axes, low, high, _RUNNING, "Running range" if low < high else "Running speed")


def campbell_figure(
    study: Study, modes: list[Mode], criticals: list[Critical], top_speed: float, system: System
) -> Figure:
    axes = Axes(Scale("Crank speed", SPEED, system), Scale("Frequency", FREQUENCY, system))
    hertz = np.array([mode.frequency for mode in modes]) / (2 * np.pi)
    top = 1.15 * max([hertz[0], *(c.frequency / (2 * np.pi) for c in criticals)])
    traces, labels, taken = [], [], np.array([np.inf])
    for order in dict.fromkeys(c.order for c in sorted(criticals, key=lambda c: -c.strength)):
        end = min(top_speed, 2 * np.pi * top / order)
        reach = order * end / (2 * np.pi)
        traces.append(
            axes.guide("", [0, end], [0, reach], GAP, line={"dash": "solid"}, showlegend=False)
        )
        # Round the frame: up its right side, then back along its top.
        place = reach / top + 1 - end / top_speed
        if np.abs(taken - place).min() > 0.035:
            taken = np.append(taken, place)
            side = {"xanchor": "left"} if end == top_speed else {"yanchor": "bottom"}
            labels.append(axes.label(f"{order:.3g}×", end, reach, font={"color": MUTED}, **side))
    for index, frequency in enumerate(hertz[hertz < top]):
        traces.append(
            axes.guide(
                f"Mode {index + 1}",
                [0, top_speed],
                [frequency] * 2,
                colour_of(index),
                line={"dash": "solid", "width": 1.8},
            )
        )
    texts = [
        f"Order {c.order:.4g}, {c.mode_name}, strength {100 * c.strength:.0f} %" for c in criticals
    ]
    points = axes.points(
        "Critical speed",
        [c.speed for c in criticals],
        [c.frequency / (2 * np.pi) for c in criticals],
        RED,
        text=texts,
        customdata=[c.speed for c in criticals],
    )
    points["marker"] |= {"size": [4 + 12 * c.strength**0.5 for c in criticals], "opacity": 0.85}
    points["hovertemplate"] = f"%{{text}}<br><b>{axes.x.hover('x')}</b><extra></extra>"
    return axes.figure(
        [*traces, points],
        {"range": axes.x.span(0, top_speed), "showgrid": False},
        {"range": [0, top], "showgrid": False},
        annotations=labels,
        shapes=[_running(axes, study)],
        showlegend=True,
        legend={"orientation": "h", "y": 1.06, "yanchor": "bottom"},
        margin={"l": 8, "r": 36, "t": 8, "b": 8},
        meta=on_click("motion_at_point"),
    )


def scan_figure(
    study: Study,
    metric: Metric,
    speeds: Array,
    curves: Mapping[str, Array],
    limits: list[tuple[str, Array]],
    barred: list[Barred],
    system: System,
) -> Figure:
    """The curves are "Sum", maybe "Worst load" and "Worst misfire", and then single orders."""
    total = curves["Sum"][curves["Sum"] > 0]
    log = bool(len(total) and total.max() > 30 * np.median(total))
    axes = Axes(
        Scale("Crank speed", SPEED, system), Scale(metric.title, metric.dimension, system, log)
    )
    looks: dict[str, Any] = {
        "Sum": (INK, {"width": 2.5}),
        "Worst load": (INK, {"width": 1.4, "dash": "dash"}),
        "Worst misfire": (RED, {"width": 1.6, "dash": "dot"}),
    }
    orders = [name for name in curves if name not in looks]
    looks |= {
        name: (colour_of(index + (index > 4)), {"width": 1.3}) for index, name in enumerate(orders)
    }
    floor = total.min() / 5 if log else 0
    traces = [
        axes.line(
            name,
            speeds,
            np.where(values >= floor, values, np.nan),
            looks[name][0],
            line=looks[name][1],
        )
        for name, values in curves.items()
    ]
    traces += [
        axes.line(name, speeds, values, RED, line={"width": 1.5, "dash": limit_dash(name)})
        for name, values in limits
    ]
    bands = [
        _band(axes, each.start, each.stop, _BARRED, "Barred" * (not i))
        for i, each in enumerate(barred)
    ]
    return axes.figure(
        traces,
        {"range": axes.x.span(speeds[0], speeds[-1])},
        {"rangemode": "tozero"},
        shapes=[_running(axes, study), *bands],
        showlegend=True,
        meta=on_click("motion_at_point"),
    )


def stiffness_figure(
    found: StiffnessStudy, current: tuple[float, float | None], limit: float | None, system: System
) -> Figure:
    metric, ends = found.metric, found.stiffness[[0, -1]]
    positive = bool(np.nanmin(found.values) > 0)
    axes = Axes(
        Scale("Stiffness", STIFFNESS, system, True),
        Scale(metric.title, metric.dimension, system, positive),
    )
    traces = [
        axes.line("Elastic", found.stiffness, found.values),
        axes.guide("This shaft rigid", ends, [found.when_rigid] * 2),
    ]
    if limit:
        traces.append(axes.guide("Limit", ends, [limit] * 2, RED, line={"width": 1.5}))
    if current[1]:
        traces.append(axes.points("Current", current[0], current[1], meta=GUIDE))
    return axes.figure(traces, showlegend=True, meta=SHADED)


def places_figure(places: Mapping[str, float], metric: Metric, system: System) -> Figure:
    axes = Axes(Scale("Mass that carries it"), Scale(metric.title, metric.dimension, system))
    colours = [ORANGE] + [BLUE] * (len(places) - 1)
    bars = axes.bars(metric.title, [], list(places.values()), marker={"color": colours})
    bars |= {
        "x": [*map(plain, places)],
        "hovertemplate": f"%{{x}}: {axes.y.hover('y')}<extra></extra>",
    }
    return axes.figure([bars], x={"type": "category", "showgrid": False}, showlegend=False)


def run_up_figure(run: RunUp, speeds: Array, steady: Array, system: System) -> Figure:
    axes = Axes(Scale("Crank speed", SPEED, system), Scale("Vibratory torque", TORQUE, system))
    kept = thinned(run)
    traces = [
        axes.line("Running up", run.speed[kept], run.torque[kept], line={"width": 1}),
        axes.line("Dwelling at each speed", speeds, steady, ORANGE),
    ]
    reach = float(axes.y.of(np.abs(run.torque).max()))
    highest = min(float(axes.y.of(np.nan_to_num(steady).max())), 3 * reach)
    return axes.figure(
        traces, y={"range": [-1.1 * reach, 1.1 * max(reach, highest)]}, showlegend=True
    )
