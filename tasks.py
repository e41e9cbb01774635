"""Run, test and check Crankwise in a local virtual environment, with nothing but Python.

python tasks.py run [ARGS]      serve the dashboard; ARGS go to `crankwise serve`
python tasks.py test [ARGS]     every test; ARGS go to pytest
python tasks.py check           ruff, mypy and the import layers
python tasks.py bench [NAMES]   the speed ratios
python tasks.py docs [pictures] rewrite the generated tables in docs/, and its pictures
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")

_BROWSERS = (
    *("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)


def run(arguments: list[str]) -> None:
    _install(".")
    _call(PYTHON, "-m", "crankwise", "serve", *arguments)


def test(arguments: list[str]) -> None:
    _install(".[dev]")
    _provide_chromium()
    _call(PYTHON, "-m", "pytest", *(arguments or ["-n", "auto", "--maxprocesses", "4"]))


def check(arguments: list[str]) -> None:
    _install(".[dev]")
    _call(PYTHON, "-m", "ruff", "check")
    _call(PYTHON, "-m", "ruff", "format", "--check")
    _call(PYTHON, "-m", "mypy")
    _call(PROGRAMS / "lint-imports")


def bench(arguments: list[str]) -> None:
    _install(".[dev]")
    _provide_chromium()
    _call(PYTHON, "-m", "benchmarks", *arguments)


def docs(arguments: list[str]) -> None:
    _install(".[dev]")
    _call(PYTHON, "-m", "tools.generated_docs")
    if "pictures" in arguments:
        _provide_chromium()
        _call(PYTHON, "-m", "tools.tutorial")
        _call(PYTHON, "-m", "tools.slider_recording")


def find_chromium() -> str | None:
    """The browser that CHROMIUM names, or an installed one. None leaves it to Playwright."""
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, _BROWSERS)), None)


def _provide_chromium() -> None:
    if find_chromium():
        return
    # Debian's own package brings its system libraries; Playwright's download does not.
    if hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("apt-get"):
        subprocess.run(["apt-get", "update", "-qq"], check=False)
        subprocess.run(["apt-get", "install", "-y", "-qq", "chromium"], check=False)
    if not find_chromium():
        _call(PYTHON, "-m", "playwright", "install", "chromium")


def _install(target: str) -> None:
    """Make the environment and install into it, unless that was done for this pyproject.toml."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = ENVIRONMENT / "installed.txt"
    if stamp.exists() and stamp.read_text("utf-8") in (f"{digest} {target}", f"{digest} .[dev]"):
        return
    print("Installing into .venv. The first time, this takes a minute or two.", flush=True)
    if not (PROGRAMS / "pip").exists() and not (PROGRAMS / "pip.exe").exists():
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    _call(PYTHON, "-m", "pip", "install", "--quiet", "--editable", target)
    stamp.write_text(f"{digest} {target}", encoding="utf-8")


def _call(*command: str | Path) -> None:
    try:
        status = subprocess.run(command, cwd=ROOT, check=False).returncode
    except KeyboardInterrupt:
        status = 130
    if status:
        sys.exit(status)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Crankwise needs Python 3.11 or newer.")
    tasks = {task.__name__: task for task in (run, test, check, bench, docs)}
    if len(sys.argv) < 2 or sys.argv[1] not in tasks:
        sys.exit(__doc__)
    tasks[sys.argv[1]](sys.argv[2:])
