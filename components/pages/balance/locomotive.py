"""A locomotive's weights, their castings, and what they leave."""

import numpy as np

from components.figures.balance import overload_figure, wheel_figure
from components.figures.motion import cycle_figure
from components.figures.style import Scale
from components.pages.base import Page, at_once
from components.pages.table_blocks import cycle_plot
from components.state.session import Command, View
from components.ui.blocks import Block, Button, Panel, Plot, Table, Text
from solvers.balance.locomotive import shift
from solvers.numerics.arrays import Array
from studies.metrics import metrics_of
from studies.metrics.locomotive import NO_SEGMENT, wheels_of
from studies.model.balance.locomotive import SAMPLES, SIDES, Wheels
from studies.tables import balance_locomotive as tables
from studies.units.dimensions import ANGLE, FORCE, LENGTH, MASS, ROAD_SPEED, TORQUE
from studies.units.numbers import percent


def _panels(view: View) -> list[Panel]:
    if view.study.locomotive is None:
        start = Button("Open the class Su", Command("preset", ("locomotive-su",)))
        return [
            Panel(
                "",
                [
                    Text(
                        "This study is not a locomotive. Start from the preset, and change it.",
                        "note",
                    ),
                    start,
                ],
                12,
            )
        ]
    wheels = wheels_of(view.analysis)
    wheel_names = [
        (index, axle.name, side) for index, axle in enumerate(wheels.engine.axles) for side in SIDES
    ]
    rows = []
    for index, name, side in wheel_names:
        wheel = wheels.wheel(index, side)
        weights = (wheel.rotating, wheel.return_crank, wheel.vertical, wheel.excess, wheel.total)
        rows.append((f"{name}, {side}", *(_weight(view, weight) for weight in weights)))
    table = Table(
        ("Wheel", "Rotating parts", "Return crank", "Vertical balance", "Excess balance", "Total"),
        rows,
        source=tables.wheel_weights.source(),
    )
    remark = Text(
        "Each is a mass at the crank radius, "
        "shifted with the rotation from the point opposite its crank.",
        "note",
    )
    drawings = [
        Panel(f"{name.capitalize()}, {side}", _casting(view, wheels, index, side), 2)
        for index, name, side in wheel_names
    ]
    return [
        *_effects(view, wheels),
        Panel("Counterweights", [table, remark], 12),
        *drawings,
        *_curves(view),
    ]


def _curves(view: View) -> list[Panel]:
    titles = {
        "Forces of the right piston and main rod": tables.locomotive_forces,
        "Wheel loads on the rails": tables.wheel_loads,
    }
    return [
        Panel(title, [cycle_plot(table(view), table.source(), view.units, 330)])
        for title, table in titles.items()
    ]


def _weight(view: View, weight: Array) -> str:
    return (
        f"{MASS.readable(float(abs(weight)), view.units)} at {ANGLE.readable(float(shift(weight)))}"
        if abs(weight)
        else ""
    )


def _effects(view: View, wheels: Wheels) -> list[Panel]:
    def value(key: str) -> float:
        return metrics_of(view.study)[f"locomotive.{key}"].evaluate(view.analysis).value or 0.0

    left, squared, some = (
        wheels.residuals,
        wheels.squared_speed(wheels.engine.speed),
        slice(None, None, 10),
    )
    angle, lift = np.linspace(0, 2 * np.pi, SAMPLES, endpoint=False)[some], value("lift_speed")
    speed = ROAD_SPEED.readable(float(wheels.engine.speed), view.units)
    lifts = f", and a wheel lifts at {ROAD_SPEED.readable(lift, view.units)}" if lift else ""
    blow = Text(f"At {speed} the hammer blow K is {value('overload'):.3f}{lifts}.", "finding")
    panels = [
        Panel(
            "Hammer blow",
            [
                blow,
                Plot(
                    overload_figure(wheels, lift or np.inf, view.units),
                    250,
                    source=tables.hammer_blow.source(),
                ),
            ],
            4,
        )
    ]
    for key, label, dimension, curves in (
        ("surge", "Surging force", FORCE, (left.bare_surge, left.surge)),
        ("yaw", "Yawing moment", TORQUE, (left.bare_yaw, left.yaw)),
    ):
        sentence = (
            f"The {key} peaks at {dimension.readable(value(key), view.units)}, "
            f"which is {percent(value(f'{key}_share'))} of the unbalanced value there."
        )
        named = {
            name: curve[some] * squared
            for name, curve in zip(("Without balancing", "With the weights"), curves, strict=True)
        }
        figure = cycle_figure(
            angle,
            named,
            Scale(label, dimension, view.units),
            "Right crank angle",
        )
        panels.append(
            Panel(
                label,
                [
                    Text(sentence, "finding"),
                    Plot(figure, 250, source=tables.surge_and_yaw.source("angle", f"*{key}")),
                ],
                4,
            )
        )
    return panels


def _casting(view: View, wheels: Wheels, axle: int, side: str) -> list[Block]:
    segment = wheels.segment(axle, side)
    if segment is None:
        return [
            Text("Give the segment's radius and this axle's thickness for its casting.", "note")
        ]
    if np.isnan(segment.mass):
        return [Text(NO_SEGMENT, "bad")]
    sizes = [
        ("Chord", LENGTH.readable(float(segment.chord), view.units)),
        ("Rise", LENGTH.readable(float(segment.rise), view.units)),
        ("Angle", ANGLE.readable(float(segment.angle))),
        ("Centroid", LENGTH.readable(float(segment.centroid), view.units)),
        ("Mass", MASS.readable(float(segment.mass), view.units)),
    ]
    source = tables.segments.source(axle=wheels.engine.axles[axle].name, side=side)
    figure = wheel_figure(wheels, wheels.wheel(axle, side).total, segment, view.units)
    return [Plot(figure, 140, source=source), Table(("Segment", ""), sizes, source)]


VIEW = Page(
    "locomotive",
    "Locomotive",
    "Wheel counterweights, hammer blow, surge and yaw",
    at_once(_panels),
    reported=lambda view: view.study.locomotive is not None,
    applies=lambda view: view.study.locomotive is not None,
    purpose="Balance weights and hammer blow of a steam locomotive.",
)
