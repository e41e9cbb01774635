"""A plain wheel, sized for the required inertia or as it is dimensioned."""

from dataclasses import dataclass

import numpy as np

from solvers import wheel as shapes
from solvers.arrays import Value
from studies.schema.wheel import Wheel


@dataclass(frozen=True)
class MadeWheel:
    width: Value
    mass: Value
    inertia: Value
    """At its own speed."""


def make_wheel(wheel: Wheel, required: Value) -> MadeWheel:
    """The required inertia is the crank's, and is not used if the width is given."""
    density, inner = wheel.effective("density"), wheel.inner_radius
    rim = shapes.ring(wheel.radius, inner, 1.0, density)
    carrier = {
        "disc": shapes.Body(0.0, 0.0),
        "web": shapes.ring(inner, wheel.bore / 2, wheel.thickness, density),
        "spokes": shapes.spokes(inner, wheel.bore / 2, wheel.spokes, wheel.thickness, density),
    }[wheel.shape]
    width = wheel.width
    if width is None:
        width = np.maximum(
            (required / wheel.ratio**2 - carrier.inertia) / rim.inertia, wheel.thickness
        )
    return MadeWheel(width, carrier.mass + width * rim.mass, carrier.inertia + width * rim.inertia)


def overspeed_stress(wheel: Wheel, top_speed: Value) -> Value:
    """A rim is taken as free: its spokes or web neither hold it nor bend it."""
    speed = top_speed * wheel.ratio * wheel.overspeed
    return shapes.spinning_stress(
        wheel.radius, wheel.inner_radius, speed, wheel.effective("density")
    )
