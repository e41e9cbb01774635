"""Where a result stands on weaker ground than its digits suggest."""

from collections.abc import Iterator

import numpy as np

from solvers.crank import GRAVITY
from studies.analysis import Analysis
from studies.dimensions import ANGLE, MASS, POWER, PRESSURE, SPEED
from studies.duty import sizing_loads
from studies.errors import quoted
from studies.flywheels.driven_weights import CamMotion, KinematicMotion
from studies.flywheels.free_weights import FreeWeights, PendulumMotion, SpringMotion
from studies.metrics import metrics_of
from studies.model_pressures import brake_mean_pressure
from studies.numerals import readable
from studies.schema.gas import PressureTable, WorkSeries
from studies.schema.gas_models import Engine
from studies.schema.study import Study
from studies.schema.tables import Table
from studies.speed_range import at_speed, over_speeds, requirement, telling_speeds

HARMONIC_RANGE = 0.02
LINEAR_RANGE = 0.05
LINEAR_SWING, LINEAR_TRAVEL = np.radians(20), 0.3


def cautions(analysis: Analysis) -> list[str]:
    """Those of one study at its own values."""
    found = list(input_cautions(analysis.study))
    if analysis.study.is_excited:
        with np.errstate(all="ignore"):
            found += [
                *_method_cautions(analysis),
                *_resonance_cautions(analysis),
                *_peak_cautions(analysis),
                *_power_cautions(analysis),
                *_gear_cautions(analysis),
                *device_cautions(analysis),
                *_wheel_cautions(analysis),
            ]
    return list(dict.fromkeys(found))


def input_cautions(study: Study) -> Iterator[str]:
    """Those that need no solving, and so hold for a whole sweep."""
    low, high = study.machine.duty
    for cylinder in study.machine.inheriting_cylinders:
        if masses := cylinder.estimates:
            told = [
                f"{key.replace('_', ' ')} {MASS.readable(float(m))}" for key, m in masses.items()
            ]
            yield f"Estimated from the bore, to about ±50 %: {' and '.join(told)}."
    for table in (forcing for forcing in study.machine.forcings if isinstance(forcing, Table)):
        if not table.follows_load and (low != high or study.machine.load != table.traces[0].load):
            each = " for each speed" if len(table.traces) > 1 else ""
            yield f"The table has a single trace{each}, which is taken to hold at every load."
        if isinstance(table, PressureTable):
            yield from _pressure_cautions(table)


def _pressure_cautions(table: PressureTable) -> Iterator[str]:
    for trace in table.traces:
        span, period = trace.angle[-1] - trace.angle[0], 360 * table.period
        if period - span > max(period / 4, 2 * np.diff(trace.angle).max()):
            yield (
                f"A pressure trace covers {span:g}° of its {period}° cycle; "
                "a straight line closes the rest."
            )
        if min(trace.value) * table.unit.size + table.unit.zero < -5e3:
            yield "A pressure trace goes below zero. If it is gauge pressure, say so in its unit."


def _peak_cautions(analysis: Analysis) -> Iterator[str]:
    for source in analysis.excitation.cylinder_sets:
        gas = source.cylinder.gas
        if isinstance(gas, Engine) and gas.peak_pressure and not source.cylinder.misfire:
            reached = source.pressures(1 / analysis.study.machine.following(1.0))[0].max()
            if abs(reached / gas.peak_pressure - 1) > 0.01:
                yield (
                    "The peak pressure does not fit the compression ratio, boost and power. "
                    f"The nearest that does, {PRESSURE.readable(reached)}, is used."
                )


def _power_cautions(analysis: Analysis) -> Iterator[str]:
    study, machine = analysis.study, analysis.study.machine
    for source in analysis.excitation.cylinder_sets:
        cylinder, gas = source.cylinder, source.cylinder.gas
        if isinstance(gas, Engine) and (mean := brake_mean_pressure(gas, machine)) > 35e5:
            yield (
                f"A brake mean pressure of {PRESSURE.readable(float(mean))} is beyond real "
                "engines. Check the power and the cylinders."
            )
        four_stroke = isinstance(gas, PressureTable) and gas.period == 2 and not cylinder.misfire
        if (
            four_stroke
            and source.gas_torque(machine.load)[0].real < -1e5 * cylinder.swept_per_radian
        ):
            yield "The four-stroke pressure trace absorbs work. Check its top dead centre."
    if machine.motor is None:
        return
    absorbed = (
        -analysis.excitation.total(lambda s: s.torque(machine.load))[0].real * machine.running_speed
    )
    if absorbed > 1.05 * machine.motor.rated_power:
        yield f"The machine absorbs {POWER.readable(absorbed)}, which overloads the motor."
    if len(study.demands) == 2 and study.demands[1][1] < study.demands[0][1]:
        yield (
            "The target for the motor's torque pulsation is stricter than that for δ, "
            "and sizes the flywheel."
        )


def _gear_cautions(analysis: Analysis) -> Iterator[str]:
    study = analysis.study
    gears = [m for m in metrics_of(study).values() if m.key[-1] == "torque_reversal"]
    if not gears:
        return
    speeds = np.append(
        study.machine.running_speed,
        telling_speeds(analysis) if study.machine.has_speed_range else [],
    )
    outcomes = over_speeds(analysis, speeds, lambda each: [gear.evaluate(each) for gear in gears])
    for gear, outcome in zip(gears, outcomes, strict=True):
        reversing = speeds[np.asarray(outcome.values) > 1]
        if len(reversing):
            ends = dict.fromkeys(SPEED.readable(end) for end in (reversing.min(), reversing.max()))
            where = (
                f"at speeds between {' and '.join(ends)}"
                if len(ends) > 1
                else f"at {next(iter(ends))}"
            )
            yield f"The torque in {quoted(gear.key[1])} reverses {where}, so its gear teeth hammer."


def device_cautions(analysis: Analysis) -> Iterator[str]:
    motion = analysis.rigid
    if isinstance(motion, PendulumMotion) and (swing := motion.swing().value or 0) > LINEAR_SWING:
        yield (
            f"The pendulum swings {ANGLE.readable(swing)}. "
            f"Beyond {ANGLE.readable(LINEAR_SWING)} it detunes, and the linear model flatters it."
        )
    if (
        isinstance(motion, SpringMotion | CamMotion)
        and (motion.travel().value or 0) > LINEAR_TRAVEL * motion.device.radius
    ):
        yield (
            f"The weights travel over {LINEAR_TRAVEL:g} of their radius, "
            "so the first-order design no longer holds."
        )
    if isinstance(motion, SpringMotion) and (force := motion.force().value):
        yield (
            f"The springs carry {readable(force / float(GRAVITY * motion.device.mass), 2)} times "
            "the weights' own weight, which seldom is practical."
        )
    if isinstance(motion, KinematicMotion) and any(
        isinstance(f, WorkSeries) for f in motion.machine.forcings
    ):
        yield (
            "A work series gives no mean torque, "
            "so the cam is cut for a pulley that passes on none."
        )


def _wheel_cautions(analysis: Analysis) -> Iterator[str]:
    margin = metrics_of(analysis.study).get("wheel.stress_margin")
    if margin and (margin.evaluate(analysis).value or 0) < 0:
        yield "At overspeed, the wheel's stress is above the allowed one."


def _method_cautions(analysis: Analysis) -> Iterator[str]:
    study = analysis.study
    if study.driveline.is_elastic:
        cranks = {mass for source in analysis.excitation.sources for mass, _ in source.places}
        worst, mass = max(
            [(0.0, ""), *((analysis.elastic.fluctuation(m).value or 0, m) for m in cranks)]
        )
        if worst > LINEAR_RANGE:
            yield (
                f"δ at the crank ({quoted(mass)}) is {readable(worst, 3)}. Above {LINEAR_RANGE} "
                "the linear elastic model is only a rough guide."
            )
    elif isinstance(analysis.rigid, FreeWeights):
        if (analysis.rigid.fluctuation(study.driveline.watch).value or 0) > LINEAR_RANGE:
            yield (
                f"δ is above {LINEAR_RANGE}, where the device's linear model is only a rough guide."
            )
    elif study.method == "exact":
        if (analysis.rigid.fluctuation(study.driveline.watch).value or 0) > 1:
            yield (
                "δ is above 1: the machine lurches rather than turns. "
                "Check the masses and the flywheel."
            )
    else:
        fluctuation = analysis.rigid.fluctuation(study.driveline.watch).value or 0
        if fluctuation > HARMONIC_RANGE:
            yield f"δ is above {HARMONIC_RANGE}, where the harmonic method errs. Use the exact one."


def _resonance_cautions(analysis: Analysis) -> Iterator[str]:
    study = analysis.study
    if not study.driveline.is_elastic or not study.demands:
        return
    needed = requirement(analysis, "motion")
    if not needed.inertia.value:
        return
    elastic = Analysis(at_speed(study, float(needed.speed))).elastic
    sizings = [
        elastic.sizing(mass, load, target)
        for mass, target in study.demands
        for load in sizing_loads(study.machine)
    ]
    governing = sizings[int(np.argmax([sizing.inertia for sizing in sizings]))]
    if governing.resonant_index >= 0:
        yield (
            f"A resonance of order {elastic.orders[governing.resonant_index]:g} sets the required "
            "flywheel. A lighter one that keeps clear of it may also meet the target."
        )
