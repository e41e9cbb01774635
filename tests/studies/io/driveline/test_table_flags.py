"""A maker's table on the command line, against the closed form of two masses on a spring."""

import json
import math

import pytest
from typer.testing import CliRunner

from crankwise.cli import app
from studies.document.share_link import read_link
from tests.machines import from_nameplate

PLAIN = "Name,J [kgm2],k [MNm/rad]\nCyl 1,900,50\nFlywheel,15000,"
UNNAMED = "No,J [kgm2],k [MNm/rad]\n1,900,50\n2,15000,"
HERTZ = math.sqrt(50e6 * (1 / 900 + 1 / 15000)) / math.tau


@pytest.fixture
def command(tmp_path):
    def invoke(text, *flags, name="run"):
        (tmp_path / "line.csv").write_text(text, encoding="utf-8")
        given = ["--driveline", str(tmp_path / "line.csv"), "--pistons", "included", *flags]
        arguments = [name, "diesel-one", *given, *["--json"] * (name == "run")]
        out = CliRunner().invoke(app, arguments, catch_exceptions=False).stdout
        return json.loads(out) if name == "run" else read_link("#" + out.strip().partition("#")[2])

    return invoke


def test_the_pistons_taken_off_are_those_of_the_changed_study(command):
    heavier = ["--set", "machine.cylinder.piston_mass=2000 kg"]
    assert command(PLAIN, *heavier)["natural_frequencies"][0] == pytest.approx(HERTZ)
    moved = ["--set", "machine.cylinders.0.on=mass 1"]
    assert command(UNNAMED, *moved)["natural_frequencies"][0] == pytest.approx(HERTZ)


def test_a_setting_can_name_an_imported_part(command):
    results = command(PLAIN, "--set", "driveline.shafts.0.stiffness=200 MN*m/rad")
    assert results["natural_frequencies"][0] == pytest.approx(2 * HERTZ)


def test_unnamed_masses_are_asked_about_until_flags_place_them(command):
    said = " ".join(command(UNNAMED)["warnings"])
    assert "--flywheel" in said
    assert "--cylinders-on" in said
    flags = ["--flywheel", "2", "--cylinders-on", "1"]
    assert "To change that" not in " ".join(command(UNNAMED, *flags)["warnings"])
    machine = command(UNNAMED, *flags, name="link").document["machine"]
    assert (machine["cylinders"][0]["on"], machine["flywheel"]["inertia"]) == (
        "mass 1",
        "15000 kg·m²",
    )


def test_flags_explain_a_geared_table_with_unknown_headings(command):
    text = "Name,A,B,Ratio\nCyl 1,900,200,1\nFlywheel,5000,0,1\nPump,160000,,4"
    flags = ["--table-column", "A=inertia", "--table-unit", "A=kg m2", "--referred", "no"]
    flags += ["--table-column", "3=flexibility", "--table-unit", "3=1e-10 rad/Nm"]
    results = command(text, *flags, "--ratio-is", "reduction")
    assert results["natural_frequencies"][0] == pytest.approx(HERTZ)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("Gear i=4.0", "mere remark"),
        ("Pump 250 rpm", "mere remark"),
        ("Propeller (in air)", "no entrained water"),
        ("Grid", "taken as a free mass"),
    ],
)
def test_a_name_that_could_change_the_answer_is_asked_about(command, name, words):
    assert words in " ".join(command(f"{PLAIN}20\n{name},300,")["warnings"])


def test_a_ground_without_inertia_stands_still(command):
    wheel = command(f"{PLAIN}0.1\nGround,0,")["natural_frequencies"][0]
    assert wheel == pytest.approx(math.sqrt(0.1e6 / 15900) / math.tau, rel=1e-4)


def test_an_inertia_in_water_goes_before_that_in_air(command):
    text = (
        "Name,J in air [kgm2],J in water [kgm2],k [MNm/rad]\nЦилиндр 1,900,,50\nFlywheel,1,15000,"
    )
    results = command(text)
    assert results["natural_frequencies"][0] == pytest.approx(HERTZ)
    assert "--cylinders-on" not in " ".join(results["warnings"])


@pytest.mark.parametrize("load", ["Alternator", "Generator rotor"])
def test_the_limits_on_the_load_and_on_a_namesake_outlive_an_import(load, tmp_path):
    limits = [
        {"metric": "masses.alternator.speed_fluctuation", "at_most": 1e-7},
        {"metric": "shafts.coupling.vibratory_torque", "at_most": "1 N*m"},
    ]
    study, table = tmp_path / "set.json", tmp_path / "line.csv"
    study.write_text(json.dumps(from_nameplate("generating_set") | {"limits": limits}), "utf-8")
    rows = f"Engine,0.6,3000,Crank\nFlywheel,3.2,12,Coupling\n{load},5.5,,"
    table.write_text(f"Name,J [kgm2],k [kNm/rad],Shaft name\n{rows}", "utf-8")
    arguments = ["run", str(study), "--driveline", str(table), "--pistons", "excluded", "--json"]
    results = json.loads(CliRunner().invoke(app, arguments, catch_exceptions=False).stdout)
    failed = {check["metric"].casefold() for check in results["checks"] if not check["passed"]}
    assert failed >= {f"masses.{load.casefold()}.speed_fluctuation", limits[1]["metric"]}
    assert f'What named "alternator" now names "{load}".' in results["warnings"]
