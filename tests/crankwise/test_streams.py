"""Output to a file or a pipe that has a code page, as on Windows."""

import io
import json
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from crankwise import streams
from crankwise.cli import main
from crankwise.printing import print_table
from crankwise.streams import in_ascii_signs
from studies.document.presets import preset_titles
from studies.units.numbers import readable, split_number
from tasks import ROOT

CODE_PAGES = ("cp1252", "cp1251", "cp932")


@pytest.fixture
def piped(monkeypatch):
    """The bytes of a command's standard output and error."""

    def call(encoding, *arguments):
        pipes = [io.TextIOWrapper(io.BytesIO(), encoding) for _ in range(2)]
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", pipes[0])
            patch.setattr(sys, "stderr", pipes[1])
            patch.setattr(sys, "argv", ["crankwise", *map(str, arguments)])
            with pytest.raises(SystemExit):
                main()
            sys.stdout.flush()
            sys.stderr.flush()
            return [pipe.buffer.getvalue() for pipe in pipes]

    return call


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("Δc is 2.18×10⁻⁵ at −5.4°", "Delta_c is 2.18e-5 at -5.4 deg"),
        ("20\u202f960 kg·m², 1.20×10¹² s⁻¹", "20960 kg*m^2, 1.20e12 s^-1"),
        ("10³ or 10⁻³, order 1½", "10^3 or 10^-3, order 1 1/2"),
        ("δ ≤ 0.01 ± 2 µm, 3–5 °C", "delta <= 0.01 +/- 2 um, 3-5 degC"),
        ("Маховик, Κινητήρας, Schwungräder", "Маховик, Κινητήρας, Schwungräder"),
    ],
)
def test_signs_are_spelled_and_words_are_kept(text, plain):
    assert in_ascii_signs(text) == plain


@pytest.mark.parametrize("power", range(-14, 15))
def test_a_number_reads_the_same_in_ascii(power):
    shown = readable(-2.18 * 10**power)
    assert float(in_ascii_signs(shown)) == split_number(shown)[0]


@pytest.mark.parametrize("encoding", CODE_PAGES)
def test_a_real_pipe_gets_only_ascii_which_powershell_reads_as_cmd_does(encoding):
    printed = subprocess.check_output(
        [sys.executable, "-m", "crankwise", "run", "diesel-four"],
        cwd=ROOT,
        env=os.environ | {"PYTHONIOENCODING": encoding},
    )
    assert printed.isascii()
    assert all(part in printed for part in (b" 2.18e-5 ", b" -32 % ", b" 20960 kg*m^2 "))
    table = [line for line in printed.splitlines() if b"Result" in line or b"2.18e-5" in line]
    assert table[0].index(b"Value") == table[1].index(b"2.18e-5")


@pytest.mark.parametrize(
    "arguments",
    [
        *(("run", name) for name in preset_titles()),
        *((command, "--help") for command in ("new", "run", "read", "serve", "table")),
        ("presets",),
        ("sweep", "diesel-four"),
        ("table", "diesel-four"),
        ("table", "diesel-four", "checks"),
        ("read", ROOT / "docs" / "pressure.csv"),
        ("run", "--no-such-flag"),
    ],
    ids=lambda arguments: " ".join(map(str, arguments))[-30:],
)
def test_every_sign_of_ours_has_a_spelling(piped, arguments):
    printed = b"".join(piped("cp1252", *arguments))
    assert printed
    assert printed.isascii()
    assert b"\\u" not in printed


@pytest.mark.parametrize("encoding", CODE_PAGES)
def test_an_error_keeps_its_numbers(piped, encoding):
    _, error = piped(encoding, "run", "diesel-four", "--set", "machine.speed=−5.4×10² rpm")
    assert b'"-5.4e2 rpm"' in error


@pytest.mark.parametrize("encoding", CODE_PAGES)
@pytest.mark.parametrize(
    "arguments",
    [
        ("run", "diesel-four", "--json"),
        (
            "new",
            "engine",
            "cylinders=3",
            "bore=76 mm",
            "stroke=80 mm",
            "power=18 kW",
            "speed=3000 rpm",
        ),
    ],
)
def test_json_is_the_same_in_any_code_page(piped, encoding, arguments):
    printed, _ = piped(encoding, *arguments)
    assert json.loads(printed.decode("ascii")) == json.loads(piped("utf-8", *arguments)[0])


def test_a_study_that_powershell_redirected_opens(piped, tmp_path):
    figures = ("cylinders=3", "bore=76 mm", "stroke=80 mm", "power=18 kW", "speed=3000 rpm")
    printed, _ = piped("cp1252", "new", "engine", *figures)
    (tmp_path / "a.json").write_text(printed.decode("cp850"), encoding="utf-16", newline="\r\n")
    assert json.loads(piped("cp1252", "run", tmp_path / "a.json", "--json")[0])["metrics"]


def test_a_users_letters_are_kept_or_escaped(piped):
    arguments = ("run", "diesel-four", "--set", "title=Жук")
    assert piped("cp1251", *arguments)[0].startswith("Жук".encode("cp1251"))
    assert piped("cp1252", *arguments)[0].startswith(rb"\u0416\u0443\u043a")


def test_on_windows_a_pipe_gets_utf_8_only_when_that_is_asked_for(piped, monkeypatch):
    class Windows(SimpleNamespace):
        platform = "win32"
        stdout, stderr = (
            property(lambda _, n=n: getattr(sys, n), lambda _, to, n=n: setattr(sys, n, to))
            for n in ("stdout", "stderr")
        )

    monkeypatch.setattr(streams, "sys", Windows())
    assert "2.18×10⁻⁵".encode() in piped("utf-8", "run", "diesel-four")[0]
    monkeypatch.delenv("PYTHONIOENCODING")
    assert piped("utf-8", "run", "diesel-four")[0].isascii()


def test_a_wide_table_cuts_no_number_short(capsys):
    print_table("", [f"At {n}00 rpm" for n in range(12)], [["−2.18×10⁻⁵"] * 12])
    assert capsys.readouterr().out.count("−2.18×10⁻⁵") == 12
