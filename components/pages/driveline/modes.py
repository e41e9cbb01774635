"""Natural modes, and the Campbell diagram with its critical speeds."""

import numpy as np

from components.figures.driveline import followed_figure, shape_figure
from components.figures.resonance import campbell_figure
from components.pages.base import Page, at_once
from components.pages.driveline.mode_tables import hertz, holzer_panels, vector_sum_panels
from components.pages.driveline.preconditions import needing
from components.state.session import Command, View
from components.ui.blocks import Button, Cell, Panel, Plot, Table, Text
from solvers.numerics.arrays import Array
from studies.analyses.barred_speeds import shown_span
from studies.document.followers import followers_of, with_whom
from studies.document.parameters import in_sentence
from studies.model.torsional.damped_frequencies import damping_ratio, modal_poles, shows_damping
from studies.model.torsional.mode_shapes import (
    Critical,
    list_criticals,
)
from studies.results.warnings.driveline_parts import modes_left_out
from studies.tables import driveline_modes as tables
from studies.tables.topics import has_modes, is_shaken
from studies.units.dimensions import SPEED
from studies.units.numbers import percent, readable

_MOST_ROWS = 14


def _damped(pole: Array) -> tuple[str, str]:
    if np.isnan(pole):
        return "no oscillation", ""
    return hertz(float(pole.imag)), f"{readable(100 * float(damping_ratio(pole)), 3)} %"


def _mode_panels(view: View) -> list[Panel]:
    modes, damped = tables.shown_modes(view), shows_damping(view.analysis)
    rows = [
        (
            str(number),
            hertz(mode.frequency),
            readable(mode.frequency * 30 / np.pi),
            *(_damped(modal_poles(view.analysis)[number - 1]) if damped else ()),
            ", ".join(mode.nodes[:6]) + "…" * (len(mode.nodes) > 6) or "none",
            ", ".join(
                f"{name} {100 * share:.0f}\u00a0%"
                for name, share in list(mode.energy.items())[:4]
                if share >= 0.005
            ),
        )
        for number, mode in enumerate(modes, 1)
    ]
    shapes = [
        Panel(
            f"Mode {index + 1}: {hertz(mode.frequency)}",
            [
                Plot(
                    shape_figure(view.analysis, mode, index),
                    220,
                    source=tables.modes.source(mode=index + 1),
                )
            ],
            4,
        )
        for index, mode in enumerate(modes[: tables.MOST_SHAPES])
    ]
    with_damping = ("Damped", "Damping ratio") if damped else ()
    table = Table(
        ("Mode", "Frequency", "Per minute", *with_damping, "Nodes in", "Strain energy in"),
        rows,
        source=tables.natural_frequencies.source(),
    )
    higher = modes_left_out(view.analysis, len(modes))
    return [
        *shapes[:3],
        Panel("Natural frequencies", [table, *([Text(higher, "note")] if higher else [])], 12),
        *shapes[3:],
        *_followed(view),
        *holzer_panels(view, modes),
    ]


def _followed(view: View) -> list[Panel]:
    if (found := tables.followed(view)) is None:
        return []
    axis, table = found
    note = Text(
        "Each mode is followed by its shape, so it keeps its colour where two cross.", "note"
    )
    plot = Plot(
        followed_figure(axis.parameter, table, axis.log, view.units),
        source=tables.followed_modes.source(),
    )
    title = f"Modes against {in_sentence(axis.parameter.label)}"
    return [Panel(title + with_whom(followers_of([axis.parameter])), [note, plot], 12)]


def _campbell_panels(view: View) -> list[Panel]:
    study, top = view.study, shown_span(view.study)[1]
    criticals = list_criticals(view.analysis, top)
    counted = [each for each in criticals if each.strength >= study.driveline.significance]
    # Those in or near the running range matter most, and then the strong ones.
    chosen = sorted(criticals, key=lambda c: (c not in counted, c.margin > 0.2, -c.strength))[
        :_MOST_ROWS
    ]
    rows = [_row(view, each, each in counted) for each in chosen]
    remark = (
        "Strength is an order's torque on the mode, against the strongest order's. Those under "
        f"{percent(float(study.driveline.significance))} do not count for the margin. "
        "Each speed is that of the damped peak, which may lie off its undamped mode's line."
    )
    if len(criticals) > len(rows):
        remark += f" {len(criticals) - len(rows)} more are weaker or further off."
    plot = Plot(
        campbell_figure(
            study,
            tables.shown_modes(view, max((c.mode for c in criticals), default=0)),
            criticals,
            top,
            view.units,
        ),
        430,
        source=tables.critical_speeds.source(),
    )
    return [
        Panel(
            "Campbell diagram",
            [
                Text(_verdict(view, counted), "finding"),
                plot,
                Text("Click a critical speed to see the motion there.", "hint"),
            ],
            7,
        ),
        Panel(
            "Critical speeds",
            [
                Table(
                    ("Speed", "Order", "Mode", "Strength", "Margin", ""),
                    rows,
                    source=tables.critical_speeds.source(),
                ),
                Text(remark, "note"),
            ],
            5,
        ),
        *vector_sum_panels(view, tables.shown_modes(view)),
    ]


def _row(view: View, critical: Critical, counts: bool) -> list[Cell]:
    margin: Cell = (
        percent(critical.margin)
        if critical.margin
        else Text("inside", "bad" if counts else "plain")
    )
    return [
        SPEED.readable(critical.speed, view.units),
        f"{critical.order:.4g}",
        str(critical.mode or "motor"),
        percent(critical.strength),
        margin,
        Button("Motion", Command("motion_at", (critical.speed,))),
    ]


def _verdict(view: View, counted: list[Critical]) -> str:
    if not counted:
        return "No significant critical speed lies below or near the running speed."
    nearest = min(counted, key=lambda each: (each.margin, -each.strength))
    which = (
        f"order {nearest.order:.4g} of {nearest.mode_name} at "
        f"{SPEED.readable(nearest.speed, view.units)}"
    )
    if nearest.margin:
        return (
            f"The nearest critical speed is {which}, "
            f"{percent(nearest.margin)} from the running speed."
        )
    inside = sum(not each.margin for each in counted)
    if inside == 1:
        return f"One critical speed lies in the running range: {which}."
    return f"{inside} critical speeds lie in the running range. The strongest is {which}."


VIEW = Page(
    "modes",
    "Modes",
    "Natural frequencies and mode shapes",
    needing(has_modes, at_once(_mode_panels)),
    reported=has_modes,
    applies=has_modes,
    purpose="Natural frequencies and mode shapes. Needs an elastic shaft.",
)
CAMPBELL_VIEW = Page(
    "campbell",
    "Critical speeds",
    "Critical speeds, where an order meets a natural frequency",
    needing(is_shaken, at_once(_campbell_panels)),
    reported=is_shaken,
    applies=is_shaken,
    purpose="The Campbell diagram. Needs an elastic shaft and an excitation.",
)
