import json

from playwright.sync_api import expect

from studies.document.presets import preset
from studies.document.share_link import Link

NINE = "Name\tInertia\tStiffness\nPulley\t0.12\t2100\n{}Flywheel\t2.1\t31\nGenerator\t4.2\n".format(
    "".join(f"Cyl {number}\t0.08\t2900\n" for number in range(1, 7))
)


def test_the_grid_loads_only_where_it_is_shown_and_a_pasted_table_brings_it(app):
    app.open("generating-set")
    assert not [url for url in app.requests if "ag_grid" in url]
    app.field("Mean speed").focus()
    app.paste(NINE)
    expect(app.cell(1, "cylinders")).to_have_text("1")
    expect(app.cell(7, "shaft")).to_have_text("coupling")
    expect(app.at("#problem")).to_be_empty()
    assert not [url for url in app.requests if "enterprise" in url]


def test_cells_are_typed_copied_and_pasted_with_keys(app):
    keys = app.open("generating-set", "driveline").page.keyboard
    app.cell(1, "inertia").click()
    for text in ("0.2", "0.3"):
        keys.press(text[0])
        expect(app.at(".ag-cell input")).to_be_focused()
        keys.type(text[1:] + "\n")
    app.settle().cell(1, "inertia").click()
    for key in ("Shift+ArrowDown", "ControlOrMeta+c", "ArrowDown", "ControlOrMeta+v"):
        keys.press(key)
    masses = app.settle().study["driveline"]["masses"]
    assert [row["inertia"] for row in masses[2:6]] == ["0.2 kg·m²", "0.3 kg·m²"] * 2


def test_a_bad_cell_is_marked_and_the_rest_is_kept(app):
    app.open("generating-set", "driveline").cell(0, "stiffness").click()
    app.paste("2 MN·m/rad\n5 kg\n3300\n")
    expect(app.at(".ag-cell.wrong")).to_have_text("5 kg")
    expect(app.at("#problem")).to_contain_text('Shaft "web 1", Stiffness')
    app.cell(1, "stiffness").hover()
    expect(app.at(".ag-cell-tooltip")).to_contain_text("not a unit")
    shafts = app.type_cell(1, "stiffness", "3200").study["driveline"]["shafts"]
    typed = ["2 MN·m/rad", "3200 kN·m/rad", "3300 kN·m/rad"]
    assert [row["stiffness"] for row in shafts[1:4]] == typed


def test_rows_are_inserted_moved_and_deleted(app):
    app.open("generating-set", "driveline").cell(8, "mass").click()
    app.click("Insert row").paste("hub\t0.4\t100")
    expect(app.cell(8, "mass")).to_have_text("hub")
    app.page.keyboard.press("Alt+ArrowUp")
    expect(app.settle().cell(7, "mass")).to_have_text("hub")
    app.click("Move down").click("Delete row")
    expect(app.at("#notice")).to_contain_text('joined in series as "coupling": 20 kN·m/rad')
    app.cell(0, "number").locator(".ag-drag-handle").hover()
    app.page.mouse.down()
    box = app.cell(2, "mass").bounding_box()
    app.page.mouse.move(box["x"] + 9, box["y"] + 14, steps=8)
    app.page.mouse.up()
    expect(app.cell(2, "mass")).to_have_text("pulley")


def test_the_schematic_selects_its_row_and_the_sidebar_reaches_the_grid(app):
    app.open("generating-set", "driveline").cell(0, "mass").wait_for()
    box = app.at("#page .scatterlayer .point").last.bounding_box()
    app.page.mouse.move(box["x"], box["y"] + box["height"] / 2)
    app.page.wait_for_selector(".hovertext")
    app.page.wait_for_timeout(120)
    app.page.mouse.click(box["x"], box["y"] + box["height"] / 2)
    expect(app.cell(6, "inertia")).to_be_focused()
    app.click("Flywheel and").fill("Flywheel inertia", "3 kg·m²")
    expect(app.cell(7, "inertia")).to_have_text("3")


def test_a_pasted_link_or_study_opens(app):
    app.open("generating-set").paste(Link(preset("v-twin")).url(app.url))
    assert app.study["title"] == preset("v-twin")["title"]
    app.paste(json.dumps(preset("car-four")))
    assert app.study["title"] == preset("car-four")["title"]


def test_a_dropped_table_and_a_dropped_trace_each_find_their_reader(app):
    drop = """text => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "data.csv"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }"""
    table = "Name;J [kg·m²];k [MN·m/rad]\nCyl 1;900;50\nFlywheel;15000;"
    app.open("diesel-one").page.evaluate(drop, table)
    expect(app.cell(0, "mass")).to_have_text("Cyl 1")
    trace = "Angle,p [bar]\n" + "".join(f"{a},{1 + 50 * (a == 10)}\n" for a in range(0, 720, 5))
    app.settle().page.evaluate(drop, trace)
    expect(app.at("#preview")).to_contain_text("data.csv")
