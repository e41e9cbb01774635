"""Where along a line of designs or speeds an exciting frequency meets a damped pole."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import Array
from solvers.numerics.peak_search import Peaks

_NARROWEST = 3e-5
"""The least half-width, over the frequency, so that an undamped pole has two flanks too."""
_STRAIGHT = 0.2
"""Of a half-width. A chord misses by an eighth of so small a bend, or by half of it at a kink."""


@dataclass(frozen=True)
class Tuning:
    """At some positions, on the first axis. All three are in rad/s or N·m, by pole or by order."""

    poles: Array
    frequencies: Array
    torques: Callable[[], Array]
    """How hard each frequency drives. One that does not drive at all has no resonance."""


def find_resonances(
    tuning_at: Callable[[Array], Tuning], shape: tuple[int, ...], nodes: int, most: int
) -> tuple[Peaks, bool]:
    """The positions from 0 to 1 at which Im λ equals an exciting frequency, and their half-widths.

    Crossings are bracketed between even `nodes`, and closed in on by the Illinois rule; two nodes
    say that the detuning is a straight line. Where there are more than `most`, the hardest driven
    are kept, and the second value is False. A pole that meets a frequency and turns back within one
    bracket is missed.
    """
    # Just inside the ends, where a mass may have no inertia and its mode is lost.
    at = np.linspace(0, 1, nodes) if nodes == 2 else np.linspace(1e-6, 1 - 1e-6, nodes)
    tuning = tuning_at(at.reshape(-1, *[1] * len(shape)))
    poles, frequencies, torques = (
        np.broadcast_to(each, (nodes, *shape, each.shape[-1]))
        for each in (tuning.poles, tuning.frequencies, tuning.torques())
    )
    drive = torques.max(axis=0)
    drive = np.where(drive > 1e-9 * drive.max(axis=-1, keepdims=True), drive, 0)
    above = poles.imag[..., :, None] > frequencies[..., None, :]
    merit = np.moveaxis((above[1:] != above[:-1]) * drive[..., None, :], 0, -3)
    flat = merit.reshape(*shape, -1)
    found = int((flat > 0).sum(axis=-1).max(initial=0))
    chosen = np.argsort(-flat, axis=-1)[..., : min(found, most)]
    real = np.moveaxis(np.take_along_axis(flat, chosen, -1) > 0, -1, 0)
    cell, pole, order = np.unravel_index(np.moveaxis(chosen, -1, 0), merit.shape[-3:])

    def at_node(node: Array) -> tuple[Array, Array]:
        points = (node, *np.indices(shape, sparse=True))
        return poles[(*points, pole)], frequencies[(*points, order)]

    low, high = at[cell], at[cell + 1]
    (first, first_frequency), (last, last_frequency) = at_node(cell), at_node(cell + 1)
    below, over = first.imag - first_frequency, last.imag - last_frequency
    rate = np.where(real, np.abs(over - below) / (high - low), 1)
    root = (first + last) / 2
    moved = np.zeros(real.shape)
    # The detuning's bend at the bracket's ends says how far a straight line between them may miss.
    straight = nodes == 2
    if not straight:
        before, after = (at_node((cell + step).clip(0, nodes - 1)) for step in (-1, 2))
        bends = (
            (before[0].imag - before[1] - 2 * below + over) * (cell > 0),
            (after[0].imag - after[1] - 2 * over + below) * (cell < nodes - 2),
        )
        narrowest = np.minimum(np.abs(first.real), np.abs(last.real))
        straight = bool((~real | (np.abs(bends).max(axis=0) < _STRAIGHT * narrowest)).all())
    for _ in range(12):
        centre = low + (high - low) * np.where(real, below / np.where(real, below - over, 1), 0)
        if straight:
            share = 0.5 if nodes == 2 else (centre - low) / (high - low)
            root = first + (last - first) * share
            break
        there = tuning_at(centre)
        root = _picked(there.poles, pole)
        miss = root.imag - _picked(there.frequencies, order)
        # An undamped pole is met exactly: behind a heavy flywheel nothing of it shows nearby.
        if (~real | (np.abs(miss) < 0.1 * np.abs(root.real) + 1e-12 * np.abs(root))).all():
            break
        end = np.where(np.sign(miss) == np.sign(below), -1, 1)
        kept, moved = np.where(end == moved, 0.5, 1), end
        low, below = np.where(end < 0, centre, low), np.where(end < 0, miss, below * kept)
        high, over = np.where(end < 0, high, centre), np.where(end < 0, over * kept, miss)
    return Peaks(np.where(real, centre, np.nan), _half_width(root) / rate), found <= most


def _half_width(poles: Array) -> Array:
    return np.maximum(np.abs(poles.real), _NARROWEST * np.abs(poles))


def _picked(rows: Array, index: Array) -> Array:
    """A line that is cut into fewer segments here than at the nodes lacks its highest poles."""
    rows = np.broadcast_to(rows, (*index.shape, rows.shape[-1]))
    return np.take_along_axis(rows, index[..., None].clip(max=rows.shape[-1] - 1), -1)[..., 0]
