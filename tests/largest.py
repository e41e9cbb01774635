"""Studies that stand on the limits of docs/format.md."""

from itertools import pairwise

import numpy as np

from studies.common import size_limits
from studies.document.presets import preset
from studies.schema.followers import MOST_FOLLOWERS
from studies.schema.review import MOST_SLIDERS, MOST_VIEWS
from tests.helpers import axis, changed

SPEED_RANGE = {"machine.speed_range": ["900 rpm", "1600 rpm"]}


def cylinders(count=size_limits.CYLINDERS):
    """Each differs from the others, so none is solved for another."""
    rows = [
        {"phase": f"{720 * index / count} deg", "piston_mass": f"{3 + index / count} kg"}
        for index in range(count)
    ]
    return changed(preset("stationary-single"), {"machine.cylinders": rows})


def masses(count=size_limits.MASSES, order=size_limits.ORDER, cylinder_count=6):
    names = ["flywheel", *(f"mass {index}" for index in range(1, count))]
    shaft = {"stiffness": "9 MN*m/rad", "damping": "50 N*m*s/rad", "rated_torque": "9 kN*m"}
    line = {
        "masses": [{"name": name, "inertia": "0.1 kg*m^2"} for name in names[1:]],
        "shafts": [{"name": b, "from": a, "to": b, **shaft} for a, b in pairwise(names)],
        "max_order": order,
    }
    document = cylinders(cylinder_count)
    seats = {f"machine.cylinders.{i}.on": names[i % count] for i in range(cylinder_count)}
    return changed(document, {"driveline": line, **seats})


def traces(
    count=size_limits.TRACES,
    samples=size_limits.STUDY_SAMPLES // size_limits.TRACES,
    cylinder_count=1,
):
    angle = np.linspace(-360, 360, samples, endpoint=False).round(4)
    rows = [
        {
            "load": index / max(count - 1, 1),
            "angle": angle.tolist(),
            "value": (1 + (30 + index) * np.exp(-(((angle - 10) / 30) ** 2))).round(3).tolist(),
        }
        for index in range(count)
    ]
    gas = {"kind": "pressure_table", "period": "720 deg", "unit": "bar", "traces": rows}
    return changed(cylinders(cylinder_count), {"machine.cylinder.gas": gas})


def terms(cylinder_count=1):
    rows = [{"order": k / 2, "sin": [0, 1 / k**2]} for k in range(1, 2 * size_limits.ORDER + 1)]
    gas = {"kind": "work_series", "period": "720 deg", "unit": "bar", "terms": rows}
    return changed(cylinders(cylinder_count), {"machine.cylinder.gas": gas})


def square_map(document, points=1000):
    x = axis("machine.flywheel.inertia", "5 kg*m^2", "50 kg*m^2", points)
    return changed(document, {"sweep": {"x": x, "y": axis("machine.load", 0, 1, points)}})


def peak_pressures(count=size_limits.PEAK_PRESSURES, samples=size_limits.TRACE_SAMPLES):
    peaks = [
        {"speed": f"{500 + 6 * index} rpm", "pressure": f"{40 + index % 7} bar"}
        for index in range(count)
    ]
    changes = {"machine.cylinder.gas.peak_pressures": peaks, "machine.speed": "1200 rpm"}
    document = changed(traces(1, samples), {"machine.cylinder.gas.traces.0.load": None})
    return changed(document, changes | SPEED_RANGE)


def harmonics(count=size_limits.TRACES):
    orders = np.arange(1, 2 * size_limits.ORDER + 1) / 2
    rows = [
        {"mean_pressure": f"{0.1 * row:.1f} bar"}
        | dict.fromkeys(("sin", "cos"), ((1 + row / 20) / (1 + orders**2)).round(6).tolist())
        for row in range(count)
    ]
    gas = {"kind": "harmonics", "period": "720 deg", "unit": "bar", "rows": rows}
    gas |= {"mean_pressure": "6.3 bar", "orders": orders.tolist()}
    return changed(cylinders(1), {"machine.cylinder.gas": gas})


def inertias(count):
    return [f"driveline.masses.{index}.inertia" for index in range(count)]


def whole_duty(document, tolerances=0):
    rows = [{"parameter": path, "within": "5 %"} for path in inertias(tolerances)]
    duty = {"misfire": True, "tolerances": bool(rows)}
    changes = {"machine.speed": "1200 rpm", "duty": duty, "tolerances": rows}
    return changed(document, SPEED_RANGE | changes)


def sliders(document, count=MOST_SLIDERS):
    return document | {"sliders": [{"parameter": path} for path in inertias(count)]}


def followers(document, count=MOST_FOLLOWERS):
    leader, *others = inertias(count + 1)
    rows = [{"parameter": path, "follows": leader} for path in others]
    sweep = {"x": axis(leader, "0.05 kg*m^2", "0.2 kg*m^2")}
    return document | {"followers": rows, "sweep": sweep}


def views(document, count=MOST_VIEWS):
    sweeps = (axis("machine.speed", "500 rpm", f"{700 + index} rpm") for index in range(count))
    return document | {"review": [{"caption": "x" * 500, "sweep": {"x": x}} for x in sweeps]}
