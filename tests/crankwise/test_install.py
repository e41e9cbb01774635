"""The installed program, used from a folder whose own files have the names of the clone's."""

import json
import os
import re
import shutil
import site
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from studies import __version__
from studies.document.presets import preset, preset_titles
from tasks import ROOT
from tests.helpers import CASE_NAMES, CASES, expected
from tests.reference import assert_map_points, assert_optima, assert_run, cases_with
from tests.servers import Visitor, over_http

INTERNAL = ("components", "solvers", "studies")
OFFLINE = ("--quiet", "--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir")
# One process answers every command line, since starting one takes longer than a case does.
COMMANDS = """
import contextlib, io, json, sys
from crankwise.cli import app
def answer(arguments):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        app([*arguments, "--json"], standalone_mode=False)
    return json.loads(printed.getvalue())
print(json.dumps([answer(arguments) for arguments in json.loads(sys.argv[1])]))
"""


class Environment:
    """A virtual environment with the tests' libraries, but without their editable Crankwise."""

    def __init__(self, root):
        venv.create(root / "venv", symlinks=os.name != "nt")
        paths = sysconfig.get_paths("venv", dict.fromkeys(("base", "platbase"), root / "venv"))
        self.programs, self.site = Path(paths["scripts"]), Path(paths["purelib"])
        # Python does not read the .pth files of a folder that is added this way.
        (self.site / "libraries.pth").write_text(
            "\n".join(site.getsitepackages()), encoding="utf-8"
        )
        self.folder = root / "user"
        (self.folder / "assets").mkdir(parents=True)
        (self.folder / "assets" / "style.css").write_text("/* decoy */", encoding="utf-8")
        (self.folder / "assets" / "decoy.js").write_text("/* decoy */", encoding="utf-8")
        for name in INTERNAL:
            (self.folder / f"{name}.py").write_text("DECOY = True\n", encoding="utf-8")

    def install(self, *target):
        before = set(self.site.iterdir())
        # Otherwise pip would try to remove the Crankwise that it sees among the libraries.
        self.call("python", "-m", "pip", "install", *OFFLINE, "--ignore-installed", *target)
        self.added = {path.name for path in set(self.site.iterdir()) - before}
        return self

    def start(self, program, *arguments, **options):
        return subprocess.Popen(
            [self.programs / program, *arguments],
            cwd=self.folder,
            env={name: value for name, value in os.environ.items() if name != "PYTHONPATH"},
            stdout=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            **options,
        )

    def call(self, program, *arguments):
        with self.start(program, *arguments, stderr=subprocess.PIPE) as process:
            out, err = process.communicate()
        assert process.returncode == 0, out + err
        return out

    def json(self, script, *arguments):
        return json.loads(self.call("python", "-c", script, *arguments))


def call(*command, cwd):
    subprocess.run(command, cwd=cwd, check=True)


def copy_of_the_clone(folder):
    unwanted = shutil.ignore_patterns(".*", "__pycache__", "build", "dist", "tests")
    return shutil.copytree(ROOT, folder / "source", ignore=unwanted)


def wheel_from_an_sdist(source):
    call(sys.executable, "-m", "hatchling", "build", "--target", "sdist", cwd=source)
    (sdist,) = source.glob("dist/*.tar.gz")
    call(sys.executable, "-m", "pip", "wheel", *OFFLINE, sdist, cwd=source.parent)
    (wheel,) = source.parent.glob("*.whl")
    return wheel


def git_url(source):
    if not shutil.which("git"):
        pytest.skip("needs git")
    author = ("-c", "user.name=test", "-c", "user.email=test@example.org")
    call("git", "init", "-q", cwd=source)
    call("git", "add", ".", cwd=source)
    call("git", *author, "-c", "commit.gpgsign=false", "commit", "-qm", "Start", cwd=source)
    return f"git+{source.as_uri()}"


@pytest.fixture(scope="module", params=[wheel_from_an_sdist, git_url])
def installed(request, tmp_path_factory):
    root = tmp_path_factory.mktemp("install")
    return Environment(root).install(request.param(copy_of_the_clone(root)))


def test_it_adds_one_package(installed):
    assert installed.added == {"crankwise", f"crankwise-{__version__}.dist-info"}


def test_the_clone_is_out_of_reach(installed):
    path = installed.json("import json, sys; print(json.dumps(sys.path))")
    holders = [each for each in path if each and Path(each, "crankwise").is_dir()]
    assert holders == [str(installed.site)]
    assert [each for each in path if each and Path(each, "studies").is_dir()] == []


def test_the_api_works_beside_the_users_own_modules(installed):
    script = """
import json, sys, crankwise
delta = crankwise.run(sys.argv[1])["metrics"]["speed_fluctuation"]
points = len(crankwise.sweep("diesel-four"))
try:
    crankwise.load("diesel-four", {"machine.speed": "fast"})
except crankwise.StudyError as error:
    refusal = str(error)
import components, solvers, studies
own = components.DECOY and solvers.DECOY and studies.DECOY
print(json.dumps([crankwise.__file__, delta, points, refusal, own]))
"""
    file, delta, points, refusal, own = installed.json(script, CASES / "steam_engine.json")
    assert Path(file).is_relative_to(installed.site)
    wanted = expected("steam_engine")["run"]["metrics"]["speed_fluctuation"]
    assert delta == pytest.approx(wanted, rel=5e-3)
    assert points == preset("diesel-four")["sweep"]["x"]["points"]
    assert "machine.speed" in refusal
    assert own


def test_the_command_lists_the_presets_and_writes_a_report(installed):
    listed = installed.call("crankwise", "presets").splitlines()
    assert [line.split()[0] for line in listed] == list(preset_titles())
    installed.call("crankwise", "report", "steam-engine", "--out", "report.html")
    report = (installed.folder / "report.html").read_text(encoding="utf-8")
    assert "Method and assumptions" in report
    assert (ROOT / "assets" / "panels.css").read_text(encoding="utf-8") in report


def test_the_dashboard_serves_its_own_assets_and_draws_a_page(installed):
    get = build_opener(ProxyHandler({})).open
    serve = ("-m", "crankwise", "serve", "--no-browser", "--port", "0")
    with installed.start("python", *serve) as server:
        try:
            url = re.search(r"http://\S+", server.stdout.readline())[0]
            linked = re.findall(r'"/assets/([^"?]+)', get(url).read().decode())
            served = {name: get(f"{url}assets/{name}").read() for name in linked}
            manual = get(f"{url}help/glossary.md").read().decode()
            figure = get(f"{url}help/geometry.svg").read()
            visitor = Visitor(over_http(url))
            visitor.open(preset("steam-engine"))
            page = json.dumps(visitor.page())
        finally:
            server.kill()
    assert served == {file.name: file.read_bytes() for file in ROOT.glob("assets/[!.]*")}
    assert '"Graph"' in page
    assert '<img src="geometry.svg"' in manual
    assert figure == (ROOT / "docs" / "geometry.svg").read_bytes()


def test_it_meets_the_reference_cases(installed):
    def assert_best(name, result):
        assert result["value"] <= expected(name)["optimise"]["value"] * (1 + 1e-5)

    checks = [
        *(("run", name, assert_run) for name in CASE_NAMES),
        *(("sweep", name, assert_optima) for name in cases_with("optima")),
        *(("sweep", name, assert_map_points) for name in cases_with("sweep_points")),
        *(("optimise", name, assert_best) for name in cases_with("optimise")),
    ]
    commands = [[command, str(CASES / f"{name}.json")] for command, name, _ in checks]
    results = installed.json(COMMANDS, json.dumps(commands))
    for (_, name, check), result in zip(checks, results, strict=True):
        check(name, result)


@pytest.mark.parametrize("installed", [wheel_from_an_sdist], indirect=True)
def test_mypy_sees_the_types_of_the_api(installed):
    script = "import crankwise\nreveal_type(crankwise.run)\nreveal_type(crankwise.StudyError('x'))"
    (installed.folder / "script.py").write_text(script, encoding="utf-8")
    said = installed.call("python", "-m", "mypy", "script.py").replace("builtins.", "")
    assert re.search(r"def \(study: .*PathLike.*\) -> dict\[str, Any\]", said)
    assert "crankwise._internal.studies.common.errors.StudyError" in said


def test_an_editable_install_runs_the_clone_and_its_command_ignores_the_users_modules(tmp_path):
    source = copy_of_the_clone(tmp_path)
    editable = Environment(tmp_path).install("--editable", source)
    (source / "studies" / "__init__.py").write_text('__version__ = "9.9"\n', encoding="utf-8")
    assert editable.call("crankwise", "--version").strip() == "9.9"


def test_an_editable_install_starts_from_a_folder_with_any_name(tmp_path, monkeypatch):
    source = copy_of_the_clone(tmp_path / "Jürgen's Игорь")
    editable = Environment(tmp_path).install("--editable", source)
    # As on Windows, a file's name may hold any letter, but the locale's encoding does not.
    monkeypatch.setenv("LC_ALL", "C")
    monkeypatch.setenv("PYTHONUTF8", "1")
    (source / "studies" / "__init__.py").write_text('__version__ = "9.9"\n', encoding="utf-8")
    assert editable.call("crankwise", "--version").strip() == "9.9"
