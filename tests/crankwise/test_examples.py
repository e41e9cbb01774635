import json
import os
import runpy
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import crankwise

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def script(monkeypatch):
    def call(name, *arguments):
        monkeypatch.setattr(sys, "argv", [name, *map(str, arguments)])
        try:
            runpy.run_path(str(EXAMPLES / name), run_name="__main__")
        except SystemExit as stopped:
            return stopped.code
        return 0

    return call


def test_a_batch_gives_each_machine_its_own_results(script, tmp_path):
    assert script("batch.py", EXAMPLES / "machines.csv", tmp_path / "out.csv") == 0
    found = pd.read_csv(tmp_path / "out.csv")
    assert found["speed_fluctuation"].nunique() == 3
    last = crankwise.load(found["link"][2])
    assert last["machine"]["speed"] == "1800 rpm"
    wanted = crankwise.run(last)["metrics"]["speed_fluctuation"]
    assert found["speed_fluctuation"][2] == pytest.approx(wanted)


def test_a_figure_for_a_paper_is_written(script, tmp_path):
    assert script("paper_figure.py", "generating-set", tmp_path / "campbell.html") == 0
    assert "Crank speed (rpm)" in (tmp_path / "campbell.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(("target", "status"), [(0.2, 0), (1e-4, 1)])
def test_a_ci_job_fails_with_the_design(script, tmp_path, target, status):
    study = crankwise.load("diesel-four", {"target.speed_fluctuation": target})
    (tmp_path / "design.json").write_text(json.dumps(study), encoding="utf-8")
    assert script("ci_verdict.py", tmp_path / "design.json") == status


def test_a_ci_job_tells_a_missing_study_from_a_failed_design(script, tmp_path):
    assert script("ci_verdict.py", tmp_path / "none.json") == 2


def test_a_batch_takes_semicolons_and_keeps_a_name_as_text(script, tmp_path):
    (tmp_path / "in.csv").write_text("name;machine.speed\n=1+1;1600 rpm\n", encoding="utf-8-sig")
    assert script("batch.py", tmp_path / "in.csv", tmp_path / "out.csv") == 0
    assert pd.read_csv(tmp_path / "out.csv")["name"].tolist() == ["'=1+1"]


def test_a_ci_job_loses_no_sign_in_a_pipe_with_a_code_page():
    finished = subprocess.run(
        [sys.executable, EXAMPLES / "ci_verdict.py", "diesel-four"],
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
        check=False,
    )
    assert finished.stderr == b""
    assert "Speed fluctuation δ" in finished.stdout.decode()
