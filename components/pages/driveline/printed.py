"""Sections of a torsional calculation that only the report has."""

from typing import Any

import numpy as np

from components.figures.driveline import orders_figure
from components.pages.base import Page, at_once
from components.pages.driveline import limits
from components.state.session import View
from components.ui.blocks import Panel, Plot, Table, Text
from solvers.numerics.arrays import Array, prominent_peaks
from studies.tables import driveline_model as tables
from studies.tables import driveline_response
from studies.tables.columns import Column
from studies.tables.declaration import Declaration
from studies.tables.topics import is_forced
from studies.units.dimensions import NUMBER, SPEED
from studies.units.numbers import readable


def _text(view: View, column: Column, value: Any) -> str:
    """With enough figures to repeat the calculation. What is absent or zero stays empty."""
    if isinstance(value, str):
        return str(value)
    if np.isinf(value):
        return "rigid"
    if np.isnan(value) or not value:
        return ""
    if column.dimension is NUMBER:
        return readable(value, 5 if column.key == "speed_ratio" else 4)
    number = value / column.dimension.size(view.units)
    return f"{number:.6g}" if abs(number) < 1e4 else f"{number:,.0f}".replace(",", "\u202f")


def _filled(view: View, declaration: Declaration) -> Table:
    is_geared = any(ratio != 1 for ratio in view.analysis.elastic.lumped.ratios)
    texts = {
        column.dimension.title(column.title, view.units): [
            _text(view, column, value) for value in column.values
        ]
        for column in declaration(view).columns
        if is_geared or not column.key.startswith(("speed_ratio", "referred"))
    }
    used = {heading: cells for heading, cells in texts.items() if any(cells)}
    rows = [list(row) for row in zip(*used.values(), strict=True)]
    return Table(tuple(used), rows, declaration.source())


def _mass_elastic_panels(view: View) -> list[Panel]:
    note = (
        "Each value is at its part's own speed; a referred one is times the square of the speed "
        "ratio. The mechanism is the mean inertia of pistons, rods and any linkage. "
        "What depends on speed or load is given at the study's own."
    )
    if modal := view.study.driveline.modal_damping:
        note += f" Every mode also has a damping ratio of {readable(float(modal))}."
    panels = [Panel("Masses", [_filled(view, tables.masses), Text(note, "note")], 12)]
    shafts = _filled(view, tables.shafts)
    return panels + [Panel("Shafts", [shafts], 12)] * bool(shafts.rows)


def _free_end_panels(view: View) -> list[Panel]:
    metric, speeds, total, orders = driveline_response.free_end_curves(view)
    figure = orders_figure(metric, speeds, total, orders, view.units)
    rows = [
        (
            f"{order:.4g}",
            SPEED.readable(speeds[at], view.units),
            metric.readable(own[at], view.units),
        )
        for order, own in orders.items()
        for at in _peaks(own)
    ]
    note = (
        "Half of peak to peak, at the study's load and in normal firing. "
        "At low speeds most of it is the swing of the whole line, which twists nothing."
    )
    panels = [
        Panel(
            metric.title,
            [Plot(figure, 320, source=driveline_response.free_end.source()), Text(note, "note")],
            12,
        )
    ]
    peaks = Table(("Order", "At", "Amplitude"), rows, source=driveline_response.free_end.source())
    return panels + [Panel("Peaks of those orders", [peaks], 12)] * bool(rows)


def _peaks(values: Array) -> list[int]:
    """The three highest of those that stand a fifth above their surroundings."""
    # An end of the computed speeds is no peak, and a cancelled order's rounding has none.
    known = np.flatnonzero(values > 1e-9 * np.nanmax(values))
    tops = known[prominent_peaks(np.log(values[known]), np.log(1.2))]
    return sorted(tops[np.argsort(-values[tops])][:3].tolist())


MASS_ELASTIC = Page(
    "mass_elastic",
    "Mass-elastic table",
    "The masses and shafts as they are solved",
    at_once(_mass_elastic_panels),
    applies=lambda view: view.study.driveline.is_elastic,
    has_ghosts=False,
)
FREE_END = Page(
    "free_end",
    "Free end's amplitude by order",
    "What a torsiograph at the free end would show",
    at_once(_free_end_panels),
    applies=is_forced,
    has_ghosts=False,
)
PRINTED_AFTER = {
    "driveline.model": [MASS_ELASTIC],
    "driveline.response": [FREE_END, limits.SECTION],
}
"""By the section that they follow in a report."""
