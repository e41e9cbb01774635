from playwright.sync_api import expect

from studies.document.presets import preset
from studies.document.share_link import Link
from tests.helpers import changed


def test_a_search_is_set_up_in_tables_and_its_result_adopted(app):
    app.open("industrial-four", "optimise").click("Add parameter")
    expect(app.at("#page")).to_contain_text("31 % below the current one")
    app.click("Add limit").fill("Limit 1: At most", "1/160")
    expect(app.at("#page")).to_contain_text("It is limited by speed fluctuation")
    app.click("Adopt").click("Checks")
    expect(app.at("#cards")).to_contain_text("Passes both checks")
    expect(app.at("#page .good")).to_have_count(2)


def test_a_point_of_the_front_is_adopted(app):
    app.open("piston-trade", "optimise")
    point = app.at(".scatterlayer .point").nth(10)
    point.hover(force=True)
    app.page.wait_for_selector(".hovertext")
    point.click(force=True)
    assert app.settle().study["machine"]["cylinder"]["piston_mass"] != "22 kg"


def test_a_long_search_can_be_stopped(app):
    twelve = [{"phase": f"{60 * i} deg", "on": f"throw {i % 6 + 1}"} for i in range(12)]
    study = changed(
        preset("generating-set"),
        {"machine.cylinders": twelve, "optimise.examine": "speed_fluctuation"},
    )
    app.page.goto(Link(study, "optimise", options={"optimise": "phases"}).url(app.url))
    app.page.get_by_role("button", name="Stop").click()
    expect(app.at("#page")).to_contain_text("this is the best so far")


def test_variants_are_overlaid_and_travel_in_the_link(app):
    app.open("diesel-four", "optimise").add("Compare")
    app.field("Variant name").fill("As built")
    app.click("Pin the current design").fill("Mean speed", "150 rpm").page.reload()
    expect(app.at(".legendtext").filter(has_text="As built")).to_have_count(3)
    expect(app.at("#page")).to_contain_text("120 rpm")


def test_a_wide_table_of_limits_stays_on_the_screen(app):
    app.open("marine-drive", "optimise")
    assert app.at(".halves").evaluate("tables => tables.scrollWidth <= tables.clientWidth")
