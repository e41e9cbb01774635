"""The command line. Each command imports what it needs, so that --help is instant."""

import atexit
import gc
import json
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from crankwise import DEFAULT_BASE, __version__
from crankwise.options import AsJson, Opened, pairs_of, reader_flags, study_arguments, supplied_by
from crankwise.streams import as_printed_json, protect_streams
from studies.common.errors import StudyError

if TYPE_CHECKING:
    from studies.io.measured.options import Corrections

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
_USUAL_THRESHOLDS, _OBJECTS_BETWEEN_COLLECTIONS = gc.get_threshold(), 200_000
_SECRET_VARIABLE = "CRANKWISE_SECRET"
Base = Annotated[str, typer.Option(metavar="URL", help="Where the dashboard is served.")]
takes_study = supplied_by("opened", study_arguments)


def main() -> None:
    # Each of these takes a good part off the time of a short command.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # sweeps share out the cores themselves
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    protect_streams()
    try:
        app(prog_name="crankwise")
    except StudyError as error:
        print(f"Error: {error}", file=sys.stderr)
        raise SystemExit(2) from None


@app.callback(invoke_without_command=True)
def front_door(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Parametric studies of engines, compressors and pumps. Alone, it serves the dashboard."""
    if version:
        print(__version__)
        raise typer.Exit
    if context.invoked_subcommand is None:
        serve()


@app.command()
def serve(
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, help="By default 8050, or the next free one. 0 picks any."),
    ] = None,
    host: Annotated[
        str | None,
        typer.Option(help="By default 127.0.0.1, or with --share 0.0.0.0, the whole network."),
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open one.")] = False,
    share: Annotated[
        bool, typer.Option("--share", help="Serve colleagues on the network who have the link.")
    ] = False,
    secret: Annotated[
        str | None,
        typer.Option(
            help=f"With --share, so that links outlive a restart. Or set {_SECRET_VARIABLE}."
        ),
    ] = None,
) -> None:
    """Serve the dashboard."""
    from components.app.server import create_server, serve_forever

    if host is None:
        host = "0.0.0.0" if share else "127.0.0.1"
    secret = _secret_to_ask(share, secret)
    gc.set_threshold(*_USUAL_THRESHOLDS)
    serve_forever(create_server(), host, port, open_browser=not no_browser, secret=secret)


def _secret_to_ask(share: bool, given: str | None) -> str | None:
    from components.app.sharing import checked_secret, new_secret

    inherited = os.environ.get(_SECRET_VARIABLE)
    if not share:
        if given is not None:
            raise StudyError("Needs --share. Without that, no secret is asked for.", "--secret")
        if inherited:
            _remark([f"{_SECRET_VARIABLE} is set, but without --share no secret is asked for."])
        return None
    if given is not None:
        return checked_secret(given, "--secret")
    if inherited:
        return checked_secret(inherited, _SECRET_VARIABLE)
    _remark(
        ["The secret is new, and links with it last until Crankwise stops. --secret keeps one."]
    )
    return new_secret()


@app.command()
def new(
    kind: Annotated[
        str,
        typer.Argument(
            help="engine, generating_set, marine_drive, compressor, pump, press or driveline."
        ),
    ] = "",
    figures: Annotated[
        list[str] | None,
        typer.Argument(metavar="[FIGURE=VALUE]...", help='From its nameplate: bore="76 mm".'),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE.json", help="Save it, and show its results.")
    ] = None,
) -> None:
    """Start a study from a machine's nameplate. At a terminal it asks for what is missing."""
    from crankwise import nameplate, printing
    from studies.document.json_file import write_document
    from studies.document.share_link import Link
    from studies.parse import parse_study
    from studies.results.run import run_study

    if out is not None:
        printing.check_output(out, (".json",))
    made = nameplate.study_from(kind, figures or [])
    if out is None:
        print(as_printed_json(write_document(made.document)), end="")
        _remark([made.assumed])
        return
    printing.write_file(out, write_document(made.document).encode())
    opened = Opened(parse_study(made.document), Link(made.document), [made.assumed])
    printing.print_results(opened, run_study(opened.study))


@app.command()
@takes_study
def run(
    opened: Opened,
    as_json: AsJson = False,
    check: Annotated[
        bool, typer.Option("--check", help="Exit with 1 if a check fails or is not computed.")
    ] = False,
) -> None:
    """Solve a study at its own values."""
    from crankwise import printing
    from studies.results.run import run_study
    from studies.units.dimensions import messages_in

    with messages_in("si" if as_json else opened.link.units):
        results = run_study(opened.study)
    if as_json:
        printing.print_json(results.as_json(), opened.notes)
    else:
        printing.print_results(opened, results)
    if check and results.verdict.state in ("failed", "incomplete"):
        raise typer.Exit(1)


@app.command()
@takes_study
def sweep(
    opened: Opened,
    metrics: Annotated[
        str | None, typer.Option(metavar="A,B", help="By default, the five main ones.")
    ] = None,
    as_json: AsJson = False,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a .json, .csv or .xlsx file.")
    ] = None,
) -> None:
    """Sweep a study's parameters, and find each metric's optimum."""
    from crankwise import printing
    from crankwise.progress import progress
    from studies.parametric.sweep_plan import SweepPlan, default_metric_names
    from studies.parametric.sweep_result import run_sweep

    names = [name.strip() for name in (metrics or "").split(",") if name.strip()]
    plan = SweepPlan(opened.study, names or default_metric_names(opened.study))
    if out is not None:
        printing.check_output(out, (".json", ".csv", ".xlsx"))
    with progress("Sweeping", len(plan.tiles)) as advance:
        result = run_sweep(plan, advance)
    if out is not None:
        printing.write_sweep(out, opened, result)
    if as_json:
        printing.print_json(result.as_json(), opened.notes)
    else:
        printing.print_optima(opened, result)


@app.command()
@takes_study
def optimise(opened: Opened, as_json: AsJson = False) -> None:
    """Find the best values of a study's parameters, within its limits."""
    from crankwise import printing
    from crankwise.progress import progress
    from studies.optimise.search import Search
    from studies.optimise.search_result import run_search
    from studies.parametric.search_problem import SearchProblem

    search = Search(SearchProblem.of(opened.study))
    with progress("Searching", search.steps) as advance:
        result = run_search(search, advance)
    if as_json:
        printing.print_json(result.as_json(opened.link.document, opened.link.units), opened.notes)
    else:
        printing.print_design(opened, result)


@app.command()
@takes_study
def table(
    opened: Opened,
    name: Annotated[str | None, typer.Argument(help="Without one, the tables are listed.")] = None,
    choose: Annotated[
        list[str] | None,
        typer.Option(metavar="MENU=CHOICE", help="As on the page: cylinder=2. May be repeated."),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a .csv or .xlsx file.")
    ] = None,
) -> None:
    """Print or save the numbers behind any plot or table, in SI."""
    from crankwise import printing
    from crankwise.tables import solve_table

    if out is not None:
        printing.check_output(out, (".csv", ".xlsx"))
    found = solve_table(opened.link, name, dict(pairs_of(choose, "MENU=CHOICE", "--choose")))
    if out is not None:
        printing.write_frame(out, found)
    elif name is None:
        for each, summary in found.itertuples(index=False):
            print(f"{each:<22}{summary}")
    else:
        printing.print_frame(found)
    _remark([printing.printable(note) for note in (*opened.notes, *found.attrs["warnings"])])


@app.command()
@takes_study
def report(
    opened: Opened,
    out: Annotated[Path, typer.Option(metavar="FILE.html", help="Where to write it.")],
    base: Base = DEFAULT_BASE,
    author: Annotated[
        str | None, typer.Option(metavar="NAME", help="By default, the study's own.")
    ] = None,
    sections: Annotated[
        str | None,
        typer.Option(
            metavar="A,B",
            help="What follows the first page: review, results, sweep, motion, driveline, "
            "inputs, assumptions and so on; or all, or none.",
        ),
    ] = None,
) -> None:
    """Write one self-contained page for a design review."""
    from components.app.report import Report
    from crankwise import printing
    from crankwise.progress import progress
    from studies.units.dimensions import messages_in

    printing.check_output(out, (".html", ".htm"))
    names = [name for each in (sections or "").split(",") if (name := each.strip())]
    chosen = None if sections is None else [] if names == ["none"] else names
    ordered, solved = Report(opened.link, base, chosen, author), []
    bar = progress("Writing the report", len(ordered.pieces))
    with messages_in(opened.link.units), bar as advance:
        for piece in ordered.pieces.values():
            solved.append(piece.solve())
            advance()
        printing.write_file(out, ordered.html(solved, opened.notes).encode())
    _remark(ordered.failures(solved))


@app.command()
@takes_study
def link(
    opened: Opened,
    base: Base = DEFAULT_BASE,
) -> None:
    """Print a study's share link."""
    print(opened.link.url(base))
    _remark(opened.notes)


@app.command()
@takes_study
def tors(opened: Opened) -> None:
    """Print a study's driveline as openTorsion's TORS JSON."""
    from studies.io.driveline.tors_export import write_tors

    document, notes = write_tors(opened.study)
    print(json.dumps(document, indent=2))
    _remark([*opened.notes, *notes])


@app.command()
@supplied_by("told", reader_flags)
def read(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Text or xlsx.")],
    told: "Corrections",
    as_json: AsJson = False,
) -> None:
    """Show how a file of pressure, torque, speed or tooth times is understood."""
    from crankwise import printing
    from crankwise.loading import read_file
    from studies.common.size_limits import RECORDING_BYTES
    from studies.io.measured.harmonics_table import Harmonics
    from studies.io.measured.peak_pressures import PeakPressures
    from studies.io.measured.reader import read_recording
    from studies.io.measured.speed_record import SpeedRecord

    recording = read_recording(read_file(file, RECORDING_BYTES), told)
    if not isinstance(recording, SpeedRecord):
        recording.insist_on("unit")
    if as_json:
        printing.print_json(recording.as_json())
    elif isinstance(recording, SpeedRecord):
        printing.print_speed_record(recording)
    elif isinstance(recording, PeakPressures):
        printing.print_peak_pressures(recording)
    elif isinstance(recording, Harmonics):
        printing.print_harmonics(recording)
    else:
        printing.print_recording(recording)


@app.command()
def presets() -> None:
    """List the machines that ship with Crankwise."""
    from studies.document.presets import preset_titles

    for name, title in preset_titles().items():
        print(f"{name:<22}{title}")


def _remark(notes: list[str]) -> None:
    for note in notes:
        print(f"Note: {note}", file=sys.stderr)
