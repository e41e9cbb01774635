from itertools import permutations

import numpy as np
import pytest

import crankwise
from studies.common.errors import StudyError
from studies.document.presets import preset
from studies.metrics import metrics_of
from studies.optimise import closed_forms, variants
from studies.optimise.firing_orders import FiringOrders
from studies.optimise.pareto import trace_front
from studies.optimise.search import Search
from studies.optimise.search_result import SearchResult
from studies.parametric.monte_carlo import Scatter, chance_of_failing
from studies.parametric.search_problem import SearchProblem
from studies.parametric.sensitivity import Sensitivity
from studies.parse import parse_study
from studies.results.limit_checks import all_bounds
from tests.helpers import axis, case, changed, expected, run, sweep, turning_moment
from tests.random_drivelines import random_tree

INERTIA = "machine.flywheel.inertia"


def span(parameter, start, stop):
    return {"parameter": parameter, "from": start, "to": stop}


def grid_of(document, metrics, points):
    """Brute force over the two parameters that a study varies."""
    axes = {
        name: each | {"points": points}
        for name, each in zip("xy", document["optimise"]["vary"], strict=True)
    }
    maps = sweep(document | {"sweep": axes}, metrics)["metrics"]
    return [np.array(maps[name], float) for name in metrics]


def test_three_cylinders_reach_the_reference_and_always_the_same():
    found, wanted = (
        crankwise.optimise(case("diesel_three_phases")),
        expected("diesel_three_phases")["optimise"],
    )
    assert found["value"] <= wanted["value"] * (1 + 1e-5) < wanted["value_as_given"]
    assert run(found["study"])["metrics"]["mean_irregularity"] == found["value"]
    assert crankwise.optimise(case("diesel_three_phases")) == found


@pytest.mark.parametrize("metric", ["mean_irregularity", "speed_fluctuation", "required_inertia"])
@pytest.mark.parametrize("speed", ["150 rpm", "330 rpm"])
def test_the_phase_search_is_as_good_as_brute_force(metric, speed):
    changes = {
        "method": "exact",
        "machine.speed": speed,
        "optimise.metric": metric,
        "machine.cylinders.1.piston_mass": "600 kg",
    }
    document = case("diesel_three_phases", changes)
    assert crankwise.optimise(document)["value"] <= grid_of(document, [metric], 91)[0].min() * (
        1 + 1e-4
    )


@pytest.mark.parametrize("costly", [False, True])
@pytest.mark.parametrize("share", [0.97, 2])
def test_crank_angles_under_a_limit_are_as_good_as_brute_force(share, costly, monkeypatch):
    """The limit on δ shuts out the angles of least Δc, or else is far from binding."""
    if costly:
        monkeypatch.setattr("studies.optimise.search._NUMBERS_PER_RUN", 1)
    document = case("diesel_three_phases", {"machine.cylinders.1.piston_mass": "600 kg"})
    document = changed(document, {"machine.load_range": [1, 1], "machine.load": 1})
    free = crankwise.optimise(document)
    limit = share * run(free["study"])["metrics"]["speed_fluctuation"]
    limits = [{"metric": "speed_fluctuation", "at_most": limit}]
    found = crankwise.optimise(document | {"limits": limits})
    objectives, deltas = grid_of(document, ["mean_irregularity", "speed_fluctuation"], 181)
    assert free["value"] * (1 - 1e-6) <= found["value"] <= objectives[deltas <= limit].min()
    assert run(found["study"])["metrics"]["speed_fluctuation"] <= limit
    assert found["binding"] == ["speed_fluctuation"] * (share < 1)


def test_a_poor_design_within_a_limit_does_not_hide_the_best_one_on_it():
    """One basin of the search without the limit keeps to it, and is a fifth worse than the best."""
    document = case("phases_under_a_limit")
    names = [f"shafts.{shaft}.vibratory_torque" for shaft in ("s2", "s1")]
    objectives, limited = grid_of(document, names, 90)
    found = crankwise.optimise(document)
    assert found["value"] <= objectives[limited <= 499.76].min()
    assert found["binding"] == names[1:]


def test_mirror_images_are_one_design_for_the_mean_irregularity_and_two_for_delta():
    def count(metric):
        search = Search(
            SearchProblem.of(parse_study(case("diesel_three_phases", {"optimise.metric": metric})))
        )
        unit = np.array([100, 300]) / 720
        return len(search.distinct(search.problem.designs(np.array([unit, unit[::-1], 1 - unit]))))

    assert (count("mean_irregularity"), count("speed_fluctuation")) == (1, 2)


def test_the_lightest_flywheel_under_a_limit_is_the_required_one():
    optimise = {"metric": "flywheel_inertia", "vary": [span(INERTIA, "100 kg*m^2", "90000 kg*m^2")]}
    document = case(
        "steam_engine",
        {"optimise": optimise, "limits": [{"metric": "speed_fluctuation", "at_most": "1/100"}]},
    )
    found = crankwise.optimise(document)
    assert found["value"] == pytest.approx(
        expected("steam_engine")["run"]["metrics"]["required_inertia"], rel=1e-3
    )
    assert found["binding"] == ["speed_fluctuation"]
    assert all(check["passed"] for check in run(found["study"])["checks"])
    hopeless = crankwise.optimise(changed(document, {"optimise.vary.0.to": "5000 kg*m^2"}))
    assert (hopeless["value"], hopeless["feasible"]) == (None, False)
    assert "Nothing in these ranges is feasible" in hopeless["warnings"][0]


def test_a_search_under_two_limits_and_its_front_are_as_good_as_brute_force():
    limits = [
        {"metric": "masses.flywheel.speed_fluctuation", "at_most": "1/40"},
        {"metric": "shafts.coupling.vibratory_torque", "at_most": "300 N*m"},
    ]
    vary = [
        span(INERTIA, "2 kg*m^2", "40 kg*m^2"),
        span("driveline.shafts.0.stiffness", "30 kN*m/rad", "500 kN*m/rad"),
    ]
    document = case(
        "marine_geared_branch",
        {"limits": limits, "optimise": {"metric": "flywheel_mass", "vary": vary}},
    )
    torque = "shafts.coupling.vibratory_torque"
    masses, deltas, torques = grid_of(
        document, ["flywheel_mass", "masses.flywheel.speed_fluctuation", torque], 60
    )
    feasible = (deltas <= 1 / 40) & (torques <= 300)
    assert crankwise.optimise(document)["value"] <= masses[feasible].min()
    front = np.array(
        [d.results[:2] for d in trace_front(SearchProblem.of(parse_study(document), torque), 0)]
    )
    assert len(front) > 20
    for mass, value in front:
        assert not (feasible & (masses < 0.97 * mass) & (torques < 0.97 * value)).any()


def test_a_search_stopped_at_once_still_has_a_design():
    result = SearchResult.gather(
        Search(SearchProblem.of(parse_study(case("diesel_three_phases")))), []
    )
    assert result.best.results[0] == pytest.approx(6.72863e-06, rel=1e-4)
    assert "stopped" in result.warnings("si")[0]


def test_firing_orders_are_ranked_as_running_each_one_would():
    four = [{"phase": f"{p} deg", "on": f"throw {i}"} for i, p in enumerate((0, 540, 180, 360), 1)]
    document = changed(
        preset("generating-set"),
        {"machine.cylinders": four, "optimise.examine": "shafts.web 4.vibratory_torque"},
    )
    orders = FiringOrders(SearchProblem.of_phases(parse_study(document)))
    ranked = orders.ranked(
        [score for index in range(orders.steps) for score in orders.step(index)], 6
    )
    wanted = {}
    for order in permutations((2, 3, 4)):
        phases = {
            f"machine.cylinders.{n - 1}.phase": f"{180 * place} deg"
            for place, n in enumerate(order, 1)
        }
        wanted["-".join(map(str, (1, *order)))] = run(changed(document, phases))["shafts"]["web 4"][
            "vibratory_torque"
        ]
    assert {each.order: each.design.results[0] for each in ranked} == pytest.approx(wanted)
    assert ranked[0].order == min(wanted, key=wanted.get)
    assert {each.order for each in ranked if each.same_crankshaft} == {"1-3-4-2", "1-2-4-3"}


def test_the_closed_forms_agree_with_the_sweeps():
    speed = closed_forms.best_speed(parse_study(case("diesel_four_speed")))
    wanted = expected("diesel_four_speed")["optima"]["mean_irregularity"]["x"]
    assert (speed.closed_form, speed.numerical) == pytest.approx((wanted, wanted), rel=2e-4)
    piston = closed_forms.best_piston(parse_study(case("diesel_four_piston")))
    assert piston.numerical == pytest.approx(1299.6, rel=1e-3)
    # The closed form holds the total inertia fixed, as a flywheel that dwarfs the pistons does.
    heavy = sweep(case("diesel_four_piston", {INERTIA: "1e9 kg*m^2"}), ["mean_irregularity"])
    assert piston.closed_form == pytest.approx(heavy["optima"]["mean_irregularity"]["x"], rel=1e-4)


def test_there_is_no_best_speed_where_inertia_adds_to_the_gas():
    gas = {
        "kind": "work_series",
        "period": "360 deg",
        "unit": "bar",
        "terms": [{"order": 2, "cos": [1, 0]}],
    }
    speed = closed_forms.best_speed(
        parse_study(case("steam_engine", {"machine.cylinder.gas": gas}))
    )
    assert speed.closed_form is None


def test_the_balancing_piston_is_the_best_of_a_map_over_its_mass_and_phase():
    document = case("steam_engine", {INERTIA: "1e7 kg*m^2"})
    added = closed_forms.with_balancing_piston(document, parse_study(document), "si")
    axes = {
        "x": axis("machine.cylinders.1.piston_mass", "0 kg", "900 kg", 31),
        "y": axis("machine.cylinders.1.phase", "0 deg", "360 deg", 61),
    }
    best = sweep(added | {"sweep": axes}, ["mean_irregularity"])["optima"]["mean_irregularity"][
        "value"
    ]
    assert run(added)["metrics"]["mean_irregularity"] == pytest.approx(best, rel=1e-3)
    assert best < 0.3 * run(document)["metrics"]["mean_irregularity"]


DIAGRAM = turning_moment([0, 180], [0, 200], "100 rad/s", "10 kg*m^2") | {"method": "harmonic"}


def test_sensitivities_follow_the_power_laws():
    # Closed form: δ ∝ 1/(J·ω²).
    study = parse_study(DIAGRAM)
    sensitivity = Sensitivity(study, metrics_of(study)["speed_fluctuation"])
    ranked = sensitivity.ranked([sensitivity.step(0)])
    assert [each.parameter.path for each in ranked] == ["machine.speed", INERTIA]
    assert [each.raised for each in ranked] == pytest.approx([1.02**-2 - 1, 1.02**-1 - 1])


@pytest.mark.parametrize("within", ["20 %", "2 kg*m^2"])
def test_the_chance_of_a_miss_is_the_share_of_the_tolerance_that_misses(within):
    # The target is met from 11 kg·m² up, which is a quarter of 8 to 12.
    target = run(DIAGRAM)["metrics"]["speed_fluctuation"] / 1.1
    study = parse_study(
        DIAGRAM
        | {
            "target": {"speed_fluctuation": target},
            "tolerances": [{"parameter": INERTIA, "within": within}],
        }
    )
    (bound,) = all_bounds(study).each
    scatter = Scatter(study, [bound.metric])
    values = np.concatenate([scatter.step(index) for index in range(scatter.steps)], axis=1)
    assert chance_of_failing(bound, values[0, :, 0]) == pytest.approx(0.75, abs=1e-3)


def test_a_pinned_variant_stays_as_it_was_and_lists_its_differences():
    pinned = changed(variants.with_pinned(preset("diesel-four"), "A"), {"machine.speed": "2.5 Hz"})
    studies = [each.study for each in variants.all_compared(parse_study(pinned))]
    assert variants.differing_inputs(studies, "si") == [("Mean speed", ["150 rpm", "120 rpm"])]
    assert pinned["variants"][0]["study"]["machine"] == preset("diesel-four")["machine"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"limits": [{"metric": "required_mass", "at_most": 5}]},
            "limits.0.at_most: 5 needs a unit",
        ),
        ({"limits": [{"metric": "required_mas", "at_most": "5 kg"}]}, "limits.0.metric"),
        ({"tolerances": [{"parameter": "machine.speed", "within": 5}]}, "tolerances.0.within"),
        (
            {"variants": [{"name": "A", "study": {"format": 1}}]},
            "variants.0.study.machine: Is missing",
        ),
        ({"optimise.vary": [span("machine.speed", "1 Hz", "1 Hz")]}, "optimise.vary.0.to"),
    ],
)
def test_a_bad_question_is_named(changes, words):
    with pytest.raises(StudyError, match=words):
        parse_study(case("steam_engine", changes))


def test_a_limit_on_power_holds_over_the_speed_range():
    limit = {"metric": "shaft_power", "at_most": "60 kW"}
    changes = {"machine.speed_range": ["1000 rpm", "6000 rpm"], "limits": [limit]}
    check = run(changed(preset("car-four"), changes))["checks"][-1]
    assert (check["passed"], check["value"]) == (False, pytest.approx(110e3))  # its rated power


@pytest.mark.parametrize("seed", [1, 2])
def test_a_search_keeps_to_a_rating_at_its_true_worst(seed):
    """The lightest flywheel lies where a narrow resonance just reaches the rating."""
    document, name = random_tree(seed, "light"), "shafts.shaft 0.vibratory_torque"
    rating = run(document)["shafts"]["shaft 0"]["greatest_torque"]
    changes = {
        "driveline.shafts.0.rated_torque": f"{rating} N*m",
        "target.speed_fluctuation": 1e-7,
        "optimise.metric": "flywheel_mass",
        "optimise.vary": [span(INERTIA, "0.05 kg*m^2", "500 kg*m^2")],
    }
    found = crankwise.optimise(changed(document, changes))
    assert 0 <= found["checks"][1]["margin"] + 1e-4 < 0.01
    speeds = {"x": axis("machine.speed", "60 rad/s", "200 rad/s", 2000)}
    dense = sweep(changed(found["study"], {"sweep": speeds}), [name])["metrics"][name]
    assert max(dense) <= 1.001 * rating
    values = [check["value"] for check in run(found["study"])["checks"]]
    assert [check["value"] for check in found["checks"]] == pytest.approx(values, rel=1e-4)
    # The search does not keep to the target, and its answer says so.
    assert (found["checks"][0]["passed"], found["verdict"]) == (False, "failed")
