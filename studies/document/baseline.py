"""The design before the changes. A study holds only what it had where the two differ.

So `{"machine.speed": "1500 rpm"}` is the same design at that speed, and null is a key left out.
"""

from collections.abc import Iterator
from copy import copy
from typing import Any

from studies.common.errors import StudyError, quoted
from studies.document.json_file import Document
from studies.schema.study import QUESTIONS, TESTS, WORDS


def design_of(document: Document) -> Document:
    """The machine and its target, without the study's words, questions and measurements."""
    return {k: value for k, value in document.items() if k not in (*WORDS, *QUESTIONS, *TESTS)}


def baseline_design(document: Document) -> Document:
    """The study's own design, if it has no baseline."""
    design, copies = design_of(document), set[int]()
    for path, value in (document.get("baseline") or {}).items():
        try:
            design = _with(design, path.split("."), value, copies)
        except (LookupError, TypeError, ValueError, AttributeError, RecursionError):
            raise StudyError(f"The study has no {quoted(path)}.", "baseline") from None
    return design_of(design)


def with_baseline(document: Document, baseline: Document | None) -> Document:
    """The study with a design as its baseline. With None, it is its own."""
    differences = dict(_differences(design_of(document), baseline, "")) if baseline else {}
    rest = {key: value for key, value in document.items() if key != "baseline"}
    return rest | {"baseline": differences} if differences else rest


def keeping_baseline(before: Document, after: Document) -> Document:
    """An edited study, with the baseline that it had. The first change starts one."""
    if design_of(before) == design_of(after):
        return after
    try:
        return with_baseline(after, baseline_design(before))
    except StudyError:  # one that was written by hand, and does not fit
        return with_baseline(after, design_of(before))


def _differences(now: Any, was: Any, path: str) -> Iterator[tuple[str, Any]]:
    if now == was:
        return
    if isinstance(now, dict) and isinstance(was, dict) and now.get("kind") == was.get("kind"):
        for key in now | was:
            yield from _differences(now.get(key), was.get(key), f"{path}{key}.")
    elif _are_rows(now) and _are_rows(was) and len(now) == len(was):
        for index, pair in enumerate(zip(now, was, strict=True)):
            yield from _differences(pair[0], pair[1], f"{path}{index}.")
    else:
        yield path.removesuffix("."), was


def _are_rows(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(row, dict) for row in value)


def _with(node: Any, keys: list[str], value: Any, copies: set[int]) -> Any:
    """`copies` has the ids of what is copied already, so that many paths do not copy it again."""
    if not keys:
        return value
    changed = node if id(node) in copies else copy(node)
    copies.add(id(changed))
    key = int(keys[0]) if isinstance(node, list) else keys[0]
    if len(keys) > 1:
        changed[key] = _with(node[key], keys[1:], value, copies)
    elif value is None and isinstance(node, dict):
        changed.pop(key, None)
    else:
        changed[key] = value
    return changed
