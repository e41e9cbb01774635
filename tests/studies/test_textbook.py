"""Published worked examples, against their recomputed values."""

import numpy as np
import pytest

from studies.analysis import Analysis
from studies.cycle import cycle_of
from studies.validation import parse_study
from tests.helpers import changed, run, turning_moment
from tests.machines import chain, gunter_marine


def test_khurmi_16_7():
    """Khurmi and Gupta, Theory of Machines, example 16.7."""
    study = turning_moment([0, 80, 180, 260, 360], [0, 2000, 0, 1500, 0], "100 rpm", "604 kg*m^2")
    study = changed(study, {"machine.flywheel.radius": "1.75 m", "target.speed_fluctuation": 0.015})
    result = run(study)
    assert result["metrics"]["required_mass"] == pytest.approx(197.32, rel=1e-3)
    assert result["mean_torque"] == pytest.approx(875)
    cycle = cycle_of(Analysis(parse_study(study)))
    speed = cycle.speeds["flywheel"]
    assert np.degrees(cycle.angle[[speed.argmin(), speed.argmax()]]) == pytest.approx(
        [35, 136.25], abs=0.3
    )


def test_khurmi_16_12():
    """Example 16.12: the net torque of an engine and a varying load."""
    angle = np.arange(360)
    torque = 600 * np.sin(np.radians(2 * angle)) - 500 * np.sin(np.radians(angle))
    study = turning_moment(angle, torque, "150 rpm", "80 kg*m^2")
    # The book's δ = swing/(J·ω²) is the harmonic method.
    result = run(study | {"method": "harmonic"})
    assert result["metrics"]["speed_fluctuation"] == pytest.approx(0.0610038, rel=1e-3)
    speed = cycle_of(Analysis(parse_study(study))).speeds["flywheel"]
    assert 40 * np.ptp(speed**2) == pytest.approx(1204.17, rel=1e-3)


def test_friswell_9_7_1():
    """Friswell and others, Dynamics of Rotating Machines, example 9.7.1."""
    study = chain([0.0035, 0.0035, 0.0035, 0.15, 0.05], [12000, 12000, 14000, 10000])
    wanted = [81.2076, 141.214, 378.953, 536.363]
    assert run(study)["natural_frequencies"] == pytest.approx(wanted, rel=1e-5)


def test_gunter_and_chen_frequencies():
    """Gunter and Chen, Introduction to Dynamics of Rotor-Bearing Systems, example 8.1."""
    per_minute = 60 * np.array(run(gunter_marine())["natural_frequencies"][:3])
    assert per_minute == pytest.approx([177.711, 220.176, 1282.58], rel=1e-5)


def test_rerikh_59_three_masses():
    stiffnesses = np.pi * 8.5e9 * 0.15**4 / (32 * np.array([1.765, 0.52]))
    study = chain(9.80665 * np.array([638, 510, 13]), 9.80665 * stiffnesses)
    found = 2 * np.pi * np.array(run(study)["natural_frequencies"])
    assert [float(f"{frequency:.3g}") for frequency in found] == [28.9, 253]


def test_a_blow_with_vertical_edges_matches_its_closed_form():
    """A torque T over an angle w leaves a swing of T·w·(1 − w/2π)."""
    study = turning_moment(
        [0, 100.3, 100.3, 110.3, 110.3], [0, 0, 9000, 9000, 0], "60 rpm", "9000 kg*m^2"
    )
    width = np.radians(10)
    wanted = 9000 * width * (1 - width / (2 * np.pi)) / (9000 * (2 * np.pi) ** 2)
    assert run(study)["metrics"]["speed_fluctuation"] == pytest.approx(wanted, rel=5e-3)
