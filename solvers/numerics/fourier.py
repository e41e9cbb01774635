"""Periodic curves and their spectra.

A spectrum holds complex amplitudes c with f(φ) = Re Σ c·exp(i·k·φ), over the orders k of a grid.
Its first entry is the mean.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from solvers.numerics.arrays import Array, Value, peak, peak_to_peak, per_point

# Samples per period of the highest harmonic. A parabola through them misses the crest of a sine
# by 0.173 % at most.
SAMPLES_PER_WAVE = 12
# These choose between an FFT and a matrix product, and are tuned for speed alone.
_MANY_ROWS, _FEW_HARMONICS, _ROWS_A_PRODUCT = 200, 64, 32
_SAMPLES_IN_CACHE, _FEW_FACTORS = 300_000, 200


@dataclass(frozen=True)
class Grid:
    """Equal steps of crank angle over one period of the machine."""

    revolutions: int
    samples: int

    @property
    def angle(self) -> Array:
        return np.arange(self.samples) * (2 * np.pi * self.revolutions / self.samples)

    @property
    def orders(self) -> Array:
        """Cycles per crank revolution of each entry in a spectrum."""
        return np.arange(self.samples // 2) / self.revolutions


def to_spectrum(curve: Array) -> Array:
    samples = curve.shape[-1]
    spectrum = np.fft.rfft(curve)[..., : samples // 2] * (2 / samples)
    spectrum[..., 0] /= 2
    return spectrum


def from_orders(amplitudes: Iterable[tuple[float, Array]], grid: Grid) -> Array:
    """The spectrum that holds some complex amplitudes, each given with its order."""
    terms = list(amplitudes)
    shape = np.broadcast_shapes(*(np.shape(amplitude) for _, amplitude in terms))
    spectrum = np.zeros((*shape, grid.samples // 2), complex)
    for order, amplitude in terms:
        spectrum[..., round(order * grid.revolutions)] += amplitude
    return spectrum


def to_curve(spectrum: Array, samples: int) -> Array:
    scaled = spectrum[..., : samples // 2] * (samples / 2)
    scaled[..., 0] *= 2
    return np.fft.irfft(scaled, samples)


def harmonics_to_curve(harmonics: Array, samples: int) -> Array:
    """The curve of a spectrum that is given without its mean."""
    padded = np.zeros((*harmonics.shape[:-1], samples // 2 + 1), complex)
    np.multiply(harmonics, 0.5, out=padded[..., 1 : harmonics.shape[-1] + 1])
    return np.fft.irfft(padded, samples, norm="forward")


def harmonics_peak_to_peak(harmonics: Array, non_synchronous: tuple[int, ...] = ()) -> Array:
    """Peak to peak of a spectrum that is given without its mean.

    It may end in further series, whose lengths are `non_synchronous`. Each has a period of its own
    and meets the others at every phase sooner or later, so their peaks add.
    """
    if non_synchronous:
        ends = harmonics.shape[-1] - np.cumsum(non_synchronous[::-1])[::-1]
        return np.asarray(sum(map(harmonics_peak_to_peak, np.split(harmonics, ends, axis=-1))))
    count = harmonics.shape[-1]
    if count == 1:
        return 2 * np.abs(harmonics[..., 0])
    rows = harmonics.reshape(-1, count)
    samples = round_samples(SAMPLES_PER_WAVE * count, 48)
    if len(rows) >= _MANY_ROWS and not rows[:, 0].any():
        # Even firing repeats within the period, and one of its repeats has the same samples.
        repeats = math.gcd(samples // 2, *(np.flatnonzero(rows.any(axis=0)) + 1))
        if repeats <= count:
            rows, samples = rows[:, repeats - 1 :: repeats], samples // repeats
    if len(rows) < _MANY_ROWS or rows.shape[-1] > _FEW_HARMONICS:
        found = peak_to_peak(harmonics_to_curve(rows, samples))
    else:
        found = _peak_to_peak_of_many(rows, samples)
    return found.reshape(harmonics.shape[:-1])


def _peak_to_peak_of_many(rows: Array, samples: int) -> Array:
    """For few harmonics, a single-precision matrix product is several times as fast as an FFT.

    It is good to one part in a million.
    """
    count = len(rows)
    parts = np.ascontiguousarray(rows, complex).view(float)
    sizes = np.sqrt(np.vecdot(parts, parts)).clip(1e-300)
    # In products this small, BLAS starts no threads of its own to compete with a sweep's.
    scaled = np.zeros((-(-count // _ROWS_A_PRODUCT), _ROWS_A_PRODUCT, parts.shape[-1]), np.float32)
    np.multiply(parts, per_point(1 / sizes), out=scaled.reshape(-1, parts.shape[-1])[:count])
    harmonics, bases = scaled.view(np.complex64), _half_bases(rows.shape[-1], samples)
    block, found = max(1, _SAMPLES_IN_CACHE // (_ROWS_A_PRODUCT * samples)), []
    for some in np.split(harmonics, range(block, len(harmonics), block)):
        odd, even = (some[..., at::2].copy().view(np.float32) @ bases[at] for at in (0, 1))
        curves = np.empty((*odd.shape[:-1], samples), np.float32)
        np.add(even, odd, out=curves[..., : samples // 2])
        np.subtract(even, odd, out=curves[..., samples // 2 :])
        found.append(peak_to_peak(curves))
    return sizes * np.concatenate(found).ravel()[:count]


@lru_cache(maxsize=32)
def _half_bases(count: int, samples: int) -> list[Array]:
    """Of the odd and of the even harmonics: a row for each real and each imaginary part.

    They span half a period. Over the other half, only the odd ones change their sign.
    """
    phase = np.outer(np.arange(1, count + 1), np.arange(samples // 2)) * (2 * np.pi / samples)
    basis = np.stack([np.cos(phase), -np.sin(phase)], 1).astype(np.float32)
    return [basis[at::2].reshape(-1, samples // 2).copy() for at in (0, 1)]


def furthest(harmonics: Array, samples: int) -> Array:
    """The greatest absolute value of the curve of a spectrum that is given without its mean."""
    return peak(np.abs(harmonics_to_curve(harmonics, samples)))


def mean_square(harmonics: Array) -> Array:
    return np.vecdot(harmonics, harmonics).real / 2


def integrate(spectrum: Array, orders: Array) -> Array:
    """The integral over angle of a curve less its mean, itself with a mean of zero."""
    factor = np.zeros(len(orders), complex)
    factor[1:] = 1 / (1j * orders[1:])
    return spectrum * factor


def differentiate(spectrum: Array, orders: Array) -> Array:
    return spectrum * (1j * orders)


def phase_shift(phase: Value, orders: Array) -> Array:
    """The factor that delays a spectrum by an angle. The orders are evenly spaced."""
    turn = -1j * per_point(phase)
    if turn.size * len(orders) < _FEW_FACTORS or len(orders) < 2:
        return np.exp(turn * orders)
    # A running product is many times faster than an exponential for each order.
    steps = np.exp(turn * (orders[1] - orders[0])).repeat(len(orders), axis=-1)
    steps[..., :1] = np.exp(turn * orders[0])
    return steps.cumprod(axis=-1)


def round_samples(at_least: float, step: int = 360) -> int:
    """The next multiple of `step`. A step with small prime factors keeps the FFT fast."""
    return step * max(1, int(np.ceil(at_least / step)))
