"""Each limit of docs/format.md, in a process whose memory and processor time are capped."""

import base64
import io
import json
import subprocess
import sys
import zipfile
import zlib

import pytest
from openpyxl import Workbook

from studies.common import size_limits
from studies.document.presets import preset
from studies.document.share_link import Link
from tasks import ROOT
from tests import largest
from tests.helpers import axis, changed

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="The caps are Linux's.")

CAPPED = """
import json, resource, sys
from crankwise.cli import main
resource.setrlimit(resource.RLIMIT_AS, (2 << 30,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (int(sys.argv[1]),) * 2)
sys.argv[1:] = json.load(sys.stdin)
main()
"""


def capped(seconds, *arguments):
    """The arguments go through standard input, since a link may be too long for a command."""
    return subprocess.run(
        [sys.executable, "-c", CAPPED, str(seconds)],
        input=json.dumps(list(map(str, arguments))),
        cwd=ROOT,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


def assert_refused(message, *arguments):
    finished = capped(20, *arguments)
    assert (finished.returncode, finished.stderr.count("\n")) == (2, 1), finished.stderr[-2000:]
    assert message in finished.stderr


def diesel(changes):
    return changed(preset("diesel-one"), changes)


RANGE = {"machine.speed_range": ["500 rpm", "700 rpm"]}
PAST = {
    "cylinders": (lambda: largest.cylinders(129), "the limit is 128"),
    "masses": (lambda: largest.masses(302), "the limit is"),
    "order": (lambda: largest.masses(3, 201), "at most 200"),
    "traces": (lambda: largest.traces(65, 90), "the limit is 64"),
    "samples of a trace": (lambda: largest.traces(1, 20_001), "to 20000 samples"),
    "samples of a study": (lambda: largest.traces(6, 20_000), "the limit is 100000"),
    "points of an axis": (lambda: diesel({"sweep.x.points": 100_001}), "to 100000"),
    "points": (lambda: largest.square_map(largest.cylinders(1), 1001), "the limit is 1000000"),
    "points × masses × orders": (lambda: largest.square_map(largest.masses()), "for this study"),
    "masses² × orders": (
        lambda: changed(largest.masses(), {"driveline.modal_damping": 0.02}),
        "too large",
    ),
    "masses × loads × speeds": (
        lambda: changed(
            largest.traces(samples=90), RANGE | {"driveline": largest.masses()["driveline"]}
        ),
        "too large",
    ),
    "cylinders × terms": (lambda: largest.terms(128), "the limit is 8000"),
    "bytes": (lambda: diesel({"notes": "x" * size_limits.STUDY_BYTES}), "8 MB"),
    "peak pressures": (lambda: largest.peak_pressures(201, 90), "the limit is 200"),
    "rows of harmonics": (lambda: largest.harmonics(65), "the limit is 64"),
    "sliders": (lambda: largest.sliders(largest.masses(9, 6), 7), "the limit is 6"),
    "views": (lambda: largest.views(largest.cylinders(1), 31), "the limit is 30"),
    "followers": (lambda: largest.followers(largest.masses(15, 6), 13), "the limit is 12"),
    "magnitude": (lambda: diesel({"machine.speed": "1e300 rpm"}), "too large"),
}
ON = {
    "cylinders": largest.cylinders,
    "masses and order": largest.masses,
    "traces and samples": largest.traces,
    "peak pressures": largest.peak_pressures,
    "harmonics": largest.harmonics,
    "views": lambda: largest.views(largest.cylinders(1)),
    "terms": lambda: largest.terms(20),
    "modal damping": lambda: changed(largest.masses(order=24), {"driveline.modal_damping": 0.02}),
}


@pytest.mark.parametrize("limit", PAST)
def test_a_study_past_a_limit_is_refused(limit, tmp_path):
    make, message = PAST[limit]
    (file := tmp_path / "study.json").write_text(json.dumps(make()), encoding="utf-8")
    assert_refused(message, "sweep", file)


@pytest.mark.parametrize("limit", ON)
def test_a_study_on_a_limit_is_solved(limit, tmp_path):
    (file := tmp_path / "study.json").write_text(json.dumps(ON[limit]()), encoding="utf-8")
    finished = capped(120, "run", file, "--json")
    assert json.loads(finished.stdout)["metrics"]["speed_fluctuation"] > 0


def test_too_many_metrics_of_a_large_sweep_are_refused(tmp_path):
    document = largest.square_map(largest.cylinders(1))
    document = changed(document, {"sweep.y": axis("machine.speed", "9 rpm", "99 rpm", 1000)})
    (file := tmp_path / "study.json").write_text(json.dumps(document), encoding="utf-8")
    main = ["speed_fluctuation", "irregularity", "mean_irregularity", "required_inertia"]
    names = [
        *main,
        *(f"rigid.{name}" for name in main),
        "mean_torque",
        "peak_pressure",
        "shaft_power",
    ]
    assert_refused(
        "the limit for this study is 909091", "sweep", file, "--metrics", ",".join(names)
    )


def test_a_link_that_inflates_to_a_gigabyte_is_refused():
    squeezer, block = zlib.compressobj(9), b" " * 10**7
    # After a full flush, like input gives like output, so one block serves for all.
    first, again = (squeezer.compress(block) + squeezer.flush(zlib.Z_FULL_FLUSH) for _ in range(2))
    packed = base64.urlsafe_b64encode(first + again * 99).decode()
    assert_refused("8 MB", "run", "#study=" + packed)
    assert_refused("longer than the limit", "run", "#study=" + 2 * packed)


def test_a_baseline_of_many_paths_into_one_long_list_is_read(tmp_path):
    baseline = {"machine.x": [0] * 1_000_000} | {f"machine.x.{i}": 1 for i in range(100_000)}
    (file := tmp_path / "study.json").write_text(
        json.dumps(diesel({"baseline": baseline})), encoding="utf-8"
    )
    finished = capped(20, "report", file, "--out", tmp_path / "report.html")
    assert finished.returncode == 0, finished.stderr[-2000:]


LINK = Link(preset("diesel-one")).fragment
RECEIVED = {
    "links": (lambda: " ".join(f"<#at={i}&{LINK[1:]}>" for i in range(51)), "more than 50 links"),
    "report": (lambda: "<html>".ljust(size_limits.REPORT_BYTES + 1), "64 MB"),
    "anchors": (lambda: "<html>" + "<a href=>" * 7_000_000, "holds no study"),
}


@pytest.mark.parametrize("limit", RECEIVED)
def test_a_mail_or_a_report_past_a_limit_is_refused(limit, tmp_path):
    make, message = RECEIVED[limit]
    (file := tmp_path / "file").write_text(make(), encoding="utf-8")
    assert_refused(message, "run", file)


DRIVELINES = {
    "masses": ("Name,Inertia [kg m2],Stiffness [MNm/rad]\n", "Mass {},0.1,9\n", 700, "300 masses"),
    "bytes": ("Name,Inertia\n", "Mass {},0.1\n", 600_000, "8 MB"),
}


@pytest.mark.parametrize("limit", DRIVELINES)
def test_a_driveline_table_past_a_limit_is_refused(limit, tmp_path):
    head, row, count, message = DRIVELINES[limit]
    content = head + "".join(map(row.format, range(count)))
    (file := tmp_path / "table.csv").write_text(content, encoding="utf-8")
    assert_refused(message, "run", "stationary-single", "--driveline", file)


def workbook(part, middle, repeats, declared=None, packing=zipfile.ZIP_DEFLATED):
    """With a part whose text is repeated, and whose size the archive may understate."""
    plain, packed = io.BytesIO(), io.BytesIO()
    book = Workbook()
    book.active["A1"] = "Angle"
    book.save(plain)
    mark = {"worksheets/sheet1": b"</sheetData>", "sharedStrings": b"</sst>", "styles": b"</fonts>"}
    with (
        zipfile.ZipFile(plain) as source,
        zipfile.ZipFile(packed, "w", packing, compresslevel=1) as out,
    ):
        for name in source.namelist():
            with out.open(name, "w") as entry:
                own = name == f"xl/{part}.xml"
                before, end, after = source.read(name).partition(mark[part] if own else b"\0")
                entry.write(before)
                for _ in range(-(-repeats // 1000) if own else 0):
                    entry.write(middle * 1000)
                entry.write(end + after)
            if own and declared:
                out.getinfo(name).file_size = declared
    return packed.getvalue()


SHEET = "worksheets/sheet1"
FILES = {
    "bytes": (lambda: b"1,2\n" * (size_limits.RECORDING_BYTES // 4 + 1), "64 MB"),
    "columns": (lambda: (b"1," * 1001 + b"\n") * 9, "the limit is 1000"),
    "lines": (lambda: b"1\n" * (size_limits.RECORDING_LINES + 1), "the limit is 10000000"),
    "cells": (lambda: (b"1," * 999 + b"\n") * 9 + b"\n" * 50_000, "40000000 cells"),
    "inflating workbook": (lambda: workbook(SHEET, b" " * 1000, 300_000), "unpacks to more"),
    "understated workbook": (lambda: workbook(SHEET, b" " * 1000, 300_000, 900), "damaged"),
    "other packing": (lambda: workbook(SHEET, b" ", 1000, None, zipfile.ZIP_BZIP2), "damaged"),
    "far cells": (lambda: workbook(SHEET, b'<row><c r="XFD2"/></row>', 10_000), "cells"),
    "far row": (lambda: workbook(SHEET, b'<row r="999999999"/>', 1000), "cells"),
    "one immense row": (lambda: workbook(SHEET, b"<c/>", 20_000_000), "workbook"),
    "many cells": (lambda: workbook(SHEET, b"<row>" + b"<c/>" * 1000 + b"</row>", 1100), "cells"),
    "many styles": (lambda: workbook("styles", b"<font/>", 10_000_000), "workbook"),
}


@pytest.mark.parametrize("limit", FILES)
def test_a_file_past_a_limit_is_refused(limit, tmp_path):
    make, message = FILES[limit]
    (file := tmp_path / "file").write_bytes(make())
    assert_refused(message, "read", file)
