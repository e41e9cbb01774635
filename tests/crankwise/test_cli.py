import json
import socket
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import crankwise
from tests.helpers import CASES, axis, case, expected
from tests.machines import chain
from tests.records import running, table, tooth_times

STEAM = CASES / "steam_engine.json"


def test_a_file_and_its_link_give_the_same_answer(cli):
    from_file = cli("run", STEAM, "--json").json
    link = cli("link", STEAM, "--base", "https://example.org/tools/").out.strip()
    assert link.startswith("https://example.org/tools/#")
    assert cli("run", link, "--json").json == from_file
    assert from_file["metrics"] == pytest.approx(
        expected("steam_engine")["run"]["metrics"], rel=5e-3
    )


def test_set_reaches_values_lists_and_defaults(cli):
    changes = [
        "machine.speed=3 Hz",
        "machine.load_range=[0.5, 1]",
        "machine.cylinders.0.offset=5 mm",
        "title=12",
    ]
    link = cli("link", "steam-engine", *(f"--set={change}" for change in changes)).out.strip()
    study = crankwise.load(link)
    assert (study["title"], study["machine"]["load_range"]) == ("12", [0.5, 1])
    assert study["machine"]["cylinders"] == [{"offset": "5 mm"}]


def test_the_readable_table_keeps_a_users_markup_as_text(cli):
    out = cli("run", STEAM, "--set", "title=[bold]x[/red]").out
    assert "[bold]x[/red]" in out
    assert "0.00963 (1/104)" in out


def test_sweep_prints_json_and_writes_tables(cli, tmp_path):
    result = cli(
        "sweep",
        "diesel-four",
        "--metrics",
        "speed_fluctuation,required_mass",
        "--json",
        "--out",
        tmp_path / "a.csv",
    ).json
    assert (
        list(result["metrics"]) == list(result["optima"]) == ["speed_fluctuation", "required_mass"]
    )
    assert result["x"]["parameter"] == "machine.cylinder.piston_mass"
    assert result["seconds"] > 0
    table = pd.read_csv(tmp_path / "a.csv")
    assert table["Required flywheel mass (kg)"].tolist() == pytest.approx(
        result["metrics"]["required_mass"]
    )
    assert "Δc is least at 1299 kg" in cli("sweep", "diesel-four", "--out", tmp_path / "a.json").out
    assert len(json.loads((tmp_path / "a.json").read_text(encoding="utf-8"))["metrics"]) == 5


def test_a_pressure_file_replaces_the_gas_input(cli, tmp_path):
    trace = case("single_offset_gravity")["machine"]["cylinder"]["gas"]["traces"][0]
    np.savetxt(
        tmp_path / "p.csv",
        np.c_[trace["angle"], np.array(trace["value"]) / 10],
        delimiter=",",
        encoding="utf-8",
    )
    arguments = (
        "run",
        CASES / "single_offset_gravity.json",
        "--pressure",
        tmp_path / "p.csv",
        "--json",
    )
    assert cli(*arguments, "--unit", "MPa").json["mean_torque"] == pytest.approx(71.5676, rel=1e-4)
    assert cli(*arguments).err.startswith("Error: --unit: ")
    read = cli("read", tmp_path / "p.csv", "--unit", "MPa", "--json").json
    assert read["period"] == 720
    assert max(read["traces"][0]["value"]) == pytest.approx(1e5 * max(trace["value"]))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("run", "steam-engin"), 'nearest preset is "steam-engine"'),
        (("run", STEAM, "--set", "machine.speed=120"), "machine.speed: 120 needs a unit"),
        (("run", STEAM, "--set", "machine.speed"), "PATH=VALUE"),
        (("run", STEAM, "--unit", "bar"), "--pressure"),
        (("run", STEAM, "--pressure", "nowhere.csv"), "Cannot read"),
        (("run", "http://host/#page=sweep&study=eNqr"), "cut off"),
        (("sweep", STEAM), "sweep: The study has none"),
        (("sweep", "diesel-four", "--metrics", "fluctuation"), 'nearest is "speed_fluctuation"'),
        (("sweep", "diesel-four", "--out", "nowhere/a.csv"), "no folder"),
    ],
)
def test_a_fault_exits_with_2_and_one_line(cli, arguments, words):
    finished = cli(*arguments)
    assert (finished.status, finished.out, finished.err.count("\n")) == (2, "", 1)
    assert words in finished.err


def test_a_required_option_is_asked_for(cli):
    finished = cli("report", "v-twin")
    assert (finished.status, "Missing option" in finished.err) == (2, True)


def test_a_port_in_use_gets_a_plain_message(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        finished = cli("serve", "--no-browser", "--port", taken.getsockname()[1])
    assert finished.status == 2
    assert "Cannot listen" in finished.err


def imported_by(*arguments):
    command = [sys.executable, "-X", "importtime", "-m", "crankwise", *arguments]
    lines = subprocess.run(
        command, capture_output=True, text=True, check=True, encoding="utf-8"
    ).stderr.splitlines()
    return {line.rpartition("|")[2].strip() for line in lines}


def test_each_command_imports_only_what_it_needs():
    heavy = {"dash", "pandas", "pint", "plotly", "scipy"}
    assert not imported_by("--help") & {*heavy, "numpy", "pydantic"}
    assert not imported_by("run", "diesel-generator") & heavy


def test_the_api_loads_runs_and_sweeps():
    study = crankwise.load("diesel-four", {"machine.speed": "150 rpm", "sweep.x.points": 11})
    table = crankwise.sweep(study, ["irregularity"])
    assert list(table) == ["machine.cylinder.piston_mass", "irregularity"]
    best = table.attrs["optima"]["irregularity"]
    there = crankwise.run(
        crankwise.load(study, {"machine.cylinder.piston_mass": f"{best['x']} kg"})
    )
    assert there["metrics"]["irregularity"] == pytest.approx(best["value"], rel=1e-3)
    with pytest.raises(crankwise.StudyError, match=r"machine\.load"):
        crankwise.load(study, {"machine.load": -1})


def test_check_exits_with_1_only_when_a_check_fails(cli):
    assert cli("run", STEAM, "--check").status == 0
    failed = cli("run", STEAM, "--check", "--json", "--set", "target.speed_fluctuation=1/200")
    (check,) = json.loads(failed.out)["checks"]
    assert (failed.status, check["passed"]) == (1, False)
    assert check["margin"] == pytest.approx(1 - 0.00962539 / 0.005, rel=1e-3)


def test_optimise_prints_the_best_design(cli):
    assert "11 % below the current one" in cli("optimise", "diesel-three").out
    assert "optimise.vary" in cli("optimise", STEAM).err


def test_a_speed_record_is_read_and_joins_a_study(cli, tmp_path):
    angle, time, _ = running(case("steam_engine"))
    (file := tmp_path / "teeth.csv").write_bytes(table("t [s]", tooth_times(angle, time)))
    assert "Fluctuation δ 0.0096" in cli("read", file, "--teeth", "60-2").out
    assert cli("run", STEAM, "--measurement", file, "--json").json["measurement"]["misfit"] < 0.01
    assert "not of pressure or torque" in cli("run", STEAM, "--pressure", file).err


def test_a_swept_input_and_a_result_of_one_name_keep_their_columns(cli, tmp_path):
    swept = axis("machine.cylinder.gas.peak_pressure", "120 bar", "150 bar", 3)
    settings = ["--set", f"sweep={json.dumps({'x': swept})}", "--metrics", "peak_pressure"]
    cli("sweep", "generating-set", *settings, "--out", tmp_path / "sweep.csv")
    headings = list(pd.read_csv(tmp_path / "sweep.csv"))
    assert headings == ["Peak pressure (bar)", "Peak pressure (bar) result"]


def test_the_api_takes_numpy_numbers_and_a_lone_metric():
    study = crankwise.load("car-four", {"machine.load": np.int64(1)})
    assert list(crankwise.sweep(study, "irregularity")) == ["machine.speed", "irregularity"]


def test_a_bare_drivelines_sweep_gives_its_modes_first_and_what_it_lacks_once(cli, tmp_path):
    span = axis("driveline.shafts.0.stiffness", "100 N*m/rad", "400 N*m/rad")
    (file := tmp_path / "line.json").write_text(
        json.dumps(chain([2, 2], [100]) | {"sweep": {"x": span}}), encoding="utf-8"
    )
    answer, lacking = cli("sweep", file).out.splitlines()
    # Two equal inertias J on a shaft k swing at √(2k/J)/2π.
    assert answer == "Natural frequency 1 runs from 1.592 Hz to 3.183 Hz."
    assert lacking.startswith("There is no value for δ")
