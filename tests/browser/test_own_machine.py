import numpy as np
import pandas as pd
from playwright.sync_api import expect

from tests.helpers import case

TRACE = case("single_offset_gravity")["machine"]["cylinder"]["gas"]["traces"][0]


def test_a_data_sheet_is_typed_in(app):
    app.open("diesel-one", "motion").click("phases and layout")
    app.field("Firing order").fill("1-5-3-6-2-4")
    app.click("Fill in").click("Done").click("Gas").choose("Gas input", "Diesel engine")
    app.fill("Rated power", "400 hp")
    expect(app.at(".stats").first).to_contain_text("298.3 kW")
    assert [c["phase"] for c in app.study["machine"]["cylinders"]][:3] == [
        "0 deg",
        "480 deg",
        "240 deg",
    ]
    app.click("Flywheel and target").click("Pick the target").click("Alternators", "menuitem")
    expect(app.at("#cards")).to_contain_text("The target is 1/300")


def test_a_file_is_previewed_corrected_and_used(app, tmp_path):
    np.savetxt(tmp_path / "run.txt", np.c_[TRACE["angle"], TRACE["value"]], encoding="utf-8")
    app.open("stationary-single").click("Import").upload("Choose a file", tmp_path / "run.txt")
    expect(app.at("#preview")).to_contain_text("Unit: The file does not say")
    app.fill("Unit", "bar")
    expect(app.at("#preview")).to_contain_text("Indicated mean pressure (IMEP)")
    app.click("Close").fill("Bore", "100 mm").click("Import").click("Use it in the study")
    assert app.study["machine"]["cylinder"]["bore"] == "100 mm"
    assert app.study["machine"]["cylinder"]["gas"]["traces"] == [TRACE]


def test_cells_are_pasted_onto_the_page(app):
    cells = "Angle\tp [bar]\n" + "\n".join(
        f"{a}\t{p}" for a, p in zip(*TRACE.values(), strict=True)
    )
    app.open("stationary-single").page.evaluate(
        """text => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text", text);
            const paste = new ClipboardEvent("paste", {clipboardData, bubbles: true});
            document.body.dispatchEvent(paste);
        }""",
        cells,
    )
    expect(app.at("#preview")).to_contain_text("firing top dead centre is taken as 0°")


def test_one_switch_changes_fields_axes_and_exports_but_not_the_study(app):
    app.open("diesel-four")
    before = app.study
    app.click("Units").click("US customary", "menuitem")
    expect(app.field("Bore")).to_have_value("15.748 in")
    expect(app.at(".xtitle").first).to_have_text("Piston mass (lb)")
    assert app.study == before
    table = pd.read_csv(app.click("Export").download("CSV", "menuitem").path())
    assert (table.columns[0], len(table)) == ("Piston mass (lb)", 116)
    assert (
        app.click("Export").download("PNG", "menuitem").path().read_bytes().startswith(b"\x89PNG")
    )
    assert (
        b"Piston mass (lb)" in app.click("Export").download("SVG", "menuitem").path().read_bytes()
    )


def test_a_maps_data_is_exported(app):
    table = pd.read_excel(
        app.open("diesel-generator").click("Export").download("Excel", "menuitem").path()
    )
    assert table.shape == (160 * 120, 3)
    assert list(table)[1:] == ["Shaft stiffness (kN·m/rad)", "Speed fluctuation δ"]


def test_the_second_csv_has_the_same_numbers_with_decimal_commas(app):
    points = app.open("diesel-four").click("Export").download("Data (CSV)", "menuitem")
    commas = app.settle().click("Export").download("semicolons", "menuitem")
    assert commas.suggested_filename.endswith(".csv")
    assert b"." not in commas.path().read_bytes()
    assert pd.read_csv(commas.path(), sep=";", decimal=",").equals(pd.read_csv(points.path()))
