"""The command line's start-up time and memory, each in a process of its own."""

import subprocess
import sys
from collections.abc import Iterator
from compileall import compile_dir
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.timing import CASES, Ratio, best_times
from tasks import ROOT

_LIBRARIES = "import numpy.fft, rich.console, rich.table, typer, pydantic.main, pydantic.fields"
# Unlike ru_maxrss, this peak does not start from the parent's.
_SHOW_PEAK = (
    "import atexit, re, sys; atexit.register(lambda: print("
    "re.search(r'VmHWM:\\s*(\\d+)', open('/proc/self/status').read())[1], file=sys.stderr))"
)
_MAIN = "from crankwise.cli import main; main()"


def _python(code: str, *arguments: str) -> str:
    command = [sys.executable, "-c", code, *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stderr


def start_up() -> Iterator[Ratio]:
    for package in ("crankwise", "solvers", "studies"):  # as pip does for the libraries
        compile_dir(ROOT / package, quiet=1)
    for preset in ("diesel-four", "generating-set"):
        run, imports = best_times(
            partial(_python, _MAIN, "run", preset),
            partial(_python, _LIBRARIES),
            repeats=9,
        )
        what = f"`run {preset}`, over importing its libraries"
        yield Ratio(what, run / imports, at_most=1.5, seconds=run)


def reports() -> Iterator[Ratio]:
    with TemporaryDirectory() as folder:
        out = str(Path(folder, "report.html"))
        presets = ("marine-drive", "car-four")
        each = (partial(_python, _MAIN, "report", preset, "--out", out) for preset in presets)
        marine, car = best_times(*each, repeats=3)
    what = "`report marine-drive`, over `report car-four`"
    yield Ratio(what, marine / car, at_most=3, seconds=marine)


def memory() -> Iterator[Ratio]:
    if sys.platform != "linux":
        return
    for kind, name in (("rigid", "diesel_piston_speed_map"), ("resonance", "genset_resonance_map")):
        for side, most in ((200, 500), (1000, 1000)):
            points = [f"--set=sweep.{axis}.points={side}" for axis in "xy"]
            arguments = ("sweep", str(CASES / f"{name}.json"), "--json", *points)
            peak = float(_python(f"{_SHOW_PEAK}; {_MAIN}", *arguments)) / 1000
            yield Ratio(f"Peak memory of a {side} × {side} {kind} map (MB)", peak, at_most=most)
