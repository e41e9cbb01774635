"""A page whose server is busy with other users' heavy work, and what it shows meanwhile."""

import json

import pytest
from playwright.sync_api import expect

from components.app import job_slices, turns
from components.app.server import create_server
from studies.document.presets import preset
from studies.document.share_link import Link
from studies.metrics import swept_names
from studies.parametric.coarse_sweep import coarse_plan
from studies.parametric.sweep_plan import SweepPlan
from studies.parse import parse_study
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
    app.open(largest.square_map(largest.cylinders(1), 100))
    before = app.at("#page").text_content()
    with every_place_held(application):
        start_long_job(app)
        expect(app.at("#waiting")).to_contain_text("waiting for its turn")
        expect(app.at("#cards")).to_contain_text("At 240 rpm")
        assert app.at("#page").text_content() == before
    app.settle()
    expect(app.at("#waiting")).to_be_hidden()
    expect(app.at("#working")).to_be_hidden()
    assert app.at("#page").text_content() != before


def test_a_search_gives_its_verdict_and_stop_before_its_first_step(app, application):
    app.open("marine-drive")
    expect(app.at("#cards")).to_contain_text("✓ Passes")
    failing = preset("marine-drive") | {"target": {"speed_fluctuation": 1e-4}}
    with every_place_held(application):
        app.page.goto(app.url + Link(failing, "optimise", options={"optimise": "search"}).fragment)
        expect(app.at("#cards")).to_contain_text("✕ Fails")
        app.at("#stop").click()
    expect(app.settle().at("#page")).to_contain_text("The search was stopped")


def test_the_cards_fade_until_they_are_those_of_the_edited_study(app):
    app.open(largest.square_map(largest.cylinders(1), 100))
    held = []

    def hold_drawing(route):
        is_drawing = '"output":"..cards.children' in route.request.post_data
        held.append(route) if is_drawing and not held else route.continue_()

    app.page.route("**/_dash-update-component*", hold_drawing)
    app.field("Mean speed").fill("240 rpm")
    app.field("Mean speed").blur()
    expect(app.at("#cards")).to_have_css("opacity", "0.3")
    held[0].continue_()
    expect(app.settle().at("#cards")).to_contain_text("At 240 rpm")
    expect(app.at("#cards")).to_have_css("opacity", "1")


def test_a_newer_edit_takes_over_from_a_job_that_waits(app, application):
    app.open(largest.square_map(largest.cylinders(1), 100))
    with every_place_held(application):
        start_long_job(app)
        app.at("#tabs").get_by_role("button", name="Motion").click()
        expect(app.at("#page")).to_contain_text("Speed over the cycle")
        expect(app.at("#waiting")).to_be_hidden()
    expect(app.settle().at("#page")).to_contain_text("Speed over the cycle")


def test_a_file_that_waits_is_not_lost_to_a_later_click(app, application, tmp_path):
    document = preset("v-twin") | {"title": "Waited for"}
    content = json.dumps(document) + " " * turns.LIGHT_BYTES
    (file := tmp_path / "study.json").write_text(content, encoding="utf-8")
    app.open("steam-engine").click("Open")
    with every_place_held(application):
        with app.page.expect_file_chooser() as chooser:
            app.page.get_by_role("button", name="Choose a file").first.click()
        chooser.value.set_files(file)
        expect(app.at("#waiting")).to_be_visible()
        app.at("#tabs").get_by_role("button", name="Motion").click()
    assert app.settle().study["title"] == "Waited for"
    expect(app.at("#page")).to_contain_text("Speed over the cycle")


def test_a_slow_sweep_is_sketched_and_sharpened_and_then_replaced(app, application):
    app.open("steam-engine")
    sketch, document = app.at("#sketch"), largest.square_map(largest.cylinders(1), 200)
    whole = SweepPlan(study := parse_study(document), swept_names(study))
    sharper = [plan for sharpness in range(1, 9) if (plan := coarse_plan(whole, sharpness))]
    down, across = sharper[-1].shape
    with every_place_held(application):
        app.page.goto(app.url + Link(document).fragment)
        expect(sketch).to_contain_text(f"from {across} × {down} of the 200 × 200 points")
        expect(sketch.locator(".heatmaplayer image")).to_have_count(3)
        expect(sketch.locator("button, .nsewdrag, .finding")).to_have_count(0)
        expect(app.at("#page .panel").first).to_be_hidden()
    app.settle()
    expect(sketch).to_be_empty()
    expect(app.at("#page").get_by_role("button", name="Export").first).to_be_visible()


def test_a_sketch_goes_when_its_page_is_left(app, application):
    app.open("steam-engine")
    with every_place_held(application):
        app.page.goto(app.url + Link(largest.square_map(largest.cylinders(1))).fragment)
        expect(app.at("#sketch")).to_contain_text("Coarse picture")
        app.at("#tabs").get_by_role("button", name="Motion").click()
        expect(app.at("#page").get_by_text("Speed over the cycle").first).to_be_visible()
        expect(app.at("#sketch")).to_be_empty()
