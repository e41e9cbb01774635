"""Makers' harmonics, peak pressures and operating lines, as they are laid out."""

import json

import numpy as np
import pytest
from typer.testing import CliRunner

from crankwise.cli import app
from studies.common.errors import StudyError
from studies.io.measured.duty_within_data import with_duty_within_data
from studies.io.measured.into_study import read_for_study, with_recording
from studies.io.measured.options import parse_corrections
from studies.io.recognition import recognise
from studies.parse import parse_study
from tests.engine_data import cycle, engine, pressure, trace, traces

STUDY = engine(traces(trace(40)))
ROWS = [
    {"mean_pressure": "5 bar", "sin": [1.5, 2.5, 3.5], "cos": [0.1, 0.2, -0.3]},
    {"mean_pressure": "12 bar", "sin": [4.5, 5.5, 6.5], "cos": [0.4, 0.5, -0.6]},
    {"misfire": True, "sin": [0.7, 0.8, 0.9], "cos": [0, 0, 0]},
]
NUMBERS = "0.5,1.5,0.1,4.5,0.4,0.7,0\n1,2.5,0.2,5.5,0.5,0.8,0\n1.5,3.5,-0.3,6.5,-0.6,0.9,0"
DOWN = (
    "Tangential pressure [bar]\nOrder,5 bar,,12 bar,,Misfire,\n,sin,cos,sin,cos,sin,cos\n" + NUMBERS
)
LAYOUTS = {
    "down": DOWN,
    "semicolons": DOWN.replace(",", ";").replace(".", ","),
    "one heading": "Order,"
    + ",".join(f"{c} {p} [bar]" for c in ("5 bar", "12 bar", "misfire") for p in ("sin", "cos"))
    + f"\n{NUMBERS}",
    "bare figures": "Harmonics in bar\nMIP [bar],5,5,12,12,misfire,misfire\n"
    f"Order,S_k,C_k,S_k,C_k,S_k,C_k\n{NUMBERS}\nSource: the maker",
    "spaces": "Tangential pressure [bar]\nOrder   5 bar   12 bar   Misfire\n"
    "   sin cos sin cos sin cos\n" + NUMBERS.replace(",", "  "),
    "across": """Tangential pressure [bar]
IMEP [bar],Order,0.5,1,1.5
5,sin,1.5,2.5,3.5
,cos,0.1,0.2,-0.3
12,sin,4.5,5.5,6.5
,cos,0.4,0.5,-0.6
Misfire,sin,0.7,0.8,0.9
,cos,0,0,0""",
    "across in pairs": """Tangential pressure [bar]
Order,0.5,,1,,1.5,
pmi [bar],sin,cos,sin,cos,sin,cos
5,1.5,0.1,2.5,0.2,3.5,-0.3
12,4.5,0.4,5.5,0.5,6.5,-0.6
Misfire,0.7,0,0.8,0,0.9,0""",
    "across in blocks": """Sine [bar]
Order,0.5,1,1.5
5 bar,1.5,2.5,3.5
12 bar,4.5,5.5,6.5
Misfire,0.7,0.8,0.9
Cosine [bar]
Order,0.5,1,1.5
5 bar,0.1,0.2,-0.3
12 bar,0.4,0.5,-0.6
Misfire,0,0,0""",
    "long": "IMEP [bar],Order,sin [bar],cos [bar]\n"
    + "\n".join(
        f"{name},{order},{sin},{cos}"
        for name, row in zip((5, 12, "misfire"), ROWS, strict=True)
        for order, sin, cos in zip((0.5, 1, 1.5), row["sin"], row["cos"], strict=True)
    ),
    "blocks": "Engine 6L20 at 900 rpm\n"
    + "\n".join(
        f"{title}\nOrder,sin [bar],cos [bar]\n"
        + "\n".join(
            f"{k},{s},{c}" for k, s, c in zip((0.5, 1, 1.5), row["sin"], row["cos"], strict=True)
        )
        for title, row in zip(("pmi = 5 bar", "pmi = 12 bar", "Misfiring"), ROWS, strict=True)
    ),
}
PHASED = "Order,9 bar amplitude [MPa],9 bar phase\n1,0.3,1.5\n2,0.2,-0.5"
PEAKS = "Speed [rpm],Peak pressure [MPa]\n500,9\n300,6.5"


def adopt(text, study=STUDY, **told):
    return with_recording(study, read_for_study(study, text.encode(), parse_corrections(told)))


def gas(text, study=STUDY, **told):
    return adopt(text, study, **told)["machine"]["cylinder"]["gas"]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_harmonics(layout):
    assert recognise("", LAYOUTS[layout].encode()) == "recording"
    assert gas(LAYOUTS[layout], mean_pressure="1 MPa") == {
        "kind": "harmonics",
        "unit": "bar",
        "period": "720 deg",
        "mean_pressure": "10 bar",
        "orders": [0.5, 1, 1.5],
        "rows": ROWS,
    }


def test_a_column_of_remarks_is_passed_over():
    head, *rows = LAYOUTS["one heading"].split("\n")
    text = "\n".join([f"{head},Remarks", *(f"{row},checked" for row in rows)])
    assert gas(text, mean_pressure="10 bar")["rows"] == ROWS


def test_phases_keep_their_convention_and_become_degrees():
    read = gas(PHASED, phase_convention="cos-", angle_unit="rad")
    assert (read["unit"], read["mean_pressure"]) == ("MPa", "9 bar")
    assert read["phase_convention"] == "cos-"
    assert read["rows"][0]["phase"] == pytest.approx(np.degrees([1.5, -0.5]))


def test_whole_orders_of_a_four_stroke_are_asked_about():
    four, told = (
        engine(traces(trace(40, 2), turns=2)),
        {"phase_convention": "sin+", "angle_unit": "deg"},
    )
    with pytest.raises(StudyError, match="--period"):
        gas(PHASED, four, **told)
    with pytest.raises(StudyError, match="--orders-per"):
        gas(PHASED, four, period="720", **told)
    assert gas(PHASED, four, orders_per="cycle", **told)["orders"] == [0.5, 1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (DOWN, "--mean-pressure"),
        (PHASED, "--phase-convention"),
        (PHASED, "--angle-unit"),
        (PHASED.replace("phase", "phase [°CA]"), "crank degrees"),
        (DOWN.replace(" [bar]", ""), "--unit"),
        (DOWN.replace("[bar]", "[10^-2 bar]"), "--unit"),
        (DOWN.replace("5 bar", "50 %"), "share or a factor"),
        (DOWN.replace("5 bar", "BMEP 5 bar"), "brake"),
        (DOWN.replace("pressure", "pressure of gas and inertia"), "inertia"),
        (DOWN.replace("pressure", "pressure, rms"), "single amplitudes"),
        (DOWN.replace("pressure", "pressure, peak-to-peak"), "single amplitudes"),
        ("Angles from bottom dead centre\n" + DOWN, "another dead centre"),
        ("Multiply all values by 0.1\n" + DOWN, "holds a factor"),
        (DOWN.replace("5.5", "x"), 'Line 5, order 1: "x" is not a number'),
        (DOWN.replace("5.5", ""), "a value is missing"),
        (DOWN.replace("\n1,", "\nl,"), "is not an order"),
        (DOWN.replace("\n1.5,", "\n,"), "Line 6"),
        (DOWN.replace("12 bar", "5 bar"), "a second sin"),
        ("Order,9 bar amplitude [bar]\n1,3\n2,2", "only amplitude"),
        ("Order,9 bar sin [bar],9 bar cos\n0,,9\n1,3,1\n2,2,1", "Order 0"),
        (PEAKS.replace(" [MPa]", ""), "--unit"),
        (PEAKS.replace(",", "\t") + "\n400\t\n450\t8", "Line 4"),
        (PEAKS + "\n#DIV/0!,7", "Line 4"),
        (PEAKS + "\n300,7", "repeats a speed"),
    ],
)
def test_what_is_in_doubt_is_asked_for_or_refused(text, words):
    with pytest.raises(StudyError) as refusal:
        adopt(text)
    assert words in str(refusal.value)


def test_a_trace_with_like_words_in_its_headings_is_still_a_trace():
    lines = [f"{angle},{pressure(angle, 20)},300" for angle in cycle(1)]
    head = ["Single cylinder; amplifier 2", "Order,4711", "Angle,Pressure,Temperature", "deg,bar,K"]
    assert gas("\n".join([*head, *lines]))["kind"] == "pressure_table"


def test_peak_pressures_need_a_single_trace():
    with pytest.raises(StudyError, match="Import the trace first"):
        adopt(PEAKS, adopt(DOWN, mean_pressure="10 bar"))


def test_an_operating_line_is_read_from_its_headings_and_bounds_the_duty():
    lines = [f"{a},{pressure(a, 20)},{pressure(a, 40)}" for a in cycle(1)]
    text = "\n".join(["Angle [deg],25 % at 59.375 rpm [bar],100 % at 102.125 rpm [bar]", *lines])
    study = engine(traces(trace(40)), speed_range=["25 rpm", "100 rpm"])
    labels = [(each["load"], each["speed"]) for each in gas(text)["traces"]]
    assert labels == [(0.25, "59.375 rpm"), (1, "102.125 rpm")]
    moved = with_duty_within_data(adopt(text, study), notes := [])
    assert parse_study(moved).machine.speed_span[0] == pytest.approx(59.375 * np.pi / 30)
    assert len(notes) == 2
    extended = adopt(text, study, extend="propeller")
    assert with_duty_within_data(extended, []) == extended


def test_a_trace_that_cannot_be_read_is_named():
    lines = [f"{a},{pressure(a, 20)} bar,{pressure(a, 40)}" for a in cycle(1)]
    text = "\n".join(["Angle [deg],25 % at 60 rpm [bar],100 % at 99 rpm [bar]", *lines])
    notes = read_for_study(STUDY, text.encode(), parse_corrections({})).notes
    assert any('"25 % at 60 rpm [bar]" is left out' in note for note in notes)


def test_flags_take_a_trace_with_its_peaks_and_read_shows_each_table(tmp_path, monkeypatch):
    def said(*words):
        result = CliRunner().invoke(app, words, catch_exceptions=False)
        return json.loads(result.stdout) if "--json" in words else result.stdout

    monkeypatch.chdir(tmp_path)
    np.savetxt("trace.txt", np.c_[cycle(1), pressure(cycle(1), 20) / 10], encoding="utf-8")
    for name, text in {"study": json.dumps(STUDY), "peaks": PEAKS, "harmonics": DOWN}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    files = "--pressure", "trace.txt", "--unit", "MPa", "--peak-pressures", "peaks"
    result = said("run", "study", *files, "--json")
    assert result["peak_pressure"] == pytest.approx(77.5e5, rel=1e-3)
    assert said("read", "peaks", "--json")["value"] == [65e5, 90e5]
    assert said("read", "harmonics", "--json")["rows"][1]["sin"] == [4.5e5, 5.5e5, 6.5e5]
    assert "65 bar" in said("read", "peaks")
    assert "Misfire" in said("read", "harmonics")
