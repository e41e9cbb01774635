from playwright.sync_api import expect

from tests.helpers import axis, case


def test_the_bar_on_every_page_names_the_worst_check_and_what_was_covered(app):
    app.open(case("verdicts/part_load_is_worse"))
    tabs = app.at("#tabs > [data-command]").all_inner_texts()
    assert len(tabs) > 4
    for title in tabs:
        app.click(title)
        expect(app.at("#cards [role=status]")).to_contain_text("✕ Fails its one check")
        expect(app.at("#cards [role=status]")).to_contain_text("load 0.5. Covers 590 rpm only")


def test_a_tolerance_is_covered_once_it_is_asked_for(app):
    app.open(case("verdicts/resonance_within_tolerance", {"duty": None}), "driveline")
    expect(app.at("#cards")).to_contain_text("✓ Passes")
    expect(app.at("#cards")).to_contain_text("no tolerances")
    app.at(".field").filter(has_text="Also check anywhere").locator(".mantine-Switch-track").click()
    app.settle().click("All checks")
    expect(app.at("#cards")).to_contain_text("✕ Fails")
    expect(app.at("#page")).to_contain_text("with coupling stiffness 266.")


def test_the_remedies_shade_the_stiffnesses_that_pass_once_their_plot_is_drawn(app):
    app.open(case("verdicts/resonance_within_tolerance"), "driveline").click("Remedies")
    expect(app.at("#page")).to_contain_text(
        "is changed, the whole design passes below 215 kN·m/rad"
    )
    expect(app.at(".js-plotly-plot").first.locator(".shapelayer path").first).to_be_visible()
    expect(app.at(".js-plotly-plot").nth(1).locator(".shapelayer path")).to_have_count(0)


def test_a_sweep_shades_where_the_design_passes_and_a_click_there_passes(app):
    span = axis("driveline.shafts.0.stiffness", "10 kN*m/rad", "400 kN*m/rad", 41)
    app.open(case("verdicts/resonance_within_tolerance", {"sweep.x": span}))
    expect(app.at("#page")).to_contain_text("The whole design passes below 215 kN·m/rad")
    expect(app.at(".js-plotly-plot").first.locator(".shapelayer path")).to_have_count(2)
    app.click_plot(0, across=0.2)
    expect(app.at("#cards")).to_contain_text("✓ Passes")
