"""The shading of where the whole design passes. assets/deferred.js adds it as `shaded` does."""

from typing import Any, TypeAlias

import numpy as np

from components.figures.style import GUIDE, Axes, Trace, band, packed
from components.figures.sweep_curve import parameter_scale
from components.ui.blocks import Figure, Text
from studies.common.errors import StudyError
from studies.parametric.clear_stiffness import Clearance
from studies.parametric.operating_inputs import SPEED_PATH
from studies.parametric.passing import PassingMap, PassingSpans
from studies.parametric.sweep_plan import SweptAxis
from studies.units.dimensions import System

Shading: TypeAlias = dict[str, list[dict[str, Any]]]
"""The `shapes` and the `traces` to add to a figure."""

_NAME, _GREEN = "Whole design passes", "rgba(0,158,115,0.14)"
_CLEAR = "rgba(86,180,233,0.65)"


def not_computed(error: StudyError) -> tuple[Text, Shading]:
    failed = f"Where the whole design passes is not computed. {error}"
    return Text(failed, "warning"), {"shapes": [], "traces": []}


def span_shading(passing: PassingSpans, system: System) -> Shading:
    spans = parameter_scale(passing.axis, system).of(passing.passed).tolist()
    return {
        "shapes": [band(start, stop, _GREEN) | {"name": _NAME} for start, stop in spans],
        "traces": [],
    }


def map_shading(passing: PassingMap, axes: list[SweptAxis], system: System) -> Shading:
    x, y = (parameter_scale(axis, system) for axis in axes)
    region = {
        "type": "contour",
        "name": _NAME,
        "x": packed(x.of(passing.x)),
        "y": packed(y.of(passing.y)),
        "z": packed(np.nan_to_num(passing.margins, nan=-1).clip(-1, 1), "f4"),
        # Plotly fills the side on which a constraint is not met.
        "contours": {"type": "constraint", "operation": "<", "value": 0},
        "fillcolor": "rgba(255,255,255,0.35)",
        "line": {"color": "#00e0a0", "width": 2.5},
        "hoverinfo": "skip",
        "meta": GUIDE,
    }
    return {"shapes": [], "traces": [region] if (passing.margins >= 0).any() else []}


def clear_bars(clear: Clearance, axes: list[SweptAxis], system: System) -> list[Trace]:
    """A bar over each span of stiffness that is clear, at the study's speed if the map has it."""
    speed = next(axis for axis in axes if axis.parameter.path == SPEED_PATH)
    if not clear.spans.passed or not speed.holds(speed.parameter.value):
        return []
    stiffnesses = np.array([[*span, np.nan] for span in clear.spans.passed]).ravel()
    x, y = np.full(len(stiffnesses), speed.parameter.value), stiffnesses
    plot = Axes(*(parameter_scale(axis, system) for axis in axes))
    along = (x, y) if speed is axes[0] else (y, x)
    bar = {"width": 4, "dash": "solid"}
    return [plot.guide("Clear at this speed", *along, _CLEAR, line=bar, showlegend=False)]


def shaded(figure: Figure, shading: Shading) -> Figure:
    shapes = [*figure["layout"].get("shapes", []), *shading["shapes"]]
    return {
        "data": [*figure["data"], *shading["traces"]],
        "layout": figure["layout"] | {"shapes": shapes},
    }
