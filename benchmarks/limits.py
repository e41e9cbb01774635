"""Inputs that stand on the limits of docs/format.md, each under a cap on memory and time.

`python -m benchmarks.limits [WORD]` tries them all, or those whose name has the word, and exits
with 1 if one is neither done nor refused in words. It needs Linux, and takes several minutes.
"""

import base64
import io
import json
import subprocess
import sys
import zlib
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from benchmarks.growth import recording
from studies.common import size_limits
from studies.document.presets import preset
from studies.document.share_link import Link
from tasks import ROOT
from tests import largest, rig
from tests.helpers import changed

_CAPPED = """
import atexit, re, resource, sys, time
resource.setrlimit(resource.RLIMIT_AS, (2 << 30,) * 2)
# A visit is four requests, and each has its own limit on time.
resource.setrlimit(resource.RLIMIT_CPU, (100 if sys.argv[1] == "dashboard" else 60,) * 2)
peak = lambda: int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) // 1024
atexit.register(lambda: print(f"{time.process_time():.1f} | {peak()}", file=sys.stderr))
if sys.argv[1] == "dashboard":
    from tests.largest_visits import visit
    visit(*sys.argv[2:])
else:
    from crankwise.cli import main
    main()
"""
_FILE = size_limits.RECORDING_BYTES


def _filled(head: str, lines: str, size: int, foot: str = "") -> bytes:
    return (head + lines * ((size - len(head) - len(foot)) // len(lines)) + foot).encode()


def _report(filling: str) -> bytes:
    link = f'<a id="study-link" href="{Link(preset("v-twin")).fragment}">'
    return _filled("<!doctype html>", filling, size_limits.REPORT_BYTES, link)


def _mail_of_inflating_links() -> bytes:
    study = _filled('{"format": 1, "notes": [', "[],", size_limits.STUDY_BYTES, "[]]}")
    packed = base64.urlsafe_b64encode(zlib.compress(study, 9)).decode().rstrip("=")
    links = (f"<#at={index}&study={packed}>" for index in range(size_limits.LINKS_IN_TEXT))
    return " ".join(links).encode()


def _columns(head: str, form: str, *columns: Any) -> bytes:
    text = head + "\n" + "".join(form % row for row in zip(*columns, strict=True))
    return text[: text.rindex("\n", 0, _FILE) + 1].encode()


def _tooth_log() -> bytes:
    teeth = np.arange(5_600_000)
    turns = teeth[teeth % 60 < 58] / 60
    return _columns("Tooth time [s]", "%.7f\n", (turns + 0.001 * np.sin(4 * np.pi * turns)) / 25)


def _pickup_signal() -> bytes:
    time = np.arange(4_500_000) / 1e5
    turns = 25 * time + 0.001 * np.sin(100 * np.pi * time)
    return _columns("Time [s],Pickup [V]", "%.5f,%.2f\n", time, 5 * np.sin(120 * np.pi * turns))


def _pulses() -> bytes:
    tooth = "0\n" * 20 + "5\n" * 20
    return _filled("Pickup [V]\n", tooth, 2 * size_limits.RECORDING_LINES)


def _pressure_against_time() -> bytes:
    time, angle = rig.turning(rig.DIESEL, cycles=3300)
    return _columns("Time [s],Pressure [bar]", "%.6f,%.3f\n", time, rig.DIESEL(angle))


def _cycles_in_columns() -> bytes:
    angle, count = rig.one_cycle(rig.DIESEL, 0.075), size_limits.RECORDING_COLUMNS - 1
    head = "Angle [deg]," + ",".join(f"Cycle {index + 1} [bar]" for index in range(count))
    rows = (
        f"{a:.3f}{f',{p:.3f}' * count}\n" for a, p in zip(angle, rig.DIESEL(angle), strict=True)
    )
    return (head + "\n" + "".join(rows)).encode()


def _workbook() -> bytes:
    from openpyxl import Workbook

    book, content = Workbook(write_only=True), io.BytesIO()
    sheet, angle = book.create_sheet(), rig.one_cycle(rig.DIESEL, 0.1)
    count = size_limits.WORKBOOK_CELLS // (len(angle) + 1) - 1
    sheet.append(["Angle [deg]", *(f"Cycle {index + 1} [bar]" for index in range(count))])
    for at, pressure in zip(angle.tolist(), rig.DIESEL(angle).tolist(), strict=True):
        sheet.append([at, *[pressure] * count])
    book.save(content)
    return content.getvalue()


def _mass_table(more_columns: int = 0) -> bytes:
    head = "Name,Inertia [kg m2],Stiffness [MNm/rad]" + ",Remark" * more_columns
    rows = [f"Mass {index},0.1,9" + ",1.5" * more_columns for index in range(size_limits.MASSES)]
    return "\n".join([head, *rows, "Flywheel,9,"]).encode()


def _baseline_of_many_paths() -> dict[str, Any]:
    return preset("v-twin") | {"baseline": {f"k{index}": 0 for index in range(500_000)}}


def _with_shaft(document: dict[str, Any]) -> dict[str, Any]:
    return changed(document, {"driveline": largest.masses(12, 24)["driveline"]})


_SHAFT_FILE = "run stationary-single --pistons excluded --driveline"
CASES: dict[str, tuple[Callable[[], Any], list[str]]] = {
    "duty, 300 masses": (lambda: largest.whole_duty(largest.masses(300, 24)), ["run", "dashboard"]),
    "duty, 100 tolerances": (
        lambda: largest.whole_duty(largest.masses(101, 12), 100),
        ["run", "dashboard"],
    ),
    "duty, 128 cylinders": (lambda: largest.whole_duty(largest.cylinders()), ["run", "dashboard"]),
    "peak pressures": (lambda: _with_shaft(largest.peak_pressures()), ["run", "dashboard"]),
    "harmonics": (lambda: _with_shaft(largest.harmonics()), ["run", "dashboard"]),
    "sliders": (lambda: largest.sliders(largest.masses()), ["dashboard"]),
    "sliders, reported": (lambda: largest.sliders(largest.masses(20, 24)), ["report"]),
    "followers": (lambda: largest.followers(largest.masses()), ["sweep", "dashboard"]),
    "views": (lambda: largest.views(largest.cylinders(4)), ["report", "dashboard"]),
    "baseline": (_baseline_of_many_paths, ["report", "dashboard"]),
    "report of scripts": (lambda: _report("<script>1</script>"), ["run"]),
    "report of anchors": (lambda: _report("<a >"), ["run"]),
    "mail of links": (_mail_of_inflating_links, ["run"]),
    "mail of escapes": (lambda: _filled("", "#a=%25", size_limits.STUDY_BYTES), ["run"]),
    "recording against angle": (lambda: recording(_FILE // 10**6 - 1), ["read"]),
    "recording against time": (_pressure_against_time, ["read --peak-at 9"]),
    "recording in columns": (_cycles_in_columns, ["read"]),
    "recording of teeth": (_tooth_log, ["read"]),
    "recording of a pickup": (_pickup_signal, ["read --teeth 60"]),
    "recording of lines": (lambda: b"1\n" * size_limits.RECORDING_LINES, ["read"]),
    "recording of lines of pulses": (_pulses, ["read --teeth 60 --unit 60kHz"]),
    "recording of words": (lambda: _filled("", "a,b\n", _FILE), ["read"]),
    "workbook": (_workbook, ["read", _SHAFT_FILE]),
    "mass table": (_mass_table, [_SHAFT_FILE]),
    "mass table, wide": (lambda: _mass_table(990), [_SHAFT_FILE]),
    "mass table of words": (lambda: _filled("", "a b," * 660 + "\n", 7_900_000), [_SHAFT_FILE]),
}


def _tried(command: str, file: Path) -> tuple[bool, str]:
    """Whether it was done or refused in words, and the rest of its row."""
    output = ["--out", str(file.with_suffix(".html"))] * (command == "report")
    finished = subprocess.run(
        [sys.executable, "-c", _CAPPED, *command.split(), str(file), *output],
        cwd=ROOT,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    if finished.returncode < 0:
        return False, "– | – | out of time"
    *said, used = finished.stderr.splitlines()
    if "Traceback" in finished.stderr:
        return False, f"{used} | failed: {said[-1][:120]}"
    return True, f"{used} | {said[-1][:120] if finished.returncode == 2 else 'done'}"


def main(word: str = "") -> bool:
    print("| input | command | processor, s | memory, MB | outcome |\n|---|---|---|---|---|")
    all_held = True
    with TemporaryDirectory() as folder:
        file = Path(folder, "input")
        for name, (make, commands) in CASES.items():
            if word not in name:
                continue
            made = make()
            file.write_bytes(made if isinstance(made, bytes) else json.dumps(made).encode())
            for command in commands:
                held, row = _tried(command, file)
                all_held &= held
                print(f"| {name} | {command} | {row} |", flush=True)
    return all_held


if __name__ == "__main__":
    sys.exit(not main(*sys.argv[1:]))
