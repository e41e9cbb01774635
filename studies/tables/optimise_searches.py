"""The searches: the best design, the Pareto front, crank angles and firing orders."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from studies.common.job import Job
from studies.optimise.firing_orders import FiringOrders
from studies.optimise.pareto import best_of, trace_front
from studies.optimise.search import Search
from studies.optimise.search_result import SearchResult
from studies.parametric.search_problem import Design, SearchProblem
from studies.schema.study import Study
from studies.tables.columns import Column, Columns
from studies.tables.declaration import Asked, declared
from studies.units.dimensions import (
    ANGLE,
)

MOST_PHASES = 24
FIRING_ORDER = "Firing order"
_FRONT_STEPS, _MOST_ORDERS = 3, 120


@dataclass(frozen=True)
class Searched:
    result: SearchResult
    trade: SearchProblem | None
    """The problem of the front, if one was asked for."""
    front: list[Design]
    steps: int


@dataclass(frozen=True)
class Spacings:
    result: SearchResult
    first: float
    """The first cylinder's phase, which stays."""
    shown: dict[str, Design]
    steps: int


def _designs(part: list[dict[str, Any]]) -> list[Design]:
    """JSON has turned each NaN into null."""
    return [Design(d["values"], d["score"], np.array(d["results"], float).tolist()) for d in part]


def searched(study: Study, against: str | None = None) -> Job[Searched]:
    search = Search(SearchProblem.of(study))
    trade = SearchProblem.of(study, against) if against else None

    def step(index: int) -> list[dict[str, Any]]:
        found = trace_front(trade, index) if trade and index >= search.steps else search.step(index)
        return [asdict(design) for design in found]

    def gather(parts: list[Any]) -> Searched:
        steps = [_designs(part) for part in parts]
        result, front = SearchResult.gather(search, steps[: search.steps]), []
        if trade:
            best = trade.designs(trade.place_of(result.best)[None])
            front = best_of(trade, [*best, *(d for step in steps[search.steps :] for d in step)])
        return Searched(result, trade, front, len(parts))

    return Job(gather, search.steps + (_FRONT_STEPS if trade else 0), step, stoppable=True)


def _inputs(problem: SearchProblem, designs: list[Design]) -> list[Column]:
    return [
        Column(p.path, p.label, p.dimension, [design.values[p.path] for design in designs])
        for p in problem.moved
    ]


def _outcomes(problem: SearchProblem, designs: list[Design]) -> list[Column]:
    """A metric that is also limited comes twice, and the second is its worst over the duty."""
    columns: dict[str, Column] = {}
    for index, metric in enumerate(problem.metrics):
        key, title = metric.name + " result" * (metric.name in problem.paths), metric.title
        if index >= len(problem.metrics) - len(problem.bounds):
            key, title = f"worst.{metric.name}", f"{title}, at its worst"
        values = [design.results[index] for design in designs]
        columns.setdefault(key, Column(key, title, metric.dimension, values))
    feasible = Column("feasible", "Within the limits", values=[d.feasible for d in designs])
    return [*columns.values(), feasible]


@declared("The best design that the search finds, and then others", lambda a: a.study.optimise.vary)
def search(asked: Asked) -> Job[Columns]:
    def table(found: Searched) -> Columns:
        problem, designs = found.result.problem, list(found.result.designs)
        notes = found.result.warnings(asked.units)
        return Columns(*_inputs(problem, designs), *_outcomes(problem, designs), notes=notes)

    return searched(asked.study).then(table)


@declared(
    "The Pareto front: the designs that no other beats on both counts",
    lambda asked: asked.study.optimise.vary and asked.study.optimise.against,
)
def front(asked: Asked) -> Job[Columns]:
    def table(found: Searched) -> Columns:
        assert found.trade is not None
        notes = [] if found.front else ["No feasible design was found."]
        return Columns(
            *_inputs(found.trade, found.front), *_outcomes(found.trade, found.front), notes=notes
        )

    return searched(asked.study, asked.study.optimise.against).then(table)


def spacings(study: Study) -> Job[Spacings]:
    problem, count = SearchProblem.of_phases(study), len(study.machine.cylinders)
    search = Search(problem)

    def gather(parts: list[Any]) -> Spacings:
        result = SearchResult.gather(search, [_designs(part) for part in parts])
        first = float(study.machine.each_cylinder[0].phase)
        # Evenly spaced, in the current firing order.
        lags = (problem.to_values(problem.current) - first) % problem.period
        places = 1 + np.argsort(np.argsort(lags))
        (even,) = problem.designs(problem.to_unit(first + problem.period * places[None] / count))
        others = [d for d in result.designs if not search.same(d, even)]
        uneven = dict(zip(("Best uneven", "Next", "Third"), others, strict=False))
        return Spacings(result, first, {"Even spacing": even} | uneven, len(parts))

    return Job(
        gather, search.steps, lambda index: [asdict(d) for d in search.step(index)], stoppable=True
    )


@declared(
    "The cylinders' phases, evenly spaced and at the best uneven angles",
    lambda asked: 2 <= len(asked.study.machine.cylinders) <= MOST_PHASES,
)
def crank_angles(asked: Asked) -> Job[Columns]:
    def table(found: Spacings) -> Columns:
        problem, designs = found.result.problem, list(found.shown.values())
        return Columns(
            Column("design", "Design", values=list(found.shown)),
            Column("machine.cylinders.0.phase", "Cylinder 1: phase", ANGLE, found.first),
            *_inputs(problem, designs),
            *_outcomes(problem, designs),
            notes=found.result.warnings(asked.units),
        )

    return spacings(asked.study).then(table)


def order_scores(orders: FiringOrders) -> Job[list[float]]:
    return Job(
        lambda parts: [score for part in parts for score in part],
        orders.steps,
        orders.step,
        stoppable=True,
    )


@declared(
    "The best firing orders and the current one, at the same firing intervals",
    lambda asked: 3 <= len(asked.study.machine.cylinders) <= MOST_PHASES,
)
def firing_orders(asked: Asked) -> Job[Columns]:
    orders = FiringOrders(SearchProblem.of_phases(asked.study))

    def table(scores: list[float]) -> Columns:
        ranked, notes = orders.ranked(scores, _MOST_ORDERS), []
        if len(scores) < orders.possible:
            notes.append(f"{len(scores)} orders were sampled from {orders.possible}.")
        if len(ranked) < len(scores):
            notes.append(
                f"These are the best {_MOST_ORDERS} of {len(scores)}, and the current one."
            )
        return Columns(
            Column("rank", "Rank", values=[each.rank for each in ranked]),
            Column("order", FIRING_ORDER, values=[each.order for each in ranked]),
            *_outcomes(orders.problem, [each.design for each in ranked]),
            Column(
                "same_crankshaft",
                "On the same crankshaft",
                values=[each.same_crankshaft for each in ranked],
            ),
            Column("current", "Current", values=[each.current for each in ranked]),
            notes=notes,
        )

    return order_scores(orders).then(table)
