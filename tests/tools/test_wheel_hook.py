import shutil
import subprocess
import sys

import pytest

from tasks import ROOT
from tools.wheel_hook import UnmovableImportError, rerooted


@pytest.mark.parametrize(
    "marked",
    [
        "from @studies import __version__",
        "from @studies.a.b import (\n    c,\n    d as e,\n)",
        "def f():\r\n    from @components.a import b\r\n",
        "from \\\n    @solvers.a import b",
        "import os, @solvers.a as b, @studies as c",
        "δ = 'Δc'; from @studies import a; from @solvers import b",
        '"""\nfrom studies import a\n"""\n\f\nfrom @studies import a  # from studies import a',
        "from studies_of_mine import a\nfrom .studies import b\nfrom crankwise import studies",
    ],
)
def test_only_imports_of_the_moved_packages_change(marked):
    wanted = marked.replace("@", "crankwise._internal.")
    assert rerooted(marked.replace("@", "").encode(), "a.py").decode() == wanted


@pytest.mark.parametrize(
    "line",
    [
        "import studies",
        "import os, studies.common.errors",
        "__import__('studies')",
        "import importlib.resources",
        "from importlib import import_module as load",
        "sys.modules['studies']",
        "from sys import modules",
    ],
)
def test_an_import_that_cannot_be_moved_is_refused_with_its_place(line):
    with pytest.raises(UnmovableImportError, match=r"^solvers/a\.py:2: "):
        rerooted(f"import sys\n{line}\n".encode(), "solvers/a.py")


def test_such_an_import_stops_the_build(tmp_path):
    for name in ("pyproject.toml", "README.md", "studies/__init__.py", "tools/wheel_hook.py"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        shutil.copy(ROOT / name, tmp_path / name)
    (tmp_path / "studies" / "a.py").write_text("import solvers.gas\n", encoding="utf-8")
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel"]
    built = subprocess.run(build, cwd=tmp_path, capture_output=True, encoding="utf-8", check=False)
    assert built.returncode != 0
    assert "studies/a.py:1: `import solvers.gas` cannot be re-rooted" in built.stderr
    assert list(tmp_path.rglob("*.whl")) == []
