"""Harmonics, operating lines and peak pressures, against the traces that they stand for."""

import numpy as np
import pytest

from studies.common.errors import StudyError
from studies.model.analysis import Analysis
from studies.parse import parse_study
from studies.results.assumptions import assumptions
from studies.results.run import run_study
from tests.engine_data import AREA, STROKE, cycle, engine, harmonics, imep, pressure, trace, traces
from tests.helpers import axis, changed, run, sweep, warned

TORQUE = "shafts.s.vibratory_torque"
LIMIT = {"limits": [{"metric": TORQUE, "at_most": "1 MN*m"}]}
LINE = traces(
    trace(20, speed="300 rpm", load=0.25),
    trace(40, speed="400 rpm", load=0.5),
    trace(50, speed="500 rpm", load=1),
)
PEAKS = traces(
    trace(40),
    peak_pressures=[
        {"speed": f"{speed} rpm", "pressure": f"{peak} bar"}
        for speed, peak in ((500, 90), (300, 60), (413, 200))
    ],
)


def gas_torque(document, count=12):
    study = parse_study(document)
    return Analysis(study).excitation.cylinders[0][1].gas_torque(study.machine.load)[: count + 1]


def assert_same_torque(document, other, share=1e-3):
    own, wanted = gas_torque(document), gas_torque(other)
    assert np.abs(own - wanted).max() < share * np.abs(wanted).max()


def misfiring(document):
    return changed(document, {"machine.cylinders.0.misfire": True})


def makers(turns, misfire=None, **more):
    def row(burn):
        _, sin, cos = harmonics(burn, turns)
        return {"mean_pressure": f"{imep(burn)} bar", "sin": sin.tolist(), "cos": cos.tolist()}

    rows = [row(60), row(10), *([row(misfire) | {"misfire": True}] if misfire is not None else [])]
    table = {"orders": harmonics(0, turns)[0].tolist(), "rows": rows, "unit": "bar"}
    full = {"period": f"{360 * turns} deg", "mean_pressure": f"{imep(50)} bar"}
    return {"kind": "harmonics"} | table | full | more


@pytest.mark.parametrize("turns", [1, 2])
def test_harmonics_give_what_their_trace_gives_with_inertia_added(turns):
    own, wanted = engine(makers(turns), load=0.8), engine(traces(trace(40, turns), turns=turns))
    assert_same_torque(own, wanted)
    own, wanted = run(own), run(wanted)
    assert own["shafts"]["s"] == pytest.approx(wanted["shafts"]["s"], rel=2e-3)
    assert own["mean_torque"] == pytest.approx(3e5 * imep(40) * AREA * STROKE / (2 * np.pi * turns))


@pytest.mark.parametrize(
    ("convention", "wave", "sign"),
    [("sin+", np.sin, 1), ("sin-", np.sin, -1), ("cos+", np.cos, 1), ("cos-", np.cos, -1)],
)
def test_each_phase_convention_is_its_formula(convention, wave, sign):
    row = {"mean_pressure": "9 bar", "amplitude": [0, 2], "phase": [0, 25]}
    gas = makers(1, orders=[1, 2], rows=[row], mean_pressure="9 bar")
    with pytest.raises(StudyError, match="phase_convention"):
        parse_study(engine(gas))
    second = gas_torque(engine(gas | {"phase_convention": convention}))[2]
    theta = np.linspace(0, 3, 7)
    wanted = 2e5 * AREA * STROKE / 2 * wave(2 * theta + sign * np.radians(25))
    assert (second * np.exp(2j * theta)).real == pytest.approx(wanted)


@pytest.mark.parametrize("turns", [1, 2])
def test_a_misfire_takes_its_row_or_else_the_mirrored_compression(turns):
    def fed(burn):
        return engine(traces(trace(burn, turns), turns=turns))

    given, estimated = (misfiring(engine(makers(turns, misfire=row))) for row in (5, None))
    assert_same_torque(given, fed(5))
    assert_same_torque(estimated, fed(0), 0.01)
    assert warned(estimated, "no misfire row")
    assert not warned(given, "no misfire row")


def test_load_maps_to_mean_pressure_from_idling_to_full_and_by_the_propeller_law():
    gas = makers(1, idle_pressure=f"{imep(10)} bar")
    document = engine(gas, propeller_speed="800 rpm")
    assert_same_torque(document, engine(traces(trace(10 + 40 / 4))))
    with pytest.raises(StudyError, match="outside the harmonics' mean pressures"):
        parse_study(engine(gas, load=1.3))


def test_a_sweep_and_a_duty_over_load_and_misfire_agree_with_single_runs():
    document = engine(makers(2, misfire=0), load_range=[0.2, 1]) | LIMIT
    document |= {"duty": {"misfire": True}, "sweep": {"x": axis("machine.load", 0.2, 1, 3)}}
    loads = [changed(document, {"machine.load": load}) for load in (0.2, 0.6, 1)]
    singles = [run(each)["shafts"]["s"]["vibratory_torque"] for each in loads]
    assert sweep(document, [TORQUE])["metrics"][TORQUE] == pytest.approx(singles, rel=1e-4)
    singles += [run(misfiring(each))["shafts"]["s"]["vibratory_torque"] for each in loads]
    assert run(document)["checks"][0]["value"] == pytest.approx(max(singles), rel=1e-3)


def test_orders_that_the_table_lacks_are_named():
    row = {"mean_pressure": "9 bar", "sin": [1, 1], "cos": [1, 1]}
    document = engine(makers(1, orders=[1, 3], rows=[row], mean_pressure="9 bar"))
    assert warned(document, "lack order 2")
    assert warned(document, "end at order 3")
    assert "up to order 3 only" in run_study(parse_study(document | LIMIT)).verdict.coverage("si")


def test_on_an_operating_line_the_speed_sets_the_load():
    document = engine(LINE, speed="350 rpm", load=0.3, propeller_speed="500 rpm")
    assert_same_torque(document, engine(traces(trace(30))), 1e-9)
    assert_same_torque(misfiring(document), engine(traces(trace(0))), 0.01)
    assert warned(document, "machine.load is unused")
    assert warned(document, "machine.propeller_speed is unused")


def test_peak_pressures_scale_the_absolute_pressure_at_each_speed():
    scale = 130 / pressure(cycle(1), 40).max()
    wanted = engine(traces(trace(40, scale=scale)))
    gauge = trace(40) | {"value": (pressure(cycle(1), 40) - 1.01325).tolist()}
    for gas in (PEAKS, PEAKS | {"unit": "barg", "traces": [gauge]}):
        assert_same_torque(engine(gas, speed="356.5 rpm"), wanted, 1e-6)
        assert_same_torque(misfiring(engine(gas, speed="356.5 rpm")), misfiring(wanted), 1e-6)
    with pytest.raises(StudyError, match="scale a single trace"):
        parse_study(engine(PEAKS | {"traces": LINE["traces"]}))


@pytest.mark.parametrize("gas", [LINE, PEAKS])
def test_a_table_is_extended_only_in_the_way_and_as_far_as_stated(gas):
    def mean(speed, **more):
        return run(engine(gas | more, speed=f"{speed} rpm"))["mean_torque"]

    assert mean(150, extend="hold") == pytest.approx(mean(300))
    assert mean(150, extend="propeller") == pytest.approx(mean(300) / 4, rel=1e-4)
    assert mean(550, extend="propeller") == pytest.approx(mean(500) * 1.21, rel=1e-4)
    with pytest.raises(StudyError, match="outside the table's"):
        mean(150)
    with pytest.raises(StudyError, match="extended down to 200 rpm"):
        mean(150, extend="hold", extend_to=["200 rpm", None])


def test_the_propeller_law_keeps_the_compression():
    extended = engine(LINE | {"extend": "propeller"}, speed="150 rpm")
    assert_same_torque(extended, engine(traces(trace(5))), 0.01)


@pytest.mark.parametrize(("gas", "lowest"), [(LINE, 100), (PEAKS, 100), (PEAKS, 350)])
def test_the_verdict_finds_the_worst_speed_and_names_an_extension(gas, lowest):
    span = [f"{lowest} rpm", "500 rpm"]
    document = engine(gas | {"extend": "propeller"}, speed_range=span) | LIMIT
    scan = document | {"sweep": {"x": axis("machine.speed", *span, 501 - lowest)}}
    greatest = max(sweep(scan, [TORQUE])["metrics"][TORQUE])
    result = run_study(parse_study(document))
    assert 0.9999 * greatest < result.as_json()["checks"][0]["value"] < 1.005 * greatest
    words = "pressures extended below 300 rpm by the propeller law"
    assert (words in result.verdict.coverage("si")) == (lowest < 300)
    assert any("are extended" in each for each in assumptions(parse_study(document)))
