"""The required flywheel, once fitted, meets every target all over the duty, and only just."""

import numpy as np
import pytest

from tests.helpers import axis, changed, run, sweep
from tests.random_drivelines import DEVICES, FEATURES, random_rigid, random_tree


def with_flywheel(document, inertia):
    return changed(document, {"machine.flywheel.inertia": f"{inertia!r} kg*m^2"})


def assert_least(document):
    """With targets that the study's own flywheel misses by far."""
    limits = [{"metric": name, "at_most": 9} for name in document["target"]]
    worst = run(document | {"target": {}, "limits": limits})["checks"]
    document = document | {"target": {c["metric"]: min(c["value"] / 3, 0.3) for c in worst}}
    needed = run(document)["metrics"]["required_inertia"]
    verdicts = [run(with_flywheel(document, needed * f))["verdict"] for f in (0.98, 1, 1.1, 1.5, 4)]
    assert verdicts == ["failed", *["passed"] * 4]
    return with_flywheel(document, needed)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("feature", FEATURES + DEVICES)
def test_over_a_range_of_speeds(feature, seed):
    names = ["speed_fluctuation", *["torque_pulsation"] * ("motor" in feature)]
    machine = random_rigid if feature in DEVICES else random_tree
    fitted = assert_least(machine(seed, feature) | {"target": dict.fromkeys(names)})
    speeds = axis("machine.speed", "60 rad/s", "200 rad/s", 2000)
    dense = sweep(changed(fitted, {"machine.speed_range": None, "sweep.x": speeds}), names)
    shares = [np.max(dense["metrics"][name]) / fitted["target"][name] for name in names]
    assert max(shares) == pytest.approx(1, abs=0.01) or (feature == "light" and max(shares) < 1)


@pytest.mark.parametrize("duty", [{"misfire": True}, {"tolerances": True}])
def test_with_misfires_or_tolerances(duty):
    changes = {
        "machine.speed_range": ["120 rad/s", "140 rad/s"],
        "target.speed_fluctuation": 1,
        "tolerances": [{"parameter": "driveline.shafts.0.stiffness", "within": "25 %"}],
        "duty": duty,
    }
    assert_least(changed(random_tree(3, fired=True), changes))


def test_no_flywheel_suffices_where_undamped_weights_resonate_inside_the_range():
    changes = {"machine.speed_range.1": "280 rad/s", "target.speed_fluctuation": 0.004}
    assert run(changed(random_rigid(1, "weights"), changes))["metrics"]["required_inertia"] is None


@pytest.mark.parametrize("damping", [None, 0.02])
def test_no_flywheel_holds_a_load_that_is_shaken_behind_a_soft_shaft(damping):
    """Behind a flywheel that stands still, δ = 2·k·T/|c − J·Ω²| is still 0.057 at 150 rad/s."""
    wave = {"order": 2, "amplitude": "500 N*m"}
    document = {
        "format": 1,
        "machine": {
            "speed": "137 rad/s",
            "speed_range": ["120 rad/s", "150 rad/s"],
            "cylinders": [],
            "flywheel": {"inertia": "2 kg*m^2"},
            "driven": {"kind": "orders", "on": "load", "terms": [wave]},
        },
        "driveline": {
            "modal_damping": damping,
            "watch": "load",
            "masses": [{"name": "load", "inertia": "0.5 kg*m^2"}],
            "shafts": [{"name": "s", "from": "flywheel", "to": "load", "stiffness": "1e4 N*m/rad"}],
        },
        "target": {"speed_fluctuation": 0.005},
    }
    results = run(document)
    assert (results["metrics"]["required_inertia"], results["verdict"]) == (None, "failed")
    assert any("No flywheel is heavy enough" in warning for warning in results["warnings"])
