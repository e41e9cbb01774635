"""Edits that reach past one field, so that a study stays whole while it is reshaped in forms."""

import re
from collections.abc import Callable, Container, Iterator
from typing import Any

from studies.common.errors import StudyError
from studies.document.json_file import Document
from studies.document.parameters import parameters
from studies.document.paths import (
    declaration_at,
    rows_at,
    section_at,
    value_at,
    with_text,
    with_value,
)
from studies.editing.default_rows import new_limit
from studies.editing.default_sweeps import suggested_span
from studies.editing.field_entry import read_field
from studies.editing.followers import without_lost_followers
from studies.metrics import metrics_of
from studies.parse import parse_study
from studies.schema.driven_machine import FLYWHEEL
from studies.schema.field_types import Input, Name, Names, Reference
from studies.schema.section import Group, Kinds, Rows, inputs
from studies.schema.study import QUESTIONS, Study
from studies.units.dimensions import System

_EITHER_OR = {"rated_power": "mean_pressure", "mean_pressure": "rated_power"}
"""Typing one of an engine's two ratings clears the other."""


def with_field(document: Document, path: str, text: str, system: System) -> Document:
    """Set a field to what was typed into it, such as a bare number or -10%."""
    return with_entry(document, path, read_field(document, path, text, system).text, system)


def with_entry(document: Document, path: str, text: str, system: System) -> Document:
    """Set a field to a text that has been read, and bring what depends on it along."""
    declared, before = declaration_at(document, path), value_at(document, path)
    changed = with_text(document, path, text)
    if isinstance(declared, Name) and before and text.strip():
        return _renamed(changed, path, before, text)
    if path.startswith("limits.") and path.endswith(".metric"):
        return with_value(
            changed, path.removesuffix(".metric"), new_limit(machine_only(changed), text, system)
        )
    if isinstance(declared, Reference) and declared.to == "parameter":
        row = path.rpartition(".")[0]
        if path.startswith("sliders."):  # It finds its own range.
            return with_value(changed, row, {"parameter": text})
        return _with_span(changed, row, text, system)
    owner, _, key = path.rpartition(".")
    if key in _EITHER_OR and text.strip() and value_at(changed, f"{owner}.{_EITHER_OR[key]}"):
        return without_dangling(_instead(changed, owner, _EITHER_OR[key]))
    if path.endswith(".build.kind") and text:
        changed = with_value(changed, owner.removesuffix("build") + "stiffness", None)
    # Such as a stress, which goes when the diameter that gave it is cleared.
    return without_dangling(changed) if key == "kind" or not text.strip() else changed


def _instead(document: Document, engine: str, dropped: str) -> Document:
    document = with_value(document, f"{engine}.{dropped}", None)
    speed = value_at(document, f"{engine}.rated_speed") or value_at(document, "machine.speed")
    return with_value(
        document, f"{engine}.rated_speed", speed if dropped == "mean_pressure" else None
    )


def without_row(document: Document, path: str, index: int) -> Document:
    """Remove a row, and whatever named it. A driveline's masses go through `without_masses`."""
    if path == "locomotive.axles":
        document = _without_axle(document, index + 1)
    return without_dangling(without_entry(document, path, index))


def without_entry(document: Document, path: str, index: int) -> Document:
    """Remove a row, and renumber the parameters of those behind it."""
    rows = rows_at(document, path)

    def renumbered(parameter: str) -> str:
        match = re.match(rf"{re.escape(path)}\.(\d+)\.", parameter)
        if match is None or int(match[1]) < index:
            return parameter
        return (
            f"{path}.{int(match[1]) - 1}.{parameter[match.end() :]}"
            if int(match[1]) > index
            else ""
        )

    document = with_value(document, path, rows[:index] + rows[index + 1 :])
    return with_references(document, "parameter", renumbered)


def machine_only(document: Document) -> Study:
    """The study without what is asked of it, which may still name things that are gone."""
    return parse_study({key: value for key, value in document.items() if key not in QUESTIONS})


def without_dangling(document: Document) -> Document:
    """Drop each sweep, limit or the like that names a parameter or a metric which is gone.

    The review keeps its views with their captions, and one that no longer fits says so.
    """
    try:
        study = machine_only(document)
    except StudyError:
        return document
    known: dict[str, Container[str]] = {"parameter": parameters(study), "metric": metrics_of(study)}
    document = without_lost_followers(document, study)
    for path, declared, value in reversed(list(_fields(document))):
        if path.startswith("review."):
            continue
        owner = path.rpartition(".")[0]
        if isinstance(declared, Names):
            document = with_value(
                document, path, [n for n in value if n in known["metric"]] or None
            )
        elif isinstance(declared, Reference) and value not in known.get(declared.to, [value]):
            parent, _, key = owner.rpartition(".")
            if key.isdecimal():
                rows = [row for i, row in enumerate(rows_at(document, parent)) if i != int(key)]
                document = with_value(document, parent, rows)
            else:
                document = with_value(document, owner if declared.to == "parameter" else path, None)
    return document if value_at(document, "sweep.x") else with_value(document, "sweep", None)


def _with_span(document: Document, path: str, parameter: str, system: System) -> Document:
    try:
        study = machine_only(document)
        span = suggested_span(study, parameters(study)[parameter], system)
    except (StudyError, KeyError):
        return document
    for key in inputs(section_at(document, path)).keys() & {"from", "to", "scale"}:
        document = with_value(document, f"{path}.{key}", span.get(key))
    return document


def _renamed(document: Document, path: str, old: str, new: str) -> Document:
    rows_path = path.rsplit(".", 2)[0]
    names = [row.get("name") for row in rows_at(document, rows_path)]
    if old in names or names.count(new) > 1 or new == FLYWHEEL:
        return document
    if rows_path == "driveline.masses":
        document = with_references(document, "mass", lambda name: new if name == old else name)
    return with_metrics_moved(document, rows_path.rpartition(".")[2], old, new)


def with_metrics_moved(document: Document, group: str, old: str, new: str) -> Document:
    """Whatever names a result of one of the `masses`, `shafts` or `dampers` names another's."""

    def renamed_metric(name: str) -> str:
        rest = name.removeprefix(f"{group}.{old}.")
        return name if rest == name else f"{group}.{new}.{rest}"

    return with_references(document, "metric", renamed_metric)


def _without_axle(document: Document, number: int) -> Document:
    """Its parts go with it, and the axles behind it move up."""
    driving = value_at(document, "locomotive.driving_axle") or 1
    if driving == number:
        raise StudyError("The driving axle cannot be removed. Make another one drive first.")
    for index, part in reversed(list(enumerate(rows_at(document, "locomotive.parts")))):
        if part.get("axle") == number:
            document = without_row(document, "locomotive.parts", index)
    count = len(rows_at(document, "locomotive.parts"))
    for path in ("locomotive.driving_axle", *(f"locomotive.parts.{i}.axle" for i in range(count))):
        if isinstance(axle := value_at(document, path), int) and axle > number:
            document = with_value(document, path, axle - 1)
    return document


def with_references(document: Document, to: str, change: Callable[[str], str]) -> Document:
    for path, declared, value in list(_fields(document)):
        if isinstance(declared, Reference) and declared.to == to and change(value) != value:
            document = with_value(document, path, change(value))
        elif isinstance(declared, Names) and to == "metric":
            document = with_value(document, path, [change(name) for name in value])
        elif path.startswith("review.") and path.endswith(".choices"):
            followed = {key: _followed(key, text, to, change) for key, text in value.items()}
            document = with_value(document, path, followed)
    return document


def _followed(choice: str, text: str, to: str, change: Callable[[str], str]) -> str:
    """A choice that names a part goes wherever that part's metrics or parameters go."""
    match to, choice:
        case ("metric", "map") | ("parameter", "fit"):
            return change(text)
        case "metric", "part":
            return change(f"{text}.any").removesuffix(".any")
        case "metric", "shaft":
            return _followed("part", f"shafts.{text}", to, change).removeprefix("shafts.")
        case "parameter", "cylinder" if re.fullmatch(r"[1-9][0-9]{0,2}", text):
            moved = change(f"machine.cylinders.{int(text) - 1}.phase")
            return moved and str(int(moved.split(".")[2]) + 1)
    return text


def _fields(document: Document, path: str = "") -> Iterator[tuple[str, Input, Any]]:
    """Every plain field that the document holds."""
    held = value_at(document, path)
    for key, declared in inputs(section_at(document, path)).items():
        here = f"{path}.{key}".lstrip(".")
        if held.get(key) is None:
            continue
        if isinstance(declared, Group | Kinds):
            yield from _fields(document, here)
        elif isinstance(declared, Rows):
            for index in range(len(held[key])):
                yield from _fields(document, f"{here}.{index}")
        else:
            yield here, declared, held[key]
