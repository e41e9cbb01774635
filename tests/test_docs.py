import re

import pytest

from tasks import ROOT
from tools.generated_docs import TABLES, regenerated

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("name", TABLES)
def test_a_generated_table_is_current(name):
    assert (ROOT / "docs" / name).read_text(encoding="utf-8") == regenerated(name), (
        "python tasks.py docs"
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_suit_windows_powershell_5(page):
    """A block that is marked `bash` is for that shell alone."""
    blocks = re.findall(r"(?ms)^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"))
    lines = [line for kind, block in blocks if kind in ("sh", "") for line in block.splitlines()]
    unknown_to_it = r"""&&|\|\||^\w+=|\\$|\\"|'[^']*"[^']*'| < |^(export|source) """
    assert [line for line in lines if re.search(unknown_to_it, line)] == []


def test_the_api_example_runs():
    example = re.search(
        r"(?s)```python\n(.*?)```", (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    )[1]
    names = {}
    exec(example, names)
    assert names["best"]["x"] == pytest.approx(1299.6, rel=1e-3)  # the reference case's optimum
