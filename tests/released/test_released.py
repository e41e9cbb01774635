import json
from pathlib import Path

import pytest

import crankwise
from components.pages import PAGES
from components.state.session import View
from studies.document.presets import preset_titles
from studies.document.share_link import read_link

HERE = Path(__file__).parent
SAVED = {
    f"{index.stem}/{name}": saved
    for index in sorted(HERE.glob("*.json"))
    for name, saved in json.loads(index.read_text(encoding="utf-8")).items()
}


def paths(node, prefix=""):
    for key, value in node.items():
        yield (prefix + key).replace(" ", "_")
        if isinstance(value, dict):
            yield from paths(value, f"{prefix}{key}.")


@pytest.mark.parametrize("name", SAVED)
def test_a_saved_file_and_its_link_open_whole_and_give_every_result(name):
    saved, file = SAVED[name], HERE / f"{name}.json"
    link = read_link(saved["link"])
    assert crankwise.load(file) == crankwise.load(saved["link"]) == json.loads(file.read_bytes())
    assert (link.page, link.units) == (saved["page"], saved["units"])
    assert link.options == saved.get("options", link.options)
    page, view = PAGES[link.page], View(link)
    assert view.stand_in_error is None
    assert (view.baseline is None) == ("baseline" not in link.document)
    if link.page in link.options:
        assert page.shown_part(view).name == link.options[link.page]
    assert set(saved["result_keys"].split()) <= set(paths(crankwise.run(file)))


def test_every_preset_is_among_them():
    assert preset_titles().keys() <= {name.partition("/")[2] for name in SAVED}
