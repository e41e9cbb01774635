"""The Motion page: what happens within one cycle."""

from components.blocks import Block, Panel, Plot, Stats, Text
from components.figures import motion as figures
from components.pages.page import Page, at_once
from components.session import View
from studies.cycle import cycle_of
from studies.metrics.output import output_metrics
from studies.metrics.rotation import NO_EXCITATION
from studies.schema.attachments import DrivenOrders
from studies.schema.gas import WorkSeries

_HEIGHT = 218


def _panels(view: View) -> list[Panel]:
    if not view.analysis.excitation.sources:
        return [Panel("", [Text(NO_EXCITATION, "note")], 12)]
    cycle, units = cycle_of(view.analysis), view.units
    speed: Block = Text(cycle.no_speed or "", "bad")
    spectrum = speed
    if cycle.speeds:
        speed = Plot(figures.speed_figure(cycle, units), _HEIGHT)
        spectrum = Plot(figures.spectrum_figure(cycle), _HEIGHT)
    about_mean = any(
        isinstance(each, WorkSeries | DrivenOrders) for each in view.study.machine.forcings
    )
    torque = Panel(
        "Torque on the crank, about its mean" if about_mean else "Torque on the crank",
        [Plot(figures.torque_figure(cycle, units), _HEIGHT)],
        4 if cycle.pressures else 12,
    )
    pressures = [
        Panel("Cylinder pressure", [Plot(figures.pressure_figure(cycle, units), _HEIGHT)], 5),
        Panel("p–V diagram", [Plot(figures.indicator_figure(cycle, units), _HEIGHT)], 3),
    ]
    return [
        *_output(view),
        *(pressures if cycle.pressures else []),
        torque,
        Panel("Speed over the cycle", [speed]),
        Panel("Spectrum of the speed", [spectrum]),
    ]


def _output(view: View) -> list[Panel]:
    figures = view.figures(output_metrics(view.study))
    if not figures:
        note = (
            "This input gives only the swing of the work, so there is no power or pressure to show."
        )
        return [Panel("", [Text(note, "note")], 12)]
    return [Panel("", [Stats(figures)], 12)]


PAGE = Page("Motion", "What happens within one cycle?", at_once(_panels))
