import json

from playwright.sync_api import expect

from tests.browser.dashboard import Dashboard
from tests.helpers import CASES, case
from tests.servers import serving


def test_a_link_restores_study_and_page_in_another_browser_on_a_fresh_server(app, browser):
    app.open().fill("Bore", "0.11 m").fill("Title", "Ünï <b>x</b>").click("Motion").click("Share")
    link = app.field("Link").input_value()
    assert link == app.page.url
    with serving() as fresh:
        colleague = Dashboard(browser, fresh)
        colleague.page.goto(link.replace(app.url, fresh))
        expect(colleague.at("#page")).to_contain_text("Speed over the cycle")
        expect(colleague.field("Bore")).to_have_value("0.11 m")
        expect(colleague.field("Title")).to_have_value("Ünï <b>x</b>")
        expect(colleague.at("#cards")).to_have_text(app.at("#cards").text_content())
        colleague.page.context.close()


def test_back_and_forward_undo_and_redo(app):
    app.open().fill("Piston mass", "2 kg").fill("Piston mass", "3 kg")
    for step, wanted in [("go_back", "2 kg"), ("go_back", "1.6 kg"), ("go_forward", "2 kg")]:
        getattr(app.page, step)()
        expect(app.field("Piston mass")).to_have_value(wanted)
        expect(app.field("Piston mass on the slider")).to_have_value(wanted)


def test_a_wrong_field_is_marked_and_the_last_good_plots_stay(app):
    app.open("diesel-four").fill("Bore", "400 kg").fill("Mean speed", "130 rpm")
    expect(app.at("#sidebar")).to_contain_text('"kg" is not a unit of a length.')
    expect(app.at("#page .dash-graph").first).to_have_css("opacity", "0.4")
    expect(app.at("#page")).to_contain_text("1299 kg")
    app.fill("Bore", "400 mm")
    expect(app.at("#problem")).to_be_empty()
    expect(app.at("#sidebar")).not_to_contain_text("not a unit")
    assert app.study["machine"]["speed"] == "130 rpm"


def test_quick_edits_are_all_kept(app):
    app.open()
    for label, text in [("Bore", "110 mm"), ("Stroke", "130 mm"), ("Rod length", "230 mm")]:
        app.field(label).fill(text)
    app.click("Motion")
    cylinder = app.study["machine"]["cylinder"]
    assert [cylinder[key] for key in ("bore", "stroke", "rod_length")] == [
        "110 mm",
        "130 mm",
        "230 mm",
    ]


def test_a_bad_link_or_file_leaves_the_study_alone(app, tmp_path):
    app.open().fill("Bore", "110 mm")
    app.page.evaluate("location.hash = location.hash.slice(0, -9)")
    expect(app.at("#notice")).to_contain_text("cut off")
    (tmp_path / "new.json").write_text('{"format": 2}', encoding="utf-8")
    app.upload("Open", tmp_path / "new.json")
    expect(app.at("#notice")).to_contain_text("newer")
    expect(app.field("Bore")).to_have_value("110 mm")


def test_open_and_save_lose_nothing(app):
    app.open().upload("Open", CASES / "diesel_two_phase.json")
    expect(app.field("Mean speed")).to_have_value("300 rpm")
    assert json.loads(app.download("Save").path().read_bytes()) == case("diesel_two_phase")


def test_cylinders_and_the_driveline_are_edited_in_tables(app):
    app.open("diesel-generator").click("phases and layout").click("Add cylinder")
    app.fill("Cylinder 2: Piston mass", "400 kg").click("Done")
    assert app.study["machine"]["cylinders"][1] == {"phase": "360 deg", "piston_mass": "400 kg"}
    app.click("Driveline").click("Masses and shafts").click("Add mass")
    app.type_cell(1, "mass", "<i>dynamo</i>")
    line = app.study["driveline"]
    assert line["watch"] == line["shafts"][0]["to"] == line["shafts"][1]["from"] == "<i>dynamo</i>"
    app.click("Motion")
    expect(app.at(".legendtext").filter(has_text="<i>dynamo</i>")).to_have_count(2)


def test_the_equivalent_reciprocating_mass_follows_an_edit(app):
    """The rod adds 251 kg × (1 − 0.6² − 0.4243²)."""
    note = app.open("diesel-four").at("#equivalent-mass")
    expect(note).to_contain_text("492.5 kg")
    app.fill("Piston mass", "400 kg")
    expect(note).to_contain_text("515.5 kg")
    app.at("#sidebar").get_by_role("button", name="Cylinders", exact=True).click()
    app.unfold("Flywheel and target").fill("Target δ", "1/50")
    expect(app.unfold("Cylinders").at("#equivalent-mass")).to_contain_text("515.5 kg")
