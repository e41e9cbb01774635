"""Limits by speed and barred ranges, against the closed form of two masses scanned densely."""

import numpy as np
import pytest

from studies.analyses.barred_speeds import Scan
from studies.common.errors import StudyError
from studies.document.parameters import parameters
from studies.document.presets import preset
from studies.metrics.batch import solve_values
from studies.model.analysis import Analysis
from studies.parse import parse_study
from studies.results.barred_speeds import merged
from studies.results.limit_checks import all_bounds
from tasks import ROOT
from tests.helpers import changed, run

RPM = np.pi / 30
ENGINE, PROPELLER, ORDER, RATED = 40_000, 20_000, 6, 100
SPEEDS = np.linspace(20 * 16 / 18, 100 * 18 / 16, 200_001)
STRESS = "shafts.line.stress"


def line(speed=100, stiffness=16e6, torque=2e5, damping=1.2e5, rule=(), **shaft):
    own = {"tensile_strength": "600 MPa", "form_factor": 1, "rated_speed": f"{RATED} rpm"}
    shaft = {"diameter": "340 mm", "stiffness": f"{stiffness} N*m/rad"} | shaft
    shaft["stress_rule"] = None if rule is None else {"kind": "propulsion"} | own | dict(rule)
    propeller = {"inertia": f"{PROPELLER} kg*m^2", "damping": f"{damping} N*m*s/rad"}
    return {
        "format": 1,
        "machine": {
            "speed": f"{speed} rpm",
            "speed_range": ["20 rpm", "100 rpm"],
            "cylinders": [],
            "flywheel": {"inertia": f"{ENGINE} kg*m^2"},
        },
        "driveline": {
            "masses": [{"name": "propeller"} | propeller],
            "shafts": [{"name": "line", "from": "flywheel", "to": "propeller"} | shaft],
            "excitations": [{"order": ORDER, "amplitude": f"{torque} N*m"}],
        },
    }


def stress(stiffness=16e6, torque=2e5, damping=1.2e5):
    """In MPa over SPEEDS."""
    frequency = ORDER * SPEEDS * RPM
    engine, propeller = -ENGINE * frequency**2, -PROPELLER * frequency**2 + 1j * frequency * damping
    carried = (
        torque * stiffness * propeller / (engine * propeller + stiffness * (engine + propeller))
    )
    return np.abs(carried) * 16 / (np.pi * 0.34**3) / 1e6


def by_the_rule(stresses):
    """Which speeds are barred, and whether the transient limit holds in service."""
    share = SPEEDS / RATED
    continuous = (
        760 / 18 * (0.35 + 0.93 * 340**-0.2) * np.where(share < 0.9, 3 - 2 * share**2, 1.38)
    )
    barred = stresses > continuous
    top = np.argmax(stresses * barred)
    if barred.any() and 0 < top < len(SPEEDS) - 1:
        width = (18 - share[top]) / 16
        barred |= (SPEEDS[top] / width <= SPEEDS) & (SPEEDS[top] * width >= SPEEDS)
    return barred, (stresses <= 1.7 * continuous)[(SPEEDS >= 20) & (SPEEDS <= 100)].all()


@pytest.mark.parametrize("seed", range(24))
def test_barred_ranges_and_the_verdict_are_those_of_a_dense_scan(seed):
    random = np.random.default_rng(seed)
    stiffness, torque, damping = np.exp(random.uniform(*np.log([[5e6, 5e4, 3e4], [5e7, 3e5, 3e5]])))
    barred, is_passable = by_the_rule(stress(stiffness, torque, damping))
    speed = random.uniform(30, 100)
    results = run(line(speed, stiffness, torque, damping))
    touches = barred[(SPEEDS >= 20) & (SPEEDS <= 100)].any()
    ends = SPEEDS[barred][[0, -1]] if touches else []
    found = [span[end] / RPM for span in results["barred_speeds"] for end in ("from", "to")]
    assert found == pytest.approx(ends, rel=1e-3)
    fails = not is_passable or (touches and (ends[1] >= 80 or ends[0] <= speed <= ends[1]))
    assert results["verdict"] == ("failed" if fails else "passed")


def test_a_sweeps_margin_is_that_of_each_run():
    study, stiffnesses = parse_study(line(speed=62)), np.geomspace(6e6, 4e7, 9)
    swept = [(parameters(study)["driveline.shafts.0.stiffness"], stiffnesses)]
    margins = solve_values(study, swept, [all_bounds(study).least_margin])[0]
    runs = [min(check["margin"] for check in run(line(62, k))["checks"]) for k in stiffnesses]
    assert min(runs) < 0 < max(runs)
    assert margins == pytest.approx(runs, abs=2e-3)


def test_a_sweep_of_the_own_speed_past_both_ends_of_its_range_is_that_of_each_run():
    ranged = {"machine.speed_range": ["70 rpm", "90 rpm"]}
    study, speeds = parse_study(changed(line(), ranged)), np.linspace(30, 110, 17)
    swept = [(parameters(study)["machine.speed"], speeds * RPM)]
    margins = solve_values(study, swept, all_bounds(study).margin_metrics).T
    runs = [[check["margin"] for check in run(changed(line(n), ranged))["checks"]] for n in speeds]
    assert np.min(runs) < 0
    np.testing.assert_allclose(margins, runs, atol=2e-3)


def test_a_peak_just_past_a_fixed_speed_bars_it():
    peak = SPEEDS[stress(damping=2e4, torque=3e4).argmax()]
    study = changed(line(0.95 * peak, torque=3e4, damping=2e4), {"machine.speed_range": None})
    results = run(study)
    assert results["shafts"]["line"]["stress"] < results["shafts"]["line"]["continuous_limit"]
    assert results["verdict"] == "failed"


def test_strength_counts_up_to_800_mpa_with_a_note():
    strong, stronger = (run(line(rule={"tensile_strength": f"{s} MPa"})) for s in (800, 1000))
    assert strong["shafts"] == stronger["shafts"]
    assert any("alloy steel" in note for note in strong["warnings"])


def with_limits(*rows, **more):
    limits = [
        {"metric": STRESS, "at_most": f"{most} MPa", "at_speed": speed and f"{speed} rpm"} | extra
        for most, speed, extra in rows
    ]
    return line(rule=None, **more) | {"limits": limits}


def test_a_narrow_dip_in_a_limit_by_speed_is_found_and_reported_as_a_stress():
    rows = [(200, 20), (200, 83), (1, 83.5), (200, 84), (200, 100)]
    (check,) = run(with_limits(*((*row, {}) for row in rows)))["checks"]
    assert (check["metric"], check["verdict"]) == (STRESS, "failed")
    assert check["at_most"] == pytest.approx(1e6, rel=1e-6)
    assert check["value"] / 1e6 == pytest.approx(np.interp(83.5, SPEEDS, stress()), rel=1e-4)


def test_speeds_without_a_limit_are_never_a_pass():
    results = run(with_limits((200, 50, {}), (200, 100, {})))
    assert (results["verdict"], results["barred_speeds"]) == ("incomplete", [])


@pytest.mark.parametrize(
    ("transient", "speed", "verdict"),
    [(None, 100, "failed"), (200, 100, "passed"), (200, 55, "failed"), (60, 100, "failed")],
)
def test_a_transient_limit_lets_a_barred_range_be_passed(transient, speed, verdict):
    rows = [(50, None, {}), *[(transient, None, {"regime": "transient"})] * bool(transient)]
    results = run(with_limits(*rows, speed=speed))
    (span,) = results["barred_speeds"]
    exact = SPEEDS[stress() > 50][[0, -1]]
    assert [span["from"] / RPM, span["to"] / RPM] == pytest.approx(exact, rel=1e-3)
    assert results["verdict"] == verdict


def test_a_limit_by_speed_on_a_result_that_has_no_speed_is_refused():
    limit = {"metric": "natural_frequencies.0", "at_most": "9 Hz", "at_speed": "50 rpm"}
    with pytest.raises(StudyError, match=r"limits\.0\.metric"):
        parse_study(line() | {"limits": [limit]})


def test_a_misfire_bars_speeds_of_its_own_and_only_its_transient_stress_can_fail():
    results = run(preset("marine-two-stroke"))
    normal, misfiring = results["barred_speeds"], results["misfire_barred_speeds"]
    assert results["verdict"] == "passed"
    assert len(normal) == 1
    # The third order cancels in an even six, so only a misfire wakes it, at twice the speed.
    assert (
        misfiring[1]["from"]
        < 2 * np.pi * results["natural_frequencies"][0] / 3
        < misfiring[1]["to"]
    )
    page = (ROOT / "docs" / "marine.md").read_text(encoding="utf-8")
    for span in (normal[0], misfiring[1]):
        assert f"{span['from'] / RPM:.1f} to {span['to'] / RPM:.1f} rpm" in page


def test_a_transient_limit_that_every_start_passes_is_named():
    above = {"machine.speed_range": ["85 rpm", "100 rpm"]}
    strong, weak = (run(changed(line(torque=torque), above)) for torque in (4e5, 1e5))
    assert any("Every start crosses" in note for note in strong["warnings"])
    assert not any("Every start crosses" in note for note in weak["warnings"])


def test_speeds_past_a_tables_data_are_not_barred():
    angle = np.arange(0, 360, 2.0)
    value = (2e5 * np.sin(np.radians(ORDER * angle))).tolist()
    traces = [{"speed": f"{n} rpm", "angle": angle.tolist(), "value": value} for n in (80, 100)]
    gas = {"kind": "torque_table", "period": "360 deg", "unit": "N*m", "traces": traces}
    tabled = {
        "machine.speed_range": ["80 rpm", "100 rpm"],
        "machine.cylinders": [{"gas": gas}],
        "driveline.excitations": None,
    }
    scan = Scan(Analysis(parse_study(changed(line(), tabled))))
    assert scan.barred("si") == []
    assert scan.not_computed[0][1] / RPM == pytest.approx(80, rel=0.06)


def test_a_transient_limit_on_the_greatest_stress_pairs_with_one_on_the_stress():
    greatest = {"metric": "shafts.line.greatest_stress", "regime": "transient"}
    assert run(with_limits((50, None, {}), (200, None, greatest)))["verdict"] == "passed"


def test_several_broken_ratings_bar_what_each_bars_alone():
    def barred(**ratings):
        limits = [
            {"metric": f"shafts.{name.replace('_', ' ')}.vibratory_torque", "at_most": most}
            for name, most in ratings.items()
        ]
        changes = {"machine.speed_range": ["150 rpm", "2500 rpm"], "limits": limits}
        study = changed(preset("marine-drive"), changes | {"driveline.shafts.0.rated_torque": None})
        return [(each["from"], each["to"]) for each in run(study)["barred_speeds"]]

    coupling, pump = barred(coupling="1500 N*m"), barred(pump_drive="25 N*m")
    together = barred(coupling="1500 N*m", pump_drive="25 N*m")
    assert coupling != together != pump
    assert np.array(together) == pytest.approx(np.array(merged(coupling + pump)), rel=2e-3)
