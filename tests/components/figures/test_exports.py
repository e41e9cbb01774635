import io

import pandas as pd
import pytest
from openpyxl import load_workbook

from components.figures.style import plain
from components.pages import PAGES
from components.state.session import View
from components.ui.blocks import Plot
from studies.document.presets import preset
from studies.document.share_link import Link
from studies.editing.cascading_edits import with_field
from studies.io.spreadsheet_export import table_bytes
from studies.optimise.variants import with_pinned
from studies.tables.catalogue import TABLES


def exported(document, page, title, units="si", **options):
    view = View(Link(document, page, units, options))
    (panel,) = (each for each in PAGES[page].work(view).finish() if each.title == title)
    source = next(block.source for block in panel.blocks if isinstance(block, Plot))
    return source.part_of(TABLES[source.name](view)).as_shown(units)


def test_an_export_is_at_the_speed_that_the_page_looks_at():
    table = exported(preset("diesel-four"), "motion", "Speed over the cycle", at="321 rpm")
    assert table["Speed (rpm)"].mean() == pytest.approx(321, rel=1e-3)


def test_a_sweeps_export_holds_its_variants():
    document = with_pinned(preset("diesel-four"), "Before")
    table = exported(document, "sweep", "Required flywheel mass")
    assert list(table["Series"].unique()) == ["Current", "Before"]


def test_a_table_follows_the_display_units():
    si, us = (
        exported(preset("diesel-four"), "sweep", "Required flywheel mass", u) for u in ("si", "us")
    )
    assert list(us) == ["Piston mass (lb)", "Required flywheel mass (lb)"]
    assert us.to_numpy() * 0.45359237 == pytest.approx(si.to_numpy())


def test_a_name_that_looks_like_a_formula_stays_text():
    document = with_field(preset("diesel-generator"), "driveline.masses.0.name", "=1+<b>", "si")
    table = exported(document, "motion", "Speed over the cycle")
    assert pd.read_csv(io.BytesIO(table_bytes(table, "csv"))).columns[1].startswith("'=1+<b>: ")
    cell = load_workbook(io.BytesIO(table_bytes(table, "xlsx"))).active["B1"]
    assert (cell.value[:6], cell.data_type) == ("=1+<b>", "s")


def test_decimal_commas_change_numbers_and_no_text():
    table = pd.DataFrame({"No. 1, a": ["v1.5; b", "=1.5"], "x": [-1.5, 2.18e-5], "n": [1, None]})
    assert table_bytes(table, "csv", decimal_commas=True).decode().splitlines() == [
        "\ufeffNo. 1, a;x;n",
        '"v1.5; b";-1,5;1',
        "'=1.5;2,18e-05;",
    ]


def test_a_users_text_holds_no_markup_for_plotly():
    assert plain('<a href="x">%{y}</a>') == '&lt;a href="x"&gt;&#37;{y}&lt;/a&gt;'
