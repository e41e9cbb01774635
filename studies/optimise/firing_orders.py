"""An engine's firing orders, ranked. Each keeps the current firing intervals."""

from dataclasses import dataclass
from itertools import permutations
from math import factorial

import numpy as np

from solvers.numerics.arrays import Array
from studies.common.caching import lazy
from studies.parametric.cost_estimate import effort
from studies.parametric.search_problem import Design, SearchProblem

_MOST_ORDERS, _NUMBERS_PER_STEP = 5040, 2e6


@dataclass(frozen=True)
class RankedOrder:
    rank: int
    order: str
    design: Design
    same_crankshaft: bool
    current: bool


class FiringOrders:
    def __init__(self, problem: SearchProblem) -> None:
        """The problem is that of all the phases."""
        self.problem = problem
        self.phases = np.array([c.phase for c in problem.study.machine.each_cylinder], float)
        self.possible = factorial(len(self.phases) - 1)
        # A limit's search over the duty takes hundreds of calls, however few orders share them.
        numbers = _NUMBERS_PER_STEP * (20 if problem.bounds else 1)
        self._per_step = max(1, int(numbers / effort(problem.study, problem.metrics)))
        self.steps = -(-len(self.orders) // self._per_step)

    @lazy
    def orders(self) -> Array:
        """Of the cylinders after the first: the current one, then all others or a seeded sample."""
        others = range(1, len(self.phases))
        current = tuple(1 + np.argsort(self._lags, kind="stable"))
        rng = np.random.default_rng(0)
        sample = (tuple(rng.permutation(others)) for _ in range(_MOST_ORDERS - 1))
        rest = permutations(others) if self.possible <= _MOST_ORDERS else sample
        return np.array(list(dict.fromkeys([current, *rest])))

    def step(self, index: int) -> list[float]:
        some = self.orders[index * self._per_step : (index + 1) * self._per_step]
        return self.problem.scores(self.problem.results(self._units(some))).tolist()

    def ranked(self, scores: list[float], most: int) -> list[RankedOrder]:
        """The best few, and the current one wherever it stands. Orders that tie share a rank."""
        rounded = np.array([float(f"{score:.5g}") for score in scores])
        chosen = list(dict.fromkeys([*np.argsort(rounded, kind="stable")[:most], 0]))
        designs = self.problem.designs(self._units(self.orders[chosen]))
        return [
            RankedOrder(
                rank=1 + int((rounded < rounded[index]).sum()),
                order="-".join(str(cylinder + 1) for cylinder in (0, *self.orders[index])),
                design=design,
                same_crankshaft=np.allclose(
                    np.cos(np.array(list(design.values.values())) - self.phases[1:]), 1
                ),
                current=index == 0,
            )
            for index, design in zip(chosen, designs, strict=True)
        ]

    @property
    def _lags(self) -> Array:
        return (self.phases[1:] - self.phases[0]) % self.problem.period

    def _units(self, orders: Array) -> Array:
        return self.problem.to_unit(
            self.phases[0] + np.sort(self._lags)[np.argsort(orders, axis=1)]
        )
