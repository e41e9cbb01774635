"""What the commands print and write."""

import json
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from components.ui.check_table import CHECK_HEADINGS, check_rows, verdict_headline
from crankwise.options import Opened
from crankwise.streams import as_printed
from studies.common.errors import StudyError, quoted
from studies.units.dimensions import PRESSURE, SPEED, TORQUE
from studies.units.numbers import readable

if TYPE_CHECKING:
    from pandas import DataFrame

    from studies.io.measured.harmonics_table import Harmonics
    from studies.io.measured.peak_pressures import PeakPressures
    from studies.io.measured.pressure_trace import Recording
    from studies.io.measured.speed_record import SpeedRecord
    from studies.optimise.search_result import SearchResult
    from studies.parametric.sweep_result import SweepResult
    from studies.results.run import Results
    from studies.results.verdict import Verdict
    from studies.units.dimensions import System

_LONGEST_NUMBER = 12


def print_json(result: dict[str, Any], notes: Sequence[str] = ()) -> None:
    print(_json_text(result, notes))


def print_results(opened: Opened, results: "Results") -> None:
    _print_verdict(opened.study.title, results.verdict, opened.link.units)
    print_table("", ("Result", "Value"), results.rows(opened.link.units))
    _print_notes([*opened.notes, *results.warnings])


def _print_verdict(title: str, verdict: "Verdict", units: "System") -> None:
    said = f"{verdict_headline(verdict)}. {verdict.worst_in_words(units)}"
    for line in filter(None, [title, said, verdict.coverage(units)]):
        print(printable(line))
    if verdict.checks:
        print_table("", CHECK_HEADINGS, check_rows(verdict, units))


def print_design(opened: Opened, result: "SearchResult") -> None:
    units = opened.link.units
    rows = [
        (p.label, str(p.dimension.typed(result.best.values[p.path], units)))
        for p in result.problem.moved
    ]
    sentence = result.sentence(units)
    notes = [note for note in result.warnings(units) if note != sentence]
    print_table(sentence, ("Parameter", "Value"), rows)
    _print_verdict("", result.verdict, units)
    _print_notes([*opened.notes, *notes])


def print_optima(opened: Opened, result: "SweepResult") -> None:
    from studies.parametric.sweep_summary import findings

    for line in filter(None, [opened.study.title, *findings(result, opened.link.units)]):
        print(printable(line))
    answered = [swept for swept in result.metrics if swept.optimum is not None]
    _print_notes([*opened.notes, *result.warnings_about(answered)])


def print_recording(recording: "Recording") -> None:
    dimension = PRESSURE if recording.quantity == "pressure" else TORQUE
    rows = [
        (
            column.name,
            dimension.readable(values.min()),
            dimension.readable(values.max()),
            f"{recording.angle[values.argmax()]:.4g}°",
        )
        for column, values in zip(recording.columns, recording.values.T, strict=True)
    ]
    title = f"{len(recording.angle)} samples of {recording.quantity} over {recording.period}°"
    print_table(title, ("Trace", "Lowest", "Peak", "At"), rows, recording.as_json()["warnings"])


def print_peak_pressures(peaks: "PeakPressures") -> None:
    pairs = zip(peaks.speeds, peaks.pressures, strict=True)
    rows = [(SPEED.readable(speed), PRESSURE.readable(peak)) for speed, peak in pairs]
    print_table(f"{len(rows)} peak pressures", ("Speed", "Peak pressure"), rows, peaks.warnings)


def print_harmonics(table: "Harmonics") -> None:
    columns = [[readable(value, 4) for value in case.amplitudes()] for case in table.cases]
    rows = list(zip((f"{order:g}" for order in table.orders), *columns, strict=True))
    headings = ("Order", *(case.name(table.mean_unit) for case in table.cases))
    print_table(f"Amplitudes of tangential pressure ({table.unit})", headings, rows, table.warnings)


def print_speed_record(record: "SpeedRecord") -> None:
    rows = [
        (f"{row.order:g}", readable(100 * row.amplitude, 3), readable(100 * row.scatter, 2))
        for row in record.measurement.orders
    ]
    title = ", ".join(f"{name} {figure}" for name, figure in record.values("si").items())
    print_table(title, ("Order", "Amplitude (% of mean speed)", "Scatter"), rows, record.warnings)


def print_table(
    title: str, headings: Sequence[str], rows: Iterable[Sequence[str]], notes: Sequence[str] = ()
) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD)
    lines = [[printable(cell) for cell in row] for row in (headings, *rows)]
    for column in zip(*lines, strict=True):
        # In a narrow column, Rich would cut a number short.
        longest = max(map(len, " ".join(column).split()), default=0)
        table.add_column(column[0], min_width=min(longest, _LONGEST_NUMBER))
    for line in lines[1:]:
        table.add_row(*line)
    console = Console(markup=False, emoji=False, highlight=False)
    if title:
        console.print(printable(title), style="bold")
    console.print(table, crop=False)
    _print_notes(notes)


def check_output(path: Path, suffixes: Sequence[str]) -> None:
    """Refuse a file that cannot be written before the work is done, not after."""
    if path.suffix.lower() not in suffixes:
        raise StudyError(f"The file's name must end in {' or '.join(suffixes)}.", "--out")
    if not path.parent.is_dir():
        raise StudyError(f"There is no folder {quoted(path.parent)}.", "--out")


def write_sweep(path: Path, opened: Opened, result: "SweepResult") -> None:
    from studies.io.spreadsheet_export import table_bytes

    kind = path.suffix.lower()[1:]
    if kind == "json":
        write_file(path, _json_text(result.as_json(), opened.notes).encode())
    else:
        write_file(path, table_bytes(result.as_table(opened.link.units), kind))


def print_frame(table: "DataFrame") -> None:
    """In columns at a terminal, and as CSV for a pipe."""
    safe = table.rename(columns=printable).map(lambda v: printable(v) if isinstance(v, str) else v)
    if sys.stdout.isatty() and len(table):
        print(safe.to_string(index=False, float_format=lambda value: f"{value:.6g}"))
    else:
        from studies.io.spreadsheet_export import table_bytes

        print("\n".join(table_bytes(safe, "csv", exact=True).decode("utf-8-sig").splitlines()))


def write_frame(path: Path, table: "DataFrame") -> None:
    from studies.io.spreadsheet_export import table_bytes

    write_file(path, table_bytes(table, path.suffix.lower()[1:], exact=True))


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise StudyError(f"Cannot write {quoted(path)}: {error.strerror}.", "--out") from None


def _json_text(result: dict[str, Any], notes: Sequence[str]) -> str:
    return json.dumps(result | {"warnings": [*notes, *result["warnings"]]}, allow_nan=False)


def _print_notes(notes: Sequence[str]) -> None:
    for note in notes:
        print(f"Note: {printable(note)}")


def printable(text: str) -> str:
    """A user's text must not steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in as_printed(text))
