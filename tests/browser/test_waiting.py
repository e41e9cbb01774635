"""A page whose server is busy with other users' heavy work."""

import json

import pytest
from playwright.sync_api import expect

from components.app import job_slices, turns
from components.app.server import create_server
from studies.document.presets import preset
from tests import largest
from tests.browser.dashboard import Dashboard
from tests.servers import every_place_held, serving_here


@pytest.fixture
def application(monkeypatch):
    """Every job takes a slice for each step, and only such jobs and large requests are heavy."""
    monkeypatch.setattr(job_slices, "SLICE_SECONDS", 0)
    monkeypatch.setattr(turns, "LIGHT_SECONDS", 1e9)
    return create_server()


@pytest.fixture
def app(browser, application):
    with serving_here(application) as url:
        dashboard = Dashboard(browser, url)
        yield dashboard
        dashboard.page.context.close()
    assert dashboard.errors == []


def start_long_job(app):
    app.field("Mean speed").fill("240 rpm")
    app.field("Mean speed").blur()
    expect(app.at("#waiting")).to_be_visible()


def test_a_long_job_says_that_it_waits_and_then_carries_on(app, application):
    app.open(largest.square_map(largest.cylinders(1), 120))
    before = app.at("#page").inner_text()
    with every_place_held(application):
        start_long_job(app)
        expect(app.at("#waiting")).to_contain_text("waiting for its turn")
        expect(app.at("#cards")).to_contain_text("At 240 rpm")
        assert app.at("#page").inner_text() == before
    app.settle()
    expect(app.at("#waiting")).to_be_hidden()
    expect(app.at("#working")).to_be_hidden()
    assert app.at("#page").inner_text() != before


def test_a_newer_edit_takes_over_from_a_job_that_waits(app, application):
    app.open(largest.square_map(largest.cylinders(1), 120))
    with every_place_held(application):
        start_long_job(app)
        app.at("#tabs").get_by_role("button", name="Motion").click()
        expect(app.at("#page")).to_contain_text("Speed over the cycle")
        expect(app.at("#waiting")).to_be_hidden()
    expect(app.settle().at("#page")).to_contain_text("Speed over the cycle")


def test_a_file_that_waits_is_not_lost_to_a_later_click(app, application, tmp_path):
    document = preset("v-twin") | {"title": "Waited for"}
    (file := tmp_path / "study.json").write_text(json.dumps(document) + " " * turns.LIGHT_BYTES)
    app.open("steam-engine").click("Open")
    with every_place_held(application):
        with app.page.expect_file_chooser() as chooser:
            app.page.get_by_role("button", name="Choose a file").first.click()
        chooser.value.set_files(file)
        expect(app.at("#waiting")).to_be_visible()
        app.at("#tabs").get_by_role("button", name="Motion").click()
    assert app.settle().study["title"] == "Waited for"
    expect(app.at("#page")).to_contain_text("Speed over the cycle")
