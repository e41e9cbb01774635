import io
import json

import pytest

from tests.machines import NAMEPLATE_FIGURES, from_nameplate

ENGINE = [f"{key}={text}" for key, text in NAMEPLATE_FIGURES["engine"].items()]


def test_it_prints_the_study_of_a_nameplate(cli):
    done = cli("new", "engine", *ENGINE)
    assert done.json == from_nameplate("engine")
    assert "firing order 1-3-2" in done.err


def test_it_saves_a_study_that_runs(cli, tmp_path):
    assert "Required flywheel" in cli("new", "engine", *ENGINE, "--out", tmp_path / "a.json").out
    assert cli("run", tmp_path / "a.json", "--check").status == 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["turbine"], "Choose engine, generating_set"),
        (["engine", *ENGINE, "bore=76"], "bore: "),
        (["engine", "76 mm"], "FIGURE=VALUE"),
        (["pump"], "suction, discharge"),
    ],
)
def test_what_is_wrong_is_named(cli, arguments, words):
    done = cli("new", *arguments)
    assert done.status == 2
    assert words in done.err


def test_at_a_terminal_it_asks_and_asks_again(cli, monkeypatch, tmp_path):
    answers = io.StringIO("engine\n3\n76\n80 mm\n18 kW\n3000 rpm\n\n\n76 mm\n")
    answers.isatty = lambda: True
    monkeypatch.setattr("sys.stdin", answers)
    done = cli("new", "--out", tmp_path / "a.json")
    assert done.err.count("Bore (with a unit") == 2
    assert json.loads((tmp_path / "a.json").read_text("utf-8")) == from_nameplate("engine")


def test_an_estimate_outlives_the_rated_power_that_it_came_from(cli, tmp_path):
    (tmp_path / "a.json").write_text(json.dumps(from_nameplate("generating_set")), encoding="utf-8")
    gas = 'machine.cylinder.gas={"kind": "diesel", "mean_pressure": "9 bar"}'
    assert "alternator" in cli("run", tmp_path / "a.json", "--set", gas, "--json").json["masses"]
