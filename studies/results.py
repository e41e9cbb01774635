"""Every result of one study."""

from dataclasses import dataclass
from typing import Any

from studies.analysis import Analysis
from studies.cautions import cautions
from studies.metrics import Metric, metrics_of
from studies.outcome import Outcome
from studies.schema.study import Study


@dataclass(frozen=True)
class Results:
    outcomes: list[tuple[Metric, Outcome]]
    warnings: list[str]

    def as_json(self) -> dict[str, Any]:
        tree: dict[str, Any] = {
            "metrics": {},
            "rigid": {},
            "natural_frequencies": [],
            "masses": {},
            "shafts": {},
        }
        for metric, outcome in self.outcomes:
            *branches, leaf = metric.key
            node: Any = tree
            for branch in branches:
                node = node.setdefault(branch, {})
            if isinstance(node, list):
                node.append(outcome.value)
            else:
                node[leaf] = outcome.value
        return tree | {"warnings": self.warnings}


def run_study(study: Study) -> Results:
    analysis = Analysis(study)
    outcomes = [(metric, metric.evaluate(analysis)) for metric in metrics_of(study).values()]
    reasons = [outcome.reason for _, outcome in outcomes if outcome.reason]
    return Results(outcomes, list(dict.fromkeys([*reasons, *cautions(analysis)])))
