"""What the source must keep to, so that it installs and runs on a computer unlike this one."""

import ast
import re
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest

from tasks import ROOT

PRODUCT = ("app.py", "crankwise", "components", "studies", "solvers", "examples")
AROUND_IT = ("tasks.py", "tools", "tests")


def nodes(places):
    for place in places:
        for file in [ROOT / place] if place.endswith(".py") else (ROOT / place).rglob("*.py"):
            for node in ast.walk(ast.parse(file.read_bytes())):
                yield file.relative_to(ROOT), node


def test_every_library_that_is_imported_is_declared_with_a_lower_bound():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = {each.partition(">=")[0] for each in project["dependencies"]}
    imported = set()
    for _, node in nodes(PRODUCT):
        if isinstance(node, ast.Import):
            imported |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            imported.add(node.module.partition(".")[0])
    libraries, owners = imported - sys.stdlib_module_names - set(PRODUCT), packages_distributions()
    needed = {re.sub(r"[_.]", "-", owners.get(name, [name])[0].lower()) for name in libraries}
    assert "flask" in needed
    assert needed - declared == set()


def uses_the_locale(call):
    keywords = {each.arg: ast.unparse(each.value) for each in call.keywords}
    name = ast.unparse(call.func)
    if "encoding" in keywords:
        return False
    if name == "open" or (name.startswith("Path(") and name.endswith(".open")):
        return not re.search(r"'[rwax]b'", ast.unparse(call))
    return (
        (name.endswith(".read_text") and not call.args)
        or (name.endswith(".write_text") and len(call.args) < 2)
        or (name.startswith("subprocess.") and keywords.get("text") == "True")
    )


def test_text_is_never_read_or_written_in_the_locales_encoding():
    calls = (each for each in nodes(PRODUCT + AROUND_IT) if isinstance(each[1], ast.Call))
    assert [f"{file}:{call.lineno}" for file, call in calls if uses_the_locale(call)] == []


def test_git_for_windows_checks_out_the_same_bytes(tmp_path):
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("needs git and a clone")
    names = [".ci/run", "tests/released/format-1.json", "tests/released/format-1/v-twin.json"]
    check_out = ["git", "-c", "core.autocrlf=true", "checkout-index"]
    subprocess.run([*check_out, f"--prefix={tmp_path.as_posix()}/", *names], cwd=ROOT, check=True)
    for name in names:
        stored = subprocess.check_output(["git", "show", f":{name}"], cwd=ROOT)
        assert (tmp_path / name).read_bytes() == stored
