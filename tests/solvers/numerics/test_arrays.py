import numpy as np
import pytest
from scipy.signal import find_peaks

from solvers.numerics import arrays
from solvers.numerics.arrays import prominent_peaks, without_repeats


def test_extremes_are_found_between_samples_and_across_the_wrap():
    """The samples alone miss these crests by up to 0.01."""
    angle = np.linspace(0, 2 * np.pi, 36, endpoint=False)
    curves = 2 + 3 * np.cos(angle - np.array([[0.07], [-0.11], [2.0]]))
    assert arrays.peak(curves) == pytest.approx([5, 5, 5], abs=1e-4)
    assert arrays.minimum(curves) == pytest.approx([-1, -1, -1], abs=1e-4)
    assert arrays.peak_to_peak(curves) == pytest.approx([6, 6, 6], abs=2e-4)


def test_a_flat_curve_peaks_at_its_own_value():
    assert arrays.peak(np.full(8, 2.5)) == 2.5


@pytest.mark.parametrize("sign", [1, -1], ids=["convex", "concave"])
def test_a_root_is_found_quickly_where_plain_false_position_would_creep(sign):
    calls = []

    def function(x):
        calls.append(x)
        return sign * (np.exp(sign * x) - 3)

    low, high = sorted([-0.5 * sign, 5.0 * sign])
    assert arrays.find_root(function, low, high) == pytest.approx(sign * np.log(3))
    assert len(calls) < 20


def test_without_a_crossing_the_nearer_bound_is_returned():
    wanted = np.array([1.7, 2.4, 5.2])
    assert arrays.find_root(lambda x: x - wanted, 2.0, 5.0) == pytest.approx([2, 2.4, 5])


@pytest.mark.parametrize("seed", range(10))
def test_prominent_peaks_are_those_that_scipy_finds(seed):
    curve = np.random.default_rng(seed).normal(size=200).cumsum()
    assert prominent_peaks(curve, 1.5) == find_peaks(curve, prominence=1.5)[0].tolist()


def test_an_axis_of_repeats_shrinks_to_one_and_broadcasts_as_before():
    values = np.broadcast_to(np.arange(6.0).reshape(2, 1, 3), (2, 4, 3))
    assert without_repeats(values).shape == (2, 1, 3)
    assert (without_repeats(values) == values).all()
