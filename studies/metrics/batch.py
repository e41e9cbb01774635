"""Solving a study at many values of its parameters at once."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import Array, Value
from studies.document.followers import Varied as Varied
from studies.document.followers import followed
from studies.document.parameters import in_sentence, with_values
from studies.metrics import Metric
from studies.model.analysis import Analysis
from studies.model.memory_estimate import points_at_once
from studies.model.outcome import InvalidPoints, in_any
from studies.model.torsional.excitation_orders import may_synchronise
from studies.model.unbuildable import unbuildable
from studies.schema.study import Study

_MASS_RATIO = re.compile(r"driveline\.masses\.\d+\.ratio")


@dataclass(frozen=True)
class Batch:
    """Both arrays have the metrics on their first axis, and the points on the others."""

    values: Array
    """NaN at a gap."""
    gap_codes: Array
    """Indices into `reasons`; 0 where there is a value."""
    reasons: tuple[str, ...]


def analysis_at(study: Study, varied: Varied) -> tuple[Analysis | None, list[InvalidPoints]]:
    """Of all the points at once, with those that cannot be built. None if no point can."""
    varied = followed(varied)
    shape = np.broadcast_shapes(*(values.shape for _, values in varied))
    arrays = {p.path: values if values.ndim else values.item() for p, values in varied}
    batch_study = with_values(study, arrays)
    unbuilt = [*_left_behind(varied), *unbuildable(batch_study, study, varied)]
    if not (sound := ~in_any(unbuilt, shape)).any():
        return None, unbuilt
    if unbuilt:
        batch_study = with_values(study, _with_stand_ins(arrays, sound))
    return Analysis(batch_study, shape), unbuilt


def solve_batch(study: Study, varied: Varied, metrics: Sequence[Metric]) -> Batch:
    """Solve all the points in one go. Each gives what a run at its values does."""
    varied = followed(varied)
    analysis, unbuilt = analysis_at(study, varied)
    shape = np.broadcast_shapes(*(values.shape for _, values in varied))
    values = np.full((len(metrics), *shape), np.nan)
    codes, reasons = np.zeros(values.shape, np.uint8), {"": 0}
    for index, metric in enumerate(metrics):
        gaps = list(unbuilt)
        if analysis is not None:
            outcome = metric.evaluate(analysis)
            values[index] = outcome.values
            gaps += [gap for gap in outcome.all_gaps if np.any(gap.where)]
        for gap in gaps:
            first = np.logical_and(gap.where, codes[index] == 0)
            if first.any():
                codes[index, ...][first] = reasons.setdefault(gap.reason, len(reasons))
    values[codes > 0] = np.nan
    for points, exact in _synchronised(study, analysis, varied, metrics) if analysis else ():
        recoded = np.array([reasons.setdefault(each, len(reasons)) for each in exact.reasons])
        values[:, points], codes[:, points] = exact.values, recoded[exact.gap_codes]
    return Batch(values, codes, tuple(reasons))


def solve_values(study: Study, varied: Varied, metrics: Sequence[Metric]) -> Array:
    """The values alone, at any number of scattered points, a few at a time."""
    size = points_at_once(study, any(m.needs_modes for m in metrics))
    shape = np.broadcast_shapes(*(values.shape for _, values in varied))
    # Left in their own shapes, the points of a row or a column share what its parameter sets.
    arrays = [np.array(values, ndmin=max(len(shape), 1)) for _, values in varied]
    if (row := math.prod(shape[1:])) > size:
        arrays, row = [each.ravel() for each in np.broadcast_arrays(*arrays)], 1
    rows, blocks = size // row, []
    for start in range(0, max(map(len, arrays)), rows):
        block = (each[start : start + rows] if len(each) > 1 else each for each in arrays)
        some = [(parameter, values) for (parameter, _), values in zip(varied, block, strict=True)]
        blocks.append(solve_batch(study, some, metrics).values)
    return np.concatenate(blocks, axis=1).reshape(len(metrics), *shape)


def changes_orders(varied: Varied) -> bool:
    """Whether a gear ratio varies, at some of whose values the orders fall into step."""
    return any(_MASS_RATIO.fullmatch(parameter.path) for parameter, _ in followed(varied))


def _left_behind(varied: Varied) -> Iterator[InvalidPoints]:
    """Where a ratio or a product gives a follower no value, as when its leader is zero."""
    given = {parameter.path: values for parameter, values in varied}
    for leader, _ in varied:
        for rule, follower in leader.followers:
            if (lost := np.isnan(given[follower.path])).any():
                reason = f"{follower.label} has no value that keeps its {rule.keeping}"
                name = in_sentence(leader.label)
                yield InvalidPoints(f"Cannot be built. {reason} with {name}.", lost)


def _synchronised(
    study: Study, analysis: Analysis, varied: Varied, metrics: Sequence[Metric]
) -> Iterator[tuple[Array, Batch]]:
    """Solve again, one value at a time, where a swept ratio brings geared orders into step."""
    ratios = [each for each in varied if _MASS_RATIO.fullmatch(each[0].path) and each[1].ndim]
    if not ratios:
        return
    special = np.broadcast_to(may_synchronise(analysis.study), analysis.shape)
    columns = np.stack([np.broadcast_to(values, analysis.shape) for _, values in ratios], axis=-1)
    for row in np.unique(columns[special], axis=0):
        points = special & (columns == row).all(axis=-1)
        fixed = {parameter.path: value for (parameter, _), value in zip(ratios, row, strict=True)}
        own = [
            (
                p,
                np.asarray(fixed[p.path])
                if p.path in fixed
                else np.broadcast_to(v, points.shape)[points],
            )
            for p, v in varied
        ]
        batch = solve_batch(study, own, metrics)
        shape = (len(metrics), -1)
        yield (
            points,
            Batch(batch.values.reshape(shape), batch.gap_codes.reshape(shape), batch.reasons),
        )


def _with_stand_ins(arrays: Mapping[str, Value], buildable: Array) -> dict[str, Value]:
    """Give the points that cannot be built a sound point's values, so that no solver meets them."""
    sound = buildable.argmax()
    return {
        path: np.where(buildable, values, np.broadcast_to(values, buildable.shape).flat[sound])
        if np.ndim(values)
        else values
        for path, values in arrays.items()
    }
