"""The search for the best design: seeded, in steps of which any first few stand alone."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from solvers.numerics.arrays import Array
from solvers.rotation.optimum_phasing import phase_minima
from studies.common.caching import cache_per_object, lazy
from studies.common.time_limit import check_deadline
from studies.model.analysis import Analysis
from studies.optimise.order_content import OrderContent
from studies.optimise.polish import polish
from studies.parametric.cost_estimate import effort
from studies.parametric.search_problem import Design, SearchProblem
from studies.schema.study import Study

_BASINS, _STARTS, _FEWEST_GENERATIONS = 6, 96, 10
_SMOOTH = ("irregularity", "mean_irregularity")
_NUMBERS_PER_RUN = 1.5e7
"""Bounds the time of one step on a large model."""
_LIGHT_OBJECTIVE = 50_000
"""Up to this effort, a whole search without limits fits into one step."""
_POLISH_TRIALS = 60, 300
"""On a kink, where two resonances or firings are worst by turns, it would go on for hundreds."""


@cache_per_object
def _slack_searches(study: Study) -> dict[tuple[object, ...], list[Design]]:
    """Each slice of a job builds its search anew, and would repeat the one without limits."""
    return {}


class Search:
    def __init__(self, problem: SearchProblem) -> None:
        self.problem = problem
        matches = [
            re.fullmatch(r"machine\.cylinders\.(\d+)\.phase", path) for path in problem.paths
        ]
        phases_only = (
            all(matches) and problem.moved == problem.varied and not problem.study.has_geared_cranks
        )
        self.cylinders = [int(match[1]) for match in matches if match] if phases_only else []
        """Those whose phases vary, if nothing else does."""
        # There the pairwise form is the objective itself, to first order.
        self.seeds_suffice = (
            bool(self.cylinders)
            and problem.metrics[0].name in _SMOOTH
            and not problem.bounds
            and problem.study.machine.device is None
        )
        self.steps = _BASINS + (0 if self.seeds_suffice else 2) if self.cylinders else 3

    def step(self, index: int) -> list[Design]:
        if designs := self._within_slack_limits:
            return designs if index == 0 else []
        return self._run(index)

    @property
    def _within_slack_limits(self) -> list[Design]:
        """What the search without limits finds, if its best keeps to them, and otherwise nothing.

        A limit is a search over the whole duty at each trial, and most limits do not bind.
        """
        problem = self.problem
        if not problem.bounds or effort(problem.study, problem.metrics[:1]) > _LIGHT_OBJECTIVE:
            return []
        known = _slack_searches(problem.study)
        key = problem.metrics[0].name, *problem.paths, problem.low.tobytes(), problem.high.tobytes()
        if key not in known:
            free = self._unlimited
            found = free.distinct([each for at in range(free.steps) for each in free.step(at)])
            checked = problem.designs(np.array([free.problem.place_of(each) for each in found]))
            known[key] = [each for each in checked if each.feasible and checked[0].feasible]
        return known[key]

    @lazy
    def _unlimited(self) -> "Search":
        return Search(self.problem.without_limits)

    def _run(self, index: int) -> list[Design]:
        basins = _BASINS if self.cylinders else 0
        if index >= basins:
            start = self._evolve(
                self._population(index), 0.0, 1.0, index, "rand1bin" if index % 2 else "best1bin"
            )
        elif index >= len(self._seeds):
            return []
        elif self.seeds_suffice:
            start = self._seeds[index]
        else:
            seed, reach = self._seeds[index], 0.04
            nearby = seed + reach * np.random.default_rng(index).uniform(
                -1, 1, (4 * len(seed) + 8, len(seed))
            )
            start = self._evolve(
                np.vstack([seed, nearby]), seed - reach, seed + reach, index, "best1bin"
            )
        trials = int(np.clip(self._generations(1 + 2 * len(start)), *_POLISH_TRIALS))
        polished = polish(self.problem, start, trials)
        return [min(self.problem.designs(np.array([start, polished])), key=lambda d: d.score)]

    def distinct(self, designs: list[Design]) -> list[Design]:
        """Best first."""
        kept: list[Design] = []
        for design in sorted(designs, key=lambda design: design.score):
            check_deadline()
            if not any(self.same(design, other) for other in kept):
                kept.append(design)
        return kept

    def same(self, first: Design, second: Design) -> bool:
        """Two designs are one where all their results agree, or where they stand at one place."""
        floor = 1e-9 * self.problem.scale
        if np.allclose(first.results, second.results, rtol=5e-4, atol=floor, equal_nan=True):
            return True
        places = [self.problem.place_of(d) for d in (first, second)]
        near = (
            np.abs(self._shapes(places[0]) - self._shapes(places[1])[0]).max(axis=1).min() < 0.003
        )
        return bool(near and np.allclose(first.results[1:], second.results[1:], rtol=0.02))

    def _shapes(self, unit: Array) -> Array:
        """What tells designs apart: for like cylinders, the pauses from each firing on."""
        if not self._interchangeable:
            return unit[None]
        phases = np.array([c.phase for c in self.problem.study.machine.each_cylinder], float)
        phases[self.cylinders] = self.problem.to_values(unit)
        firings = np.sort(phases / self.problem.period % 1)
        pauses = np.diff(firings, append=firings[0] + 1)
        return np.array([np.roll(pauses, shift) for shift in range(len(pauses))])

    @lazy
    def _interchangeable(self) -> bool:
        study = self.problem.study
        alike = len(Analysis(study).excitation.sources) == 1 and not study.driveline.is_elastic
        return bool(alike and self.cylinders and self.problem.circular.all())

    @lazy
    def _seeds(self) -> list[Array]:
        """The pairwise form's minima with their mirror images, ranked by the real objective."""
        problem, content = self.problem, OrderContent(Analysis(self.problem.study))
        size = len(self.cylinders)
        starts = np.random.default_rng(0).random(
            (max(8, min(_STARTS * size, 40_000 // size**2)) // 2, size)
        )
        with np.errstate(all="ignore"):
            fixed, harmonics = map(np.nan_to_num, content.split(self.cylinders))
        ends = np.column_stack([problem.low, problem.high])
        minima = phase_minima(fixed, harmonics, content.orders, ends, problem.to_values(starts))[0]
        even = problem.period * np.array(self.cylinders) / len(problem.study.machine.cylinders)
        phases = np.vstack([minima, -minima, even])
        wrapped = problem.low + (phases - problem.low) % problem.period
        units = np.vstack([problem.current, problem.to_unit(wrapped), problem.to_unit(minima)])
        designs = problem.designs(np.unique(units.round(5), axis=0))
        ranked = sorted(designs, key=lambda design: design.score)
        # Most are one design with its cylinders renumbered.
        fresh = [
            d
            for d, before in zip(ranked, [None, *ranked], strict=False)
            if before is None or d.score - before.score > 1e-5 * abs(d.score)
        ]
        return [problem.place_of(d) for d in self.distinct(fresh[:40])]

    def _population(self, seed: int) -> Array:
        size = len(self.problem.paths)
        count = min(24 + 8 * size, 100)
        spread = np.random.default_rng(seed).random((4 * count, size))
        known = np.vstack(
            [self.problem.current, *(self._seeds[:_BASINS] if self.cylinders and seed % 2 else [])]
        )
        scores = self._scorer(count, self.problem.current)(spread)
        return np.vstack([known, spread[np.argsort(scores, kind="stable")[:count]]])

    def _generations(self, population: int) -> float:
        """As many as one step can afford."""
        return _NUMBERS_PER_RUN / (population * effort(self.problem.study, self.problem.metrics))

    def _scorer(self, population: int, known: Array) -> Callable[[Array], Array]:
        """Very costly limits on crank angles are solved only for a trial that might be best.

        The others are scored as if they kept to them, which the best so far still outranks. A
        flywheel that presses against its limits would lose its way along them by that.
        """
        problem = self.problem
        is_costly = self._generations(population) < _FEWEST_GENERATIONS / 2
        if not (problem.bounds and self.cylinders and is_costly):
            return lambda unit: problem.scores(problem.results(unit))
        free, best = self._unlimited.problem, problem.designs(known[None])[0].score

        def screened(unit: Array) -> Array:
            nonlocal best
            scores = free.scores(free.results(unit))
            if (rivals := scores <= best * (1 + 1e-5 * np.sign(best))).any():
                scores[rivals] = problem.scores(problem.results(unit[rivals]))
                best = min(best, scores.min())
            return scores

        return screened

    def _evolve(
        self, population: Array, low: Array | float, high: Array | float, seed: int, strategy: str
    ) -> Array:
        from scipy.optimize import differential_evolution

        size, score = population.shape[1], self._scorer(len(population), population[0])
        most = 36 if self.cylinders else 40 + 12 * size
        evolve: Any = differential_evolution  # its stubs do not know `vectorized`
        return evolve(
            lambda unit: score(unit.T),
            np.column_stack([np.broadcast_to(end, size) for end in (low, high)]),
            strategy=strategy,
            init=population,
            maxiter=int(np.clip(self._generations(len(population)), _FEWEST_GENERATIONS, most)),
            recombination=0.9,
            tol=1e-5,
            rng=seed,
            polish=False,
            vectorized=True,
            updating="deferred",
        ).x
