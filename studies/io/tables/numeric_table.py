"""Any table of numbers, with the text that stands above it."""

import re
from array import array
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from solvers.numerics.arrays import Array
from studies.common import size_limits
from studies.common.errors import StudyError, quoted
from studies.common.time_limit import check_deadline
from studies.io.tables.dialect import COMMENT_MARKS, Dialect, sniff
from studies.io.tables.uncalculated import UNCALCULATED, formula_fault

_NO_VALUE = re.compile(r"|nan|-?inf|#?n/?a|null|none|[-–—?]+", re.IGNORECASE)
_FOOTER = re.compile(r"\s*(mean|average|max|min|sum|total)", re.IGNORECASE)
_SPOILT = re.compile(r"#\S+|\D{0,10}\d[\d.,]*[^\d\s]?")


@dataclass
class Cells:
    dialect: Dialect
    width: int
    numeric: list[int]
    """The places in a line that hold numbers."""
    preamble: list[str] = field(default_factory=list)
    values: Array = field(default_factory=lambda: np.empty((0, 0)))
    """A row for each line of data and a column for each numeric place; NaN where it is blank."""
    lines: Array = field(default_factory=lambda: np.empty(0, int))
    faults: dict[int, str] = field(default_factory=dict)
    """The first unreadable cell of each column. It matters only if the column is used."""
    notes: list[str] = field(default_factory=list)
    uncalculated: set[int] = field(default_factory=set)
    """The columns whose fault is a formula that was never calculated."""

    def rows_of(self, columns: list[int]) -> Array:
        """The rows in which all of some columns have a value."""
        for column in columns:
            if column in self.faults:
                raise StudyError(self.faults[column])
        chosen = self.values[:, columns]
        whole = np.isfinite(chosen).all(axis=1)
        kept = chosen if whole.all() else chosen[whole]
        if max(kept.max(initial=0), -kept.min(initial=0)) > size_limits.MAGNITUDE:
            line = self.lines[np.nan_to_num(np.abs(chosen)).max(axis=1).argmax()]
            raise StudyError(f"Line {line} holds a number too large to be a measurement.")
        if not whole.all():
            count, first = (~whole).sum(), self.lines[whole.argmin()]
            self.notes.append(
                f"Skipped {count} line(s) that lack a value, the first at line {first}."
            )
        if whole.sum() < 3:
            raise StudyError("The file has fewer than three rows of numbers.")
        return kept


def cells_of(text: str, decimal: str | None, notes: list[str]) -> Cells:
    sample = [UNCALCULATED.sub("0", line) for line in _sample(text)]
    dialect = sniff(sample, decimal, notes)
    layouts = Counter(_layout(dialect, line) for line in sample if not _is_comment(line))
    layouts = Counter({layout: count for layout, count in layouts.items() if layout[1]})
    if not layouts:
        raise StudyError("The file holds no table of numbers.")
    width, numeric = max(layouts, key=lambda layout: (layouts[layout] * len(layout[1]), layout))
    if width > size_limits.RECORDING_COLUMNS:
        raise StudyError(
            f"The file has {width} columns; the limit is {size_limits.RECORDING_COLUMNS}."
        )
    if (lines := text.count("\n")) > size_limits.RECORDING_LINES:
        raise StudyError(f"The file has {lines} lines; the limit is {size_limits.RECORDING_LINES}.")
    if lines * len(numeric) > size_limits.RECORDING_CELLS:
        raise StudyError(f"The file has more than {size_limits.RECORDING_CELLS} cells.")
    cells = Cells(dialect, width, list(numeric), notes=notes)
    _fill(cells, text)
    if len(cells.uncalculated) == len(numeric):
        raise StudyError(cells.faults[0])
    return cells


def _sample(text: str) -> list[str]:
    """Lines from all over the file."""
    if len(text) < 20_000:
        return text.split("\n")
    starts = {text.rfind("\n", 0, at) + 1 for at in range(0, len(text), len(text) // 300)}
    return [text[start : start + 20_000].partition("\n")[0] for start in sorted(starts)]


def _layout(dialect: Dialect, line: str) -> tuple[int, tuple[int, ...]]:
    cells = _trimmed(dialect.split(line))
    return len(cells), tuple(i for i, cell in enumerate(cells) if dialect.number(cell) is not None)


def _fill(cells: Cells, text: str) -> None:
    values, lines, skipped = array("d"), array("l"), []
    doubts: list[tuple[int, int, str]] = []
    formulas: dict[int, str] = {}
    last_whole, has_formulas = 0, bool(UNCALCULATED.search(text))
    for number, line in enumerate(_lines(text), 1):
        row = _quick_row(cells, line) if last_whole else None
        if row is None:
            if not line.strip(' \t;,|"'):
                continue
            written, line = line, UNCALCULATED.sub("0", line) if has_formulas else line
            row, unread = _careful_row(cells, line) if not _is_comment(line) else ([], {})
            missing = len(cells.numeric) - np.isfinite(row).sum()
            if not last_whole and (missing or unread) and not _is_spoilt_data(cells, line, row):
                # Whatever stood above this line was a title or a setting too.
                cells.preamble, doubts = [*cells.preamble[-200:], written[:20_000]], []
                formulas.clear()
                del values[:], lines[:]
                continue
            if missing == len(cells.numeric):
                skipped += [] if _is_comment(line) else [number]
                continue
            if written != line:
                _blank_formulas(cells, written, row, formulas)
            if unread or missing:
                doubts += (
                    [(number, *fault) for fault in unread.items()] if len(doubts) < 1e4 else []
                )
                number = -number
        last_whole = max(last_whole, number)
        values.extend(row)
        lines.append(abs(number))
    # Unreadable lines after the last good one are a footer, such as a row of means.
    for number, column, fault in reversed(doubts):
        if number < last_whole:
            cells.faults[column] = f"Line {number}: {fault}"
    cells.faults |= {column: formula_fault(cell) or "" for column, cell in formulas.items()}
    cells.uncalculated = set(formulas)
    if skipped:
        cells.notes.append(
            f"Skipped {len(skipped)} line(s) of text, the first at line {skipped[0]}."
        )
    cells.values, cells.lines = np.reshape(values, (-1, len(cells.numeric))), np.asarray(lines)


def _blank_formulas(cells: Cells, line: str, row: list[float], first: dict[int, str]) -> None:
    """Keep the first of each column, unless its line starts as a footer of means or sums does."""
    texts = cells.dialect.split(line) + [""] * cells.width
    is_footer = bool(np.isnan(row[0])) or bool(_FOOTER.match(line))
    for column, place in enumerate(cells.numeric):
        if UNCALCULATED.fullmatch(texts[place]):
            row[column] = np.nan
            if not is_footer:
                first.setdefault(column, texts[place])


def _lines(text: str) -> Iterator[str]:
    """Split a megabyte at a time, so that a large file is not held twice."""
    start = 0
    while start < len(text):
        check_deadline()
        end = text.find("\n", start + 1_000_000)
        end = len(text) if end < 0 else end
        yield from text[start:end].split("\n")
        start = end + 1


def _quick_row(cells: Cells, line: str) -> list[float] | None:
    """The numbers of a line that has nothing unusual in it."""
    dialect, width = cells.dialect, cells.width
    if dialect.decimal == ",":
        if "." in line or dialect.delimiter == ",":
            return None
        line = line.replace(",", ".")
    texts = line.split(dialect.delimiter)
    if len(texts) != width and (len(texts) < width or any(texts[width:])):
        return None
    if len(texts) > len(cells.numeric):
        if '"' in line or _is_comment(line):
            return None
        texts = [texts[place] for place in cells.numeric]
    try:
        return list(map(float, texts)) if "_" not in line else None
    except ValueError:
        return None


def _careful_row(cells: Cells, line: str) -> tuple[list[float], dict[int, str]]:
    """A line's numbers, and what is wrong in each column that cannot be read."""
    texts = _trimmed(cells.dialect.split(line))
    surplus = [text for text in texts[cells.width :] if cells.dialect.number(text) is not None]
    # Without a delimiter, a missing cell would slide the others into the wrong columns.
    slid = cells.dialect.delimiter is None and len(texts) < cells.width
    row, unread = [], {}
    for column, place in enumerate(cells.numeric):
        text = texts[place] if place < len(texts) else ""
        value = cells.dialect.number(text)
        row.append(np.nan if value is None else value)
        if surplus or (slid and cells.width > 2):
            unread[column] = f"it has {len(texts)} cells where the other lines have {cells.width}."
        elif value is None and not _NO_VALUE.fullmatch(text):
            unread[column] = f"{quoted(text)} is not a number."
    if surplus and np.isfinite(row).all():
        row[-1] = np.nan
    return row, unread


def _is_spoilt_data(cells: Cells, line: str, row: list[float]) -> bool:
    """Whether a line above the first whole row is a row too. "Angle, 800, 1000" is a heading."""
    texts = cells.dialect.split(line) + [""] * cells.width
    unread = [texts[place] for place, x in zip(cells.numeric, row, strict=False) if np.isnan(x)]
    corner_blank = len(row) > 2 and not texts[cells.numeric[0]]
    spoilt = all(_NO_VALUE.fullmatch(text) or _SPOILT.fullmatch(text) for text in unread)
    return len(unread) < len(row) and spoilt and not corner_blank


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(COMMENT_MARKS)


def _trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells
