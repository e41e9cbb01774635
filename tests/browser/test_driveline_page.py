import json

from playwright.sync_api import expect


def test_the_schematic_follows_the_tables(app):
    app.open("diesel-generator", "driveline").click("Add mass").type_cell(2, "mass", "exciter")
    expect(app.at(".annotation-text").filter(has_text="exciter")).to_have_count(1)
    app.cell(0, "shafts").click()
    app.settle().choose("Built as", "Belt").click("Done")
    assert app.study["driveline"]["shafts"][0]["build"]["kind"] == "belt"
    expect(app.at("#problem")).to_be_empty()


def test_a_critical_speed_opens_the_motion_there_and_leaves_the_study_alone(app):
    app.open("generating-set", "driveline").click("Critical speeds")
    app.at(
        "tr",
    ).filter(has_text="353.1 rpm").get_by_role("button").click()
    expect(app.at("#page")).to_contain_text("At 353.1 rpm")
    assert app.settle().study["machine"]["speed"] == "1500 rpm"


def test_limits_give_barred_speeds(app):
    app.open("marine-drive", "driveline").click("Against speed")
    expect(app.at("#page")).to_contain_text("Vibratory torque in coupling ≤ 900 N·m")
    expect(app.at(".legendtext").filter(has_text="Worst misfire")).to_have_count(1)


def test_a_table_is_pasted_and_exported_as_tors(app, tmp_path):
    app.open("diesel-one", "driveline")
    app.paste("Name\tJ [kg·m²]\tk [MN·m/rad]\nCyl 1\t900\t50\nFlywheel\t15000")
    expect(app.at("#notice")).to_contain_text("taken as without pistons and rods")
    app.click("They include pistons and rods")
    app.download("Export TORS").save_as(tmp_path / "line.json")
    elements = json.loads((tmp_path / "line.json").read_text(encoding="utf-8"))["components"][0][
        "elements"
    ]
    assert [round(element.get("inertia", 0)) for element in elements] == [15000, 0, 900]
    app.upload("Open", tmp_path / "line.json")
    expect(app.at("#page")).to_contain_text("Natural frequencies")
