"""The local refinement that ends each run of a search."""

from contextlib import suppress

import numpy as np

from solvers.numerics.arrays import Array
from studies.parametric.search_problem import SearchProblem

_STEPS_BACK = np.geomspace(1e-4, 1, 17)


class _Spent(Exception):  # noqa: N818
    """Ends the polish from within scipy, which has no limit on evaluations."""


def polish(problem: SearchProblem, start: Array, most: int) -> Array:
    """Sequential quadratic programming, which lands exactly on the limits that bind.

    It gives the best of at `most` so many trials, on the unit cube.
    """
    from scipy.optimize import minimize

    step = 1e-4
    moves = step * np.vstack([0 * start, np.eye(len(start)), -np.eye(len(start))])
    known: dict[bytes, tuple[Array, Array]] = {}
    tried: list[tuple[float, Array]] = []

    def at(unit: Array) -> tuple[Array, Array]:
        """The objective and the margins with their slopes, from one batch of points."""
        if unit.tobytes() not in known:
            if len(known) == most:
                raise _Spent
            results = problem.results(unit + moves)
            tried.append((problem.scores(results)[0], unit.copy()))
            objective = problem.metrics[0].sign * results[0] / size
            rows = np.vstack(
                [
                    np.nan_to_num(objective, nan=1e6),
                    np.nan_to_num(problem.margins(results), nan=-1),
                ]
            )
            ahead, behind = np.split(rows[:, 1:], 2, axis=1)
            known[unit.tobytes()] = rows[:, 0], (ahead - behind) / (2 * step)
        return known[unit.tobytes()]

    size = abs(np.nan_to_num(problem.results(start[None])[0, 0])) or problem.scale
    limits = {
        "type": "ineq",
        "fun": lambda u: at(u)[0][1:] - 1e-7,
        "jac": lambda u: at(u)[1][1:],
    }
    with suppress(_Spent):
        minimize(  # type: ignore[call-overload]
            lambda unit: (at(unit)[0][0], at(unit)[1][0].copy()),
            start,
            jac=True,
            method="SLSQP",
            bounds=[(None, None) if circular else (0, 1) for circular in problem.circular],
            constraints=[limits] if problem.bounds else [],
            options={"maxiter": 25, "ftol": 1e-7},
        )
    best, last = np.nan_to_num([min(tried, key=lambda each: each[0])[1], tried[-1][1]])
    if not problem.bounds or (best == last).all():
        return best
    # It may end just outside a limit, and far ahead of the best trial within them.
    between = last + _STEPS_BACK[:, None] * (best - last)
    return between[problem.scores(problem.results(between)).argmin()]
