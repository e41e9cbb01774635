"""Any shaft's, mass's or damper's result against speed, and the barred ranges."""

from typing import Any

import numpy as np
from dash import html

from components.figures.resonance import scan_figure
from components.pages.base import Page, SoFar, Work
from components.pages.driveline.limits import barred_blocks, rule_panels
from components.pages.driveline.preconditions import needing
from components.state.session import View
from components.ui.blocks import Panel, Plot, Table, Text, remark
from components.ui.forms import Form
from components.ui.widgets import button, option_menu
from solvers.numerics.arrays import Array
from studies.analyses.barred_speeds import Scan
from studies.document.parameters import in_sentence
from studies.metrics import Metric
from studies.results.verdict import Check
from studies.tables import driveline_response as tables
from studies.tables import verdict
from studies.tables.topics import is_forced
from studies.units.dimensions import SPEED

_NOUNS = {"shafts": "Shaft", "masses": "Mass", "dampers": "Damper"}


def _form(form: Form) -> Any:
    if not is_forced(form.view):
        return None
    part, own, metric = tables.chosen_result(form.view)
    parts = {
        key: f"{_NOUNS[key.partition('.')[0]]}: {key.partition('.')[2]}"
        for key in tables.part_metrics(form.view)
    }
    quantities = {key: each.title for key, each in own.items()}
    limits = button("Limits…", "open_editor", "table", "limits", variant="subtle")
    menus = [
        option_menu("part", parts, part),
        option_menu("quantity", quantities, str(metric.key[-1])),
    ]
    return html.Div([html.Span("Show", className="lead"), *menus, limits], className="toolbar")


def _work(view: View) -> Work:
    scan, metric, units = Scan(view.analysis), tables.chosen_result(view)[2], view.units

    def panels(curves: dict[str, Array]) -> list[Panel]:
        speeds = scan.speeds(metric)
        limits, barred = scan.levels(metric, speeds), scan.barred(units)
        figure = scan_figure(view.study, metric, speeds, curves, limits, barred, units)
        sentence = _peak(view, metric, speeds, curves["Sum"])
        sentence += _misfire(view, scan.worst_misfire(metric)) if "Worst misfire" in curves else ""
        return [
            Panel(
                metric.title,
                [Text(sentence, "finding"), Plot(figure, 390, source=tables.response.source())],
                8,
            ),
            Panel("Barred speeds", barred_blocks(view, scan), 4),
            *rule_panels(view),
            *_tables(view),
        ]

    return tables.response_curves(view, scan, metric).then(panels)


def _sketch(view: View, so_far: SoFar) -> list[Panel]:
    if so_far.sketches or not is_forced(view):
        return []
    scan, metric = Scan(view.analysis), tables.chosen_result(view)[2]
    speeds = scan.speeds(metric)
    curves = {"Sum": scan.values(metric, speeds)}
    figure = scan_figure(view.study, metric, speeds, curves, [], [], view.units)
    said = (
        "First picture, at the study's own load with every cylinder firing. The whole result will "
        "replace it, with the limits and any worse case."
    )
    title = f"{metric.title} (first picture)"
    return [*remark(said, "warning"), Panel(title, [Plot(figure, 390)], 8)]


def _peak(view: View, metric: Metric, speeds: Array, values: Array) -> str:
    if np.isnan(values).all():
        return f"{metric.title} has no value."
    at = int(np.nanargmax(values))
    edge = ", the end of the speeds shown" if at in (0, len(speeds) - 1) else ""
    where = edge or _outside_service(view, speeds[at])
    sentence = (
        f"{metric.title} is greatest at {SPEED.readable(speeds[at], view.units)}{where}: "
        f"{metric.readable(values[at], view.units)}."
    )
    if not np.isnan(values).any():
        return sentence
    return (
        "At some speeds there is no value, as on an undamped resonance or where no trace is given. "
        f"Among the others, {in_sentence(sentence)}"
    )


def _outside_service(view: View, speed: float) -> str:
    machine = view.study.machine
    low, high = map(float, machine.speed_span)
    if 0.999 * low <= speed <= 1.001 * high:
        return ""
    noun = "speeds" if machine.has_speed_range else "speed"
    return f", {'below' if speed < low else 'above'} the running {noun}"


def _misfire(view: View, worst: Check) -> str:
    if not worst.place.misfire or worst.value is None:
        return ""
    sentence = (
        f" In service, its worst is {worst.bound.metric.readable(worst.value, view.units)}, "
        f"{worst.place_in_words(view.study, view.units)}."
    )
    if worst.state != "failed":
        return sentence
    unchecked = "" if view.study.duty.misfire else ", but the verdict leaves misfires out"
    return f"{sentence} That breaks its limit{unchecked}."


def _tables(view: View) -> list[Panel]:
    panels = []
    for group in _NOUNS:
        parts = {
            key.partition(".")[2]: own
            for key, own in tables.part_metrics(view).items()
            if key.startswith(f"{group}.")
        }
        labels = {key: metric.heading for own in parts.values() for key, metric in own.items()}
        rows = [
            (
                name,
                *(view.values([own[key]])[own[key].title] if key in own else "" for key in labels),
            )
            for name, own in parts.items()
        ]
        if rows:
            title = (
                f"{group.capitalize()} at "
                f"{SPEED.readable(float(view.study.machine.running_speed), view.units)}"
            )
            panels.append(
                Panel(title, [Table(("", *labels.values()), rows, source=verdict.results.source())])
            )
    return panels


VIEW = Page(
    "response",
    "Against speed",
    "Vibratory torque and stress against speed, and barred speed ranges",
    needing(is_forced, _work),
    _form,
    sketch=_sketch,
    reported=is_forced,
    applies=is_forced,
    purpose="Vibratory torque over the speed range. Needs a shaft and an excitation.",
)
