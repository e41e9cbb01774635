"""The Motion page: what happens within one cycle."""

from components.blocks import Block, Panel, Plot, Text
from components.figures import motion as figures
from components.pages.page import Page, at_once
from components.session import View
from studies.cycle import cycle_of
from studies.metrics import metrics_of
from studies.metrics.rotation import NO_EXCITATION

_HEIGHT = 232


def _panels(view: View) -> list[Panel]:
    if not view.analysis.excitation.sets:
        return [Panel("", [Text(NO_EXCITATION, "note")], 12)]
    cycle, units = cycle_of(view.analysis), view.units
    pressure: Block = Text("This gas input gives the work or the torque, and no pressure.", "note")
    if cycle.pressures:
        pressure = Plot(figures.pressure_figure(cycle, units), _HEIGHT)
    speed: Block = Text(cycle.no_speed or "", "bad")
    spectrum = speed
    if cycle.speeds:
        speed = Plot(figures.speed_figure(cycle, units), _HEIGHT)
        spectrum = Plot(figures.spectrum_figure(cycle), _HEIGHT)
    with_mean = "mean_torque" in metrics_of(view.study)
    torque = Plot(figures.torque_figure(cycle, units), _HEIGHT)
    return [
        Panel("Cylinder pressure", [pressure]),
        Panel(
            "Torque on the crank" if with_mean else "Torque on the crank, about its mean", [torque]
        ),
        Panel("Speed over the cycle", [speed]),
        Panel("Spectrum of the speed", [spectrum]),
    ]


PAGE = Page("Motion", "What happens within one cycle?", at_once(_panels))
