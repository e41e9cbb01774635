from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import eigh

from solvers.numerics.fourier import harmonics_peak_to_peak
from solvers.torsional.flywheel_sizing import required_flywheel
from solvers.torsional.forced_response import (
    InertiaResponse,
    angle_at,
    critical_stiffness,
    forced_response,
    power_loss,
    response_to_inertia,
)
from solvers.torsional.mass_elastic import Driveline, Mass, Shaft
from solvers.torsional.natural_modes import modal_damping, natural_modes

SEEDS = st.integers(0, 10**6)


def random_tree(seed):
    rng = np.random.default_rng(seed)
    count = int(rng.integers(2, 10))
    masses = [Mass(10 ** rng.uniform(-1, 1), rng.uniform(0, 3)) for _ in range(count)]
    shafts = [
        Shaft((int(rng.integers(index)), index), 10 ** rng.uniform(3, 6), rng.uniform(0, 5))
        for index in range(1, count)
    ]
    torques = {
        int(m): rng.normal(size=6) + 1j * rng.normal(size=6) for m in rng.integers(count, size=3)
    }
    return Driveline(tuple(masses), tuple(shafts)), 40.0 * np.arange(1, 7), torques


def matrices(line):
    inertia = np.diag([mass.inertia for mass in line.masses])
    damping, stiffness = np.diag([mass.damping for mass in line.masses]), 0 * inertia
    for shaft in line.shafts:
        block = np.ix_(shaft.ends, shaft.ends)
        stiffness[block] += shaft.stiffness * np.array([[1, -1], [-1, 1]])
        damping[block] += shaft.damping * np.array([[1, -1], [-1, 1]])
    return inertia, damping, stiffness


def dense_angles(line, frequency, torques):
    inertia, damping, stiffness = matrices(line)
    load = np.array([torques.get(i, 0j * frequency) for i in range(len(line.masses))])
    systems = [stiffness + 1j * w * damping - w**2 * inertia for w in frequency]
    return np.array([np.linalg.solve(a, b) for a, b in zip(systems, load.T, strict=True)]).T


def by_twist(line, frequency, angles):
    for shaft in line.shafts:
        twist = angles[shaft.ends[1]] - angles[shaft.ends[0]]
        yield (shaft.stiffness + 1j * frequency * shaft.damping) * twist


@given(SEEDS)
def test_folding_agrees_with_a_dense_solve(seed):
    line, frequency, torques = random_tree(seed)
    wanted, found = (
        dense_angles(line, frequency, torques),
        forced_response(line, frequency, torques),
    )
    assert np.array(found.angles) == pytest.approx(wanted, rel=1e-5, abs=1e-14)
    last = len(line.masses) - 1
    assert angle_at(line, frequency, torques, last) == pytest.approx(
        wanted[last], rel=1e-5, abs=1e-14
    )
    for torque, own in zip(found.shaft_torques, by_twist(line, frequency, wanted), strict=True):
        assert torque == pytest.approx(own, rel=1e-5, abs=1e-9)


@given(SEEDS)
def test_a_swept_shaft_may_lie_anywhere(seed):
    line, frequency, torques = random_tree(seed)
    shafts, at, mass = list(line.shafts), seed % len(line.shafts), seed // 7 % len(line.masses)
    shafts[at] = replace(shafts[at], stiffness=shafts[at].stiffness * np.array([1, 3]))
    found = angle_at(replace(line, shafts=shafts), frequency, torques, mass)[0]
    assert found == pytest.approx(dense_angles(line, frequency, torques)[mass], rel=1e-5, abs=1e-14)


@given(SEEDS, st.floats(0.01, 100))
def test_the_single_pole_form_agrees_with_solving_again(seed, extra):
    line, frequency, torques = random_tree(seed)
    watched = seed % len(line.masses)
    form = response_to_inertia(line, frequency, torques, 0, watched)
    first = Mass(line.masses[0].inertia + extra, line.masses[0].damping)
    wanted = dense_angles(Driveline((first, *line.masses[1:]), line.shafts), frequency, torques)
    assert form.fixed + form.strength / (extra - form.pole) == pytest.approx(
        wanted[watched], rel=1e-5, abs=1e-14
    )


@given(SEEDS)
def test_natural_frequencies_agree_with_scipy(seed):
    line = random_tree(seed)[0]
    inertia, _, stiffness = matrices(line)
    assert natural_modes(line).frequencies[:-1] == pytest.approx(
        np.sqrt(eigh(stiffness, inertia)[0][1:])
    )


def test_a_mass_without_inertia_puts_its_shafts_in_series():
    line = Driveline((Mass(2), Mass(0), Mass(2)), (Shaft((0, 1), 200), Shaft((1, 2), 200)))
    assert natural_modes(line).frequencies[:-1] == pytest.approx([10, np.inf])


def test_an_exactly_tuned_absorber_holds_its_carrier_still():
    # Closed form: the absorber alone balances the torque, so its angle is −T/k.
    line = Driveline((Mass(3.0), Mass(1.0)), (Shaft((0, 1), 100.0),))
    angles = forced_response(line, np.array([10.0]), {0: np.array([5.0])}).angles
    assert np.ravel(angles) == pytest.approx([0, -0.05], abs=1e-9)


@pytest.mark.parametrize("seed", range(40))
def test_the_required_flywheel_is_the_last_crossing_of_a_fine_scan(seed):
    line, frequency, torques = random_tree(seed)
    angle = response_to_inertia(line, frequency, torques, 0, seed % len(line.masses))
    speed = InertiaResponse(1j * angle.fixed, 1j * angle.strength, angle.pole)
    inertias = np.append(0, np.geomspace(1e-3, 1e5, 20_000))
    scanned = harmonics_peak_to_peak(
        speed.fixed + speed.strength / (inertias[:, None] - speed.pole)
    )
    for share in (0.97, 0.7, 0.3, 0.05):
        target = share * scanned.max()
        found = required_flywheel(speed, target).inertia
        last = np.flatnonzero(scanned > target)[-1]
        if last == len(inertias) - 1:
            assert np.isnan(found)
        else:
            assert inertias[last] <= found <= inertias[last + 1] * (1 + 1e-4)
    assert required_flywheel(speed, 1.1 * scanned.max()).inertia == 0


@given(st.integers(0, 1000), st.integers(1, 64))
def test_the_swing_of_many_spectra_is_that_of_each_alone(seed, count):
    rng = np.random.default_rng(seed)
    harmonics = rng.normal(size=(203, count, 2)) @ [1, 1j] * 10.0 ** rng.uniform(-60, 60, (203, 1))
    # Two crests may tie in one precision and not the other, within the sampling's own error.
    alone = np.concatenate(
        [harmonics_peak_to_peak(harmonics[:100]), harmonics_peak_to_peak(harmonics[100:])]
    )
    assert np.median(np.abs(harmonics_peak_to_peak(harmonics) / alone - 1)) < 1e-6
    assert harmonics_peak_to_peak(harmonics) == pytest.approx(alone, rel=2e-3, abs=0)


BRANCHED = Driveline(
    (Mass(3.0, 2.0), Mass(0.7, 0.5), Mass(5.0, 1.2), Mass(1.6, 0.3)),
    (Shaft((0, 1), 4e3, 3.0), Shaft((1, 2), 9e3, 1.5), Shaft((1, 3), 2.5e3, 0.8)),
)
FREQUENCY = np.array([17.0, 45.0, 130.0])
TORQUES = {0: np.array([40, 25j, -9 + 4j]), 2: np.array([-13j, 30 + 8j, 21])}


def with_shaft(line, index, **changes):
    shafts = list(line.shafts)
    shafts[index] = replace(shafts[index], **changes)
    return replace(line, shafts=tuple(shafts))


def with_damping_as_a_matrix(line):
    """The same line, with the masses' damping moved to where it needs the dense solver."""
    damping = np.diag([mass.damping for mass in line.masses])
    return Driveline(tuple(Mass(mass.inertia) for mass in line.masses), line.shafts, damping)


@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize("rigid", [(), (1,), (0, 1, 2)])
def test_rigid_links_and_a_damping_matrix_agree_with_a_plain_solve(dense, rigid):
    """The plain solve takes a rigid link as a very stiff one."""
    line = stiff = BRANCHED
    for index in rigid:
        line, stiff = with_shaft(line, index, rigid=True), with_shaft(stiff, index, stiffness=1e12)
    line = with_damping_as_a_matrix(line) if dense else line
    wanted, found = (
        dense_angles(stiff, FREQUENCY, TORQUES),
        forced_response(line, FREQUENCY, TORQUES),
    )
    assert np.array(found.angles) == pytest.approx(wanted, rel=1e-5)
    assert angle_at(line, FREQUENCY, TORQUES, 3) == pytest.approx(wanted[3], rel=1e-5)
    for shaft, torque in zip(stiff.shafts, found.shaft_torques, strict=True):
        twist = wanted[shaft.ends[1]] - wanted[shaft.ends[0]]
        link = shaft.stiffness + 1j * FREQUENCY * shaft.damping
        assert torque == pytest.approx(link * twist, rel=1e-5)


def test_the_single_pole_form_holds_with_a_damping_matrix():
    form = response_to_inertia(with_damping_as_a_matrix(BRANCHED), FREQUENCY, TORQUES, 0, 3)
    heavier = replace(BRANCHED, masses=(Mass(3.0 + 2.4, 2.0), *BRANCHED.masses[1:]))
    assert form.fixed + form.strength / (2.4 - form.pole) == pytest.approx(
        dense_angles(heavier, FREQUENCY, TORQUES)[3]
    )


@pytest.mark.parametrize("shaft", range(3))
def test_a_critical_stiffness_puts_an_undamped_natural_frequency_where_it_was_asked(shaft):
    (stiffness,) = critical_stiffness(BRANCHED, np.array([17.0]), shaft)
    inertia, _, springs = matrices(with_shaft(BRANCHED, shaft, stiffness=stiffness))
    assert np.sqrt(eigh(springs, inertia)[0][1]) == pytest.approx(17)


def test_power_loss_is_that_of_the_equivalent_dashpot_on_the_twist():
    """A dashpot takes ½·c·Ω²·|twist|², and a loss factor acts as c = η·k/Ω."""
    twist, damping = np.array([0.02, 0.005j, 0.003 - 0.004j]), 3 + 0.15 * 4e3 / FREQUENCY
    torque = (4e3 + 1j * FREQUENCY * damping) * twist
    assert power_loss(Shaft((0, 1), 4e3, 3.0, 0.15), FREQUENCY, torque) == pytest.approx(
        (damping * FREQUENCY**2 * np.abs(twist) ** 2 / 2).sum()
    )


def modally_damped(line, ratio):
    return replace(line, modal_damping=modal_damping(natural_modes(line), ratio))


@pytest.mark.parametrize("speeds", [2, 40])
@pytest.mark.parametrize("seed", range(25))
def test_modal_damping_agrees_with_a_dense_solve_at_few_frequencies_and_at_many(seed, speeds):
    line, orders, torques = random_tree(seed)
    if seed % 3 == 0:  # a free line without other damping, whose two poles at zero coincide
        masses = tuple(Mass(mass.inertia) for mass in line.masses)
        line = Driveline(masses, tuple(replace(shaft, damping=0.0) for shaft in line.shafts))
    if seed % 4 == 1:
        line = replace(line, masses=(*line.masses[:-1], Mass(0.0)))
    ratios = np.array([0.002, 0.05, 1.0])
    frequency, watched = np.geomspace(0.05, 20, speeds)[:, None, None] * orders, seed % 2
    damped = modally_damped(line, ratios)
    found = forced_response(damped, frequency, torques)
    alone = angle_at(damped, frequency, torques, watched)
    inertia, damping, stiffness = matrices(line)
    w = frequency[..., None, None]
    systems = stiffness + 1j * w * (damping + damped.modal_damping[:, None]) - w**2 * inertia
    load = np.array([torques.get(i, 0j * orders) for i in range(len(line.masses))]).T
    wanted = np.moveaxis(np.linalg.solve(systems, load[..., None])[..., 0], -1, 0)
    size = np.abs(wanted).max(axis=0)
    assert np.abs((np.array(found.angles) - wanted) / size).max() < 1e-5
    assert np.abs((alone - wanted[watched]) / size).max() < 1e-5
    for torque, own in zip(found.shaft_torques, by_twist(line, frequency, wanted), strict=True):
        assert torque == pytest.approx(own, rel=1e-4, abs=1e-4)


@given(SEEDS)
def test_orders_without_torque_change_nothing_of_the_others(seed):
    line, frequency, torques = random_tree(seed)
    thinned = {mass: torque * [0, 0, 1, 0, 0, 1] for mass, torque in torques.items()}
    wanted = dense_angles(line, frequency, thinned)
    found = np.array(forced_response(line, frequency, thinned).angles)
    assert found == pytest.approx(wanted, rel=1e-5, abs=1e-14)
    assert angle_at(line, frequency, thinned, 1) == pytest.approx(wanted[1], rel=1e-5, abs=1e-14)


@pytest.mark.parametrize("repeats", [2, 3, 5, 12, 24, 25])
def test_many_curves_that_repeat_within_their_period_swing_as_each_does_alone(repeats):
    rng = np.random.default_rng(repeats)
    rows = rng.normal(size=(300, 24)) + 1j * rng.normal(size=(300, 24))
    rows *= np.arange(1, 25) % repeats == 0
    alone = np.array([harmonics_peak_to_peak(row) for row in rows])
    assert harmonics_peak_to_peak(rows) == pytest.approx(alone, rel=3e-6)
