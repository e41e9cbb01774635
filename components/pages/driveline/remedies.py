"""What a softer shaft, a moved flywheel or a sprung one would do."""

import numpy as np
from dash import html

from components.figures.passing import Shading, not_computed, shaded, span_shading
from components.figures.resonance import places_figure, stiffness_figure
from components.pages.base import Page, at_once
from components.pages.driveline.preconditions import needing, shaft_choice
from components.pages.table_blocks import shown_table
from components.state.session import Command, View
from components.ui.blocks import Block, Button, Deferred, Panel, Plot, Table, Text, remark
from components.ui.check_table import verdict_headline
from studies.analyses import detuning
from studies.analyses.shaft_tuning import critical_stiffnesses, is_tunable
from studies.common.errors import StudyError
from studies.document.parameters import in_sentence
from studies.document.paths import rows_at, with_value
from studies.document.share_link import Link
from studies.parametric.passing import passing_spans
from studies.results.limit_checks import all_bounds
from studies.results.verdict import Verdict
from studies.tables import driveline_remedies as tables
from studies.tables.driveline_tuning import critical_sizes, elastic_over_rigid, sizes_of
from studies.tables.topics import is_shaken, shaft_names
from studies.units.dimensions import STIFFNESS


def _panels(view: View) -> list[Panel]:
    aim = detuning.Aim.of(view.analysis)
    return [
        *_stiffness(view, aim),
        Panel("Best position for the flywheel", _places(view, aim)),
        Panel("A sprung flywheel", _sprung(view, aim)),
        _against_rigid(view),
    ]


def _chosen_shaft(view: View) -> int | None:
    names, shafts = shaft_names(view, is_tunable), view.study.driveline.shafts
    return [shaft.name for shaft in shafts].index(view.chosen("shaft", names)) if names else None


def has_passing(view: View) -> bool:
    """Whether there is anything for `passing` to say."""
    index = _chosen_shaft(view) if is_shaken(view) else None
    by_stiffness = index is not None and view.study.driveline.shafts[index].build is None
    return by_stiffness and bool(all_bounds(view.study).each)


def passing(view: View) -> tuple[Text, Shading]:
    """The stiffnesses of the chosen shaft at which the whole design passes."""
    index = _chosen_shaft(view)
    assert index is not None
    try:
        criticals = critical_stiffnesses(view.analysis, index).values()
        spans = passing_spans(view.study, detuning.around_criticals(view.study, index, criticals))
    except StudyError as error:
        return not_computed(error)
    subject = f"As {view.study.driveline.shafts[index].name} is changed, the whole design"
    return Text(spans.sentence(view.units, subject), "finding"), span_shading(spans, view.units)


def _stiffness(view: View, aim: detuning.Aim) -> list[Panel]:
    if (index := _chosen_shaft(view)) is None:
        return remark("Critical stiffnesses need a shaft or a belt.")
    shafts, units = view.study.driveline.shafts, view.units
    name = shafts[index].name
    if shafts[index].build is not None:
        return [_criticals(view, index, 12)]
    found = detuning.study_stiffness(view.analysis, index, aim.metric)
    if not np.nan_to_num(found.values).any():
        return []
    current = float(shafts[index].whole_stiffness), aim.metric.evaluate(view.analysis).value
    figure = stiffness_figure(found, current, aim.failed.posed.limit if aim.failed else None, units)
    words: list[Block] = [] if aim.failed else [Text(_smoother(view, name, found))]
    is_checked = has_passing(view)
    if is_checked and view.printed:
        text, shading = passing(view)
        words, figure = [text, *words], shaded(figure, shading)
    elif is_checked:
        words.insert(0, Deferred("remedy", "Finding where the whole design passes…"))
    width = 4 if shafts[index].diameter is None else 5
    return [
        Panel(
            f"The stiffness of {name}",
            [*words, Plot(figure, 250, source=tables.stiffness.source())],
            12 - width,
        ),
        _criticals(view, index, width),
    ]


def _criticals(view: View, index: int, width: int) -> Panel:
    shaft = view.study.driveline.shafts[index]
    source = critical_sizes.source("order", "stiffness", "length", "diameter", shaft=shaft.name)
    sizes = sizes_of(view, [index])
    table = shown_table(sizes, source, view.units)
    note = "The strongest orders, undamped, at the study's speed."
    if "Diameter" in table.headings:
        steel = " of steel" * (shaft.build is None)
        note += (
            f" A shaft{steel} has that stiffness at either that length, or that greatest diameter "
            "with the others in proportion."
        )
    return Panel(
        "Critical stiffnesses", [table, Text(" ".join([note, *sizes.notes]), "note")], width
    )


def _against_rigid(view: View) -> Panel:
    table = shown_table(elastic_over_rigid(view), elastic_over_rigid.source(), view.units)
    note = (
        f"The amplitude of the speed of {view.study.driveline.watch}, at the study's speed and "
        "load. Where the ratio is below 1, the elastic shafts smooth that order."
    )
    return Panel("Each order, against rigid shafts", [table, Text(note, "note")], 12)


def _smoother(view: View, name: str, found: detuning.StiffnessStudy) -> str:
    def text(stiffness: float) -> str:
        return str(STIFFNESS.typed(stiffness, view.units, 3))

    spans = [
        f"below {text(stop)}"
        if start == found.stiffness[0]
        else f"from {text(start)} to {text(stop)}"
        for start, stop in found.helpful
    ]
    if not spans:
        return (
            f"At the study's speed and load, no stiffness of {name} is smoother than a rigid one."
        )
    return (
        f"At the study's speed and load, an elastic {name} is smoother than a rigid one "
        f"{', and '.join(spans[:4])}."
    )


def _places(view: View, aim: detuning.Aim) -> list[Block]:
    metric, places = aim.metric, detuning.flywheel_places(view.study, aim.metric)
    if np.isnan(list(places.values())).all():
        return [Text(f"{metric.title} has no value wherever the flywheel sits.", "note")]
    best = min(places, key=lambda name: np.nan_to_num(metric.sign * places[name], nan=np.inf))
    where = "where it is" if best == next(iter(places)) else f"moved to {best}"
    sentence = (
        f"For the {in_sentence(metric.title)}, the flywheel's inertia does most good {where}."
    )
    if aim.failed and not aim.failed.bound.holds(places[best]):
        sentence += " Even there it breaks its limit."
    return [
        Text(sentence),
        Plot(
            places_figure(places, metric, view.units), 220, source=tables.flywheel_places.source()
        ),
    ]


def _sprung(view: View, aim: detuning.Aim) -> list[Block]:
    dampers = rows_at(view.document, "driveline.dampers")
    found = tables.sprung_ring(view)
    if found is None:
        return [Text("A sprung flywheel needs a speed fluctuation to cancel.", "note")]
    order, row = found
    sprung = View(
        Link(with_value(view.document, "driveline.dampers", [*dampers, row]), units=view.units)
    )
    metrics = tables.sprung_metrics(view, aim)
    current, after = (
        each.values(metrics) | {"Verdict": verdict_headline(Verdict.of(each.analysis))}
        for each in (view, sprung)
    )
    sentence = (
        f"A ring of {row['inertia']} on a spring of {row['stiffness']} cancels order "
        f"{order:.4g} at the flywheel "
        "(Rerikh §57). It does so at this speed only, and adds a critical speed on either side."
    )
    if view.study.driveline.modal_damping:
        sentence += " Modal damping acts on the ring too, and spoils some of that."
    return [
        Text(sentence),
        Table(
            ("", "Current", "With it"),
            [(title, current[title], after[title]) for title in current],
            source=tables.sprung_flywheel.source(),
        ),
        Button("Add it as a damper", Command("put", ("driveline.dampers", [*dampers, row]))),
    ]


VIEW = Page(
    "remedies",
    "Remedies",
    "Shaft stiffness, flywheel position or a tuned damper against a resonance",
    needing(is_shaken, at_once(_panels)),
    lambda form: html.Div(shaft_choice(form, is_tunable), className="toolbar"),
    reported=is_shaken,
    applies=is_shaken,
    purpose="Ways to move or damp a resonance. Needs an elastic shaft and an excitation.",
)
