"""The sentences of a sweep, with what they claim fed back into a run or a dense scan."""

import re

import numpy as np
import pytest

from studies.document.presets import preset
from studies.metrics.batch import solve_values
from studies.model.analysis import Analysis
from studies.parametric.operating_inputs import has_fixed_speed
from studies.parametric.passing import passing_spans
from studies.parametric.sweep_plan import SweepPlan
from studies.parametric.sweep_result import run_sweep
from studies.parametric.sweep_summary import finding, findings
from studies.parse import parse_study
from tests.helpers import axis, changed, run, sweep
from tests.machines import from_nameplate

PISTON, SPEED, PHASE = "machine.cylinder.piston_mass", "machine.speed", "machine.cylinders.1.phase"
DELTA = "speed_fluctuation"


def judged(document, metric, *axes):
    study = parse_study(document | ({"sweep": dict(zip("xy", axes, strict=False))} if axes else {}))
    plan = SweepPlan(study, [metric])
    (swept,) = run_sweep(plan).metrics
    return finding(plan, swept, swept.metric.evaluate(Analysis(study)).value, "si")


def delta(document, changes):
    return run(changed(document, changes))["metrics"][DELTA]


def test_an_input_that_hardly_matters_has_its_figure_and_no_optimum():
    found, values = (
        judged(preset("diesel-one"), DELTA),
        sweep(preset("diesel-one"))["metrics"][DELTA],
    )
    spread = 100 * (1 - min(values) / max(values))
    assert found.sentence.startswith(f"Piston mass hardly matters: δ varies by {spread:.1f} %.")
    assert found.marks == ()


def test_a_trivial_gain_names_no_place_but_the_json_keeps_it():
    found = judged(preset("compressor"), "mean_irregularity")
    assert found.sentence == "The current 180° is within 0.7 % of the best for Δc."
    assert found.marks == ()
    best = sweep(preset("compressor"))["optima"]["mean_irregularity"]
    assert np.degrees(best["x"]) == pytest.approx(191, abs=0.1)


def test_a_best_beyond_reason_or_at_the_edge_is_called_so():
    heavy = judged(preset("diesel-four"), "mean_irregularity").sentence
    assert heavy.endswith("outside a sensible range: over twice the current 377 kg.")
    assert "1200 rpm, the edge of the range" in judged(preset("stationary-single"), DELTA).sentence


def test_a_current_design_outside_the_range_may_beat_all_of_it():
    found = judged(preset("stationary-single"), DELTA, axis(SPEED, "300 rpm", "500 rpm"))
    assert found.sentence.startswith("The current 650 rpm is better for δ than any point")


def test_three_points_a_cycle_apart_do_not_make_an_input_idle():
    found = judged(preset("diesel-two"), DELTA, axis(PHASE, "0 deg", "720 deg", 2))
    assert "whatever" not in found.sentence
    assert "hardly" not in found.sentence


@pytest.mark.parametrize(
    "name", ["generating-set", "diesel-generator", "compressor", "triplex-pump"]
)
def test_a_machine_of_fixed_speed_is_offered_no_other(name):
    document = preset(name)
    speed = document["machine"]["speed"]
    own = float(speed.split()[0])
    found = judged(document, DELTA, axis(SPEED, f"{own / 2} rpm", f"{own * 2} rpm", 41))
    assert f"at the fixed {speed}, and worst at" in found.sentence
    assert found.marks == ()


def test_only_a_bare_engine_or_a_range_of_speeds_is_not_fixed():
    kinds = ("engine", "generating_set", "marine_drive", "compressor", "pump", "press")
    free = [kind for kind in kinds if not has_fixed_speed(parse_study(from_nameplate(kind)))]
    assert free == ["engine", "marine_drive"]


@pytest.mark.parametrize("flipped", [False, True])
def test_a_map_is_judged_along_the_fixed_speed(flipped):
    document = preset("generating-set")
    axes = [axis(SPEED, "400 rpm", "2000 rpm", 9), axis(PISTON, "2 kg", "8 kg", 9)]
    found = judged(document, "mean_irregularity", *axes[:: -1 if flipped else 1])
    dense = sweep(document | {"sweep": {"x": axes[1] | {"points": 601}}}, ["mean_irregularity"])
    best = dense["x"]["values"][np.argmin(dense["metrics"]["mean_irregularity"])]
    assert found.sentence.startswith("At the fixed 1500 rpm, Δc is least at")
    assert [mark.values for mark in found.marks] == [{PISTON: pytest.approx(best, abs=0.01)}]


def test_a_map_says_which_of_its_inputs_hardly_matters():
    axes = axis(PISTON, "300 kg", "450 kg", 31), axis(SPEED, "150 rpm", "250 rpm", 31)
    sentence = judged(preset("diesel-one"), DELTA, *axes).sentence
    assert re.match(r"Piston mass hardly matters \(0\.\d %\)\. At the current 377 kg, δ", sentence)
    assert re.search(r"meets its target above \d+ rpm\.$", sentence)


@pytest.mark.parametrize("points", [50, 181])
def test_mirror_optima_are_named_and_marked_together(points):
    found = judged(
        preset("diesel-two"), "mean_irregularity", axis(PHASE, "0 deg", "720 deg", points)
    )
    first, second = (np.degrees(mark.values[PHASE]) for mark in found.marks)
    # Two like cylinders are the same engine whichever of them leads.
    assert first + second == pytest.approx(720, abs=0.05)
    assert f"least at {first:.4g}° and {second:.4g}°:" in found.sentence


def test_optima_a_cycle_apart_are_one_and_have_no_edge():
    document = changed(preset("diesel-two"), {PHASE: "100 deg"})
    found = judged(document, DELTA, axis(PHASE, "360 deg", "1080 deg", 91))
    assert len(found.marks) == 1
    assert "edge" not in found.sentence


def test_a_map_has_the_mirror_of_the_current_design():
    found = judged(preset("diesel-three"), DELTA)
    assert found.sentence.startswith(
        "The current (240°, 480°) is the best for δ, and so is (480°, 240°)."
    )
    places = [np.degrees(list(mark.values.values())) for mark in found.marks]
    np.testing.assert_allclose(places, [[240, 480], [480, 240]], atol=0.1)


@pytest.mark.parametrize("points", [3, 121])
def test_the_ends_of_a_held_span_hold_and_a_step_beyond_them_does_not(points):
    document = preset("piston-trade")
    target = parse_study(document).target.speed_fluctuation
    sentence = judged(document, DELTA, axis(PISTON, "10 kg", "70 kg", points)).sentence
    low, high = map(float, re.search(r"target from (\S+) to (\S+) kg", sentence).groups())
    masses = (low - 0.1, low, high, high + 0.1)
    holds = [delta(document, {PISTON: f"{mass} kg"}) <= target for mass in masses]
    assert holds == [False, True, True, False]


def test_no_held_span_steps_over_a_resonance():
    document = changed(preset("diesel-generator"), {"target.speed_fluctuation": 0.05})
    study = parse_study(document | {"sweep": {"x": axis(SPEED, "100 rpm", "300 rpm", 5)}})
    plan = SweepPlan(study, [DELTA])
    (sentence,) = findings(run_sweep(plan), "si")
    spans = re.findall(r"from ([\d.]+) to ([\d.]+) rpm", sentence)
    spans += [(low, 300) for low in re.findall(r"above ([\d.]+) rpm", sentence)]
    assert len(spans) > 1
    speeds = np.concatenate([np.linspace(float(a), float(b), 500) for a, b in spans]) * np.pi / 30
    assert solve_values(study, [(plan.x.parameter, speeds)], plan.metrics).max() <= 0.05 * 1.0001


def test_a_limit_that_is_swept_moves_with_the_sweep():
    document = preset("steam-engine")
    sentence = judged(document, DELTA, axis("target.speed_fluctuation", 0.001, 0.05)).sentence
    least = float(re.search(r"meets its target above ([\d.]+)\.$", sentence)[1])
    assert least == pytest.approx(delta(document, {}), rel=5e-3)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"machine.load_range": None}, ". It meets"),
        ({}, ". At load 1 it meets"),
        ({"machine.speed_range": ["1000 rpm", "1800 rpm"]}, ". At 1500 rpm and load 1 it meets"),
        ({"duty.misfire": True}, ". At load 1 with no misfire it meets"),
        (
            {"duty.tolerances": True, "tolerances": [{"parameter": SPEED, "within": "5 %"}]},
            ". At load 1 with no tolerances it meets",
        ),
    ],
)
def test_one_point_of_the_duty_is_named_as_such(changes, words):
    assert words in judged(changed(preset("industrial-four"), changes), DELTA).sentence


def test_a_sweep_along_the_duty_says_how_far_the_duty_goes():
    sentence = judged(preset("marine-drive"), DELTA).sentence
    low, high = preset("marine-drive")["machine"]["speed_range"]
    assert sentence.endswith(f"; the duty is {low} to {high}.")


def test_a_design_that_passes_only_where_it_stands_is_not_said_to_pass_nowhere():
    study = parse_study(from_nameplate("pump") | {"sweep": {"x": axis(PHASE, "7 deg", "300 deg")}})
    plan = SweepPlan(study, [DELTA])
    assert findings(run_sweep(plan), "si")[0].endswith("meets its target only at 120°.")
    assert passing_spans(study, plan.x).sentence("si") == "The whole design passes only at 120°."
