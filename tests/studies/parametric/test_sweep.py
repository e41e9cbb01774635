import numpy as np
import pytest

from studies.common.errors import StudyError
from studies.document.paths import with_value
from studies.model.analysis import Analysis
from studies.model.torsional.mode_shapes import list_criticals
from studies.parametric.resonance_lines import find_ridges
from studies.parametric.sweep_plan import SweepPlan
from studies.parse import parse_study
from tests.helpers import axis, case, changed, run, sweep
from tests.machines import chain

PISTON, SPEED = "machine.cylinder.piston_mass", "machine.speed"
STIFFNESS = "driveline.shafts.0.stiffness"


def test_a_map_has_a_row_for_each_y_whatever_the_tiling():
    axes = {"x": axis(PISTON, "100 kg", "900 kg", 70), "y": axis(SPEED, "90 rpm", "200 rpm", 56)}
    rows = sweep(case("diesel_piston_speed_map", {"sweep": axes}), ["speed_fluctuation"])
    corner = run(case("diesel_piston_speed_map", {PISTON: "900 kg", SPEED: "90 rpm"}))
    values = rows["metrics"]["speed_fluctuation"]
    assert np.shape(values) == (56, 70)
    assert values[0][-1] == pytest.approx(corner["metrics"]["speed_fluctuation"], rel=1e-4)


def test_an_own_value_and_the_shared_one_can_be_swept_together():
    axes = {
        "x": axis("machine.cylinders.1.piston_mass", "1 kg", "9 kg", 2),
        "y": axis(PISTON, "50 kg", "800 kg", 2),
    }
    found = sweep(case("diesel_two_phase", {"sweep": axes}))["metrics"]["irregularity"][1][1]
    wanted = run(
        case("diesel_two_phase", {PISTON: "800 kg", "machine.cylinders.1.piston_mass": "9 kg"})
    )
    assert found == pytest.approx(wanted["metrics"]["irregularity"])


@pytest.mark.parametrize(
    ("span", "reason"),
    [
        (axis("machine.cylinder.rod_length", "100 mm", "1500 mm"), "rod is too short"),
        (axis("machine.flywheel.inertia", "0 kg*m^2", "9000 kg*m^2"), "nearly stalls"),
        (axis(SPEED, "0 rpm", "400 rpm"), "speed must be above zero"),
        (axis(PISTON, "-100 kg", "400 kg"), "mass must be zero or more"),
    ],
)
def test_a_bad_point_is_a_gap_with_its_reason_and_the_rest_stands(span, reason):
    result = sweep(
        case(
            "diesel_light_flywheel",
            {"sweep": {"x": span}, SPEED: "100 rpm", "machine.flywheel.inertia": "5000 kg*m^2"},
        )
    )
    values = result["metrics"]["speed_fluctuation"]
    assert values[0] is None
    assert None not in values[-10:]
    assert any(reason in warning for warning in result["warnings"])


def test_an_undamped_resonance_is_a_gap():
    # Closed form: Ω² = k·(1/J₁ + 1/J₂), with order 2 at 180 rpm.
    document = case("diesel_generator")
    hertz = run(document)["natural_frequencies"][0]
    critical = 835000 * (6 / hertz) ** 2
    span = axis(STIFFNESS, f"{critical / 2} kgf*m/rad", f"{1.5 * critical} kgf*m/rad", 11)
    result = sweep(with_value(document, "sweep", {"x": span}))
    assert [value is None for value in result["metrics"]["speed_fluctuation"]] == [
        i == 5 for i in range(11)
    ]
    assert "undamped resonance" in result["warnings"][0]
    single = run(with_value(document, STIFFNESS, f"{critical} kgf*m/rad"))
    assert single["shafts"]["shaft"]["vibratory_torque"] is None
    assert single["rigid"]["speed_fluctuation"] is not None


def test_an_order_that_cancels_does_not_resonate():
    twin = case("diesel_generator", {"machine.cylinders": [{}, {"phase": "360 deg"}]})
    hertz = run(twin)["natural_frequencies"][0]
    assert (
        run(with_value(twin, SPEED, f"{hertz / 1.5} Hz"))["metrics"]["speed_fluctuation"]
        is not None
    )
    assert run(with_value(twin, SPEED, f"{hertz / 2} Hz"))["metrics"]["speed_fluctuation"] is None


def test_an_optimum_on_the_edge_is_called_so():
    inside = sweep(case("diesel_four_piston"))["optima"]["mean_irregularity"]
    short = sweep(case("diesel_four_piston", {"sweep.x.to": "900 kg"}))["optima"][
        "mean_irregularity"
    ]
    assert (inside["at_edge"], short["at_edge"], short["x"]) == (False, True, 900)


def test_a_maps_optimum_is_as_low_as_a_much_finer_grid_gives():
    def least(points):
        axes = {
            "x": axis("machine.cylinders.1.phase", "100 deg", "350 deg", points),
            "y": axis(PISTON, "0 kg", "500 kg", points),
        }
        return sweep(case("diesel_two_phase", {"sweep": axes}), ["speed_fluctuation"])

    assert (
        least(9)["optima"]["speed_fluctuation"]["value"]
        <= np.min(least(150)["metrics"]["speed_fluctuation"]) * 1.001
    )


def test_ridges_lie_where_an_order_meets_a_mode():
    plan = SweepPlan(parse_study(case("genset_resonance_map")), ["speed_fluctuation"])
    ridge = next(ridge for ridge in find_ridges(plan) if (ridge.order, ridge.mode) == (3, 1))
    speed, stiffness = plan.x.at(ridge.x[3]), plan.y.at(ridge.y[3])
    there = case("genset_resonance_map", {"driveline.shafts.1.stiffness": f"{stiffness} N*m/rad"})
    criticals = list_criticals(Analysis(parse_study(there)), 2 * speed)
    (critical,) = (each for each in criticals if (each.order, each.mode) == (3, 1))
    assert critical.speed == pytest.approx(speed, rel=2e-3)


def test_two_and_four_stroke_cylinders_share_a_machine():
    """A two-stroke's work is the same whether it is written over one turn or two."""
    document = case("diesel_two_phase")
    gas = case("steam_engine")["machine"]["cylinder"]["gas"]
    one, two = (
        changed(document, {"machine.cylinders.1.gas": gas | {"period": p}})
        for p in ("360 deg", "720 deg")
    )
    assert run(one)["metrics"] == pytest.approx(run(two)["metrics"])


def test_traces_are_interpolated_between_loads():
    document = case("single_offset_gravity")
    full = document["machine"]["cylinder"]["gas"]["traces"][0]

    def at(share):
        return full | {"value": [1 + share * (p - 1) for p in full["value"]]}

    path = "machine.cylinder.gas.traces"
    both = changed(document, {path: [at(0.4) | {"load": 0}, full], "machine.load": 0.5})
    wanted = run(with_value(document, path, [at(0.7)]))
    assert run(both)["metrics"] == pytest.approx(wanted["metrics"])
    with pytest.raises(StudyError, match="outside the table's traces"):
        run(with_value(both, "machine.load", 1.2))
    assert "single trace" in run(with_value(document, "machine.load_range", [0, 1]))["warnings"][0]


def test_a_sweep_past_the_limit_on_its_total_work_is_refused_before_any_is_done():
    axes = {
        "x": axis(SPEED, "1 Hz", "9 Hz", 1000),
        "y": axis(STIFFNESS, "1 N*m/rad", "9 N*m/rad", 1000),
    }
    with pytest.raises(StudyError, match="the limit for this study"):
        SweepPlan(
            parse_study(with_value(chain([1] * 290, [1] * 289), "sweep", axes)), ["irregularity"]
        )


def test_a_modal_map_has_large_tiles_only_where_many_speeds_share_each_line():
    def tiles(speeds, stiffnesses):
        changes = {"sweep.x.points": speeds, "sweep.y.points": stiffnesses}
        document = case("genset_resonance_map", changes | {"driveline.modal_damping": 0.02})
        return SweepPlan(parse_study(document), ["speed_fluctuation"]).tiles

    assert all(along == slice(0, 200) for _, along in tiles(200, 200))
    assert len(tiles(4, 10_000)) > 5 * len(tiles(200, 200))
