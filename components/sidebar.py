"""The machine, in folding groups."""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from components.forms import Form
from components.widgets import button
from studies.edits import rows_at, section_at, value_at
from studies.sections import Rows, inputs


def sidebar(form: Form) -> Component:
    groups = {
        "Duty": form.fields(["machine.speed", "machine.load", "machine.load_range", "method"]),
        "Cylinders": _cylinders(form),
        "Gas": gas_fields(form, "machine.cylinder.gas"),
        "Flywheel and target": form.fields(
            [*form.plain_paths("machine.flywheel"), *form.plain_paths("target")]
        ),
        "Driveline": _driveline(form),
        "Notes": [form.field("notes")],
    }
    items = [
        dmc.AccordionItem([dmc.AccordionControl(title), dmc.AccordionPanel(fields)], value=title)
        for title, fields in groups.items()
    ]
    return dmc.Accordion(
        items,
        id="groups",
        multiple=True,
        value=["Duty", "Cylinders"],
        persistence=True,
        persistence_type="session",
        transitionDuration=0,
    )


def gas_fields(form: Form, path: str) -> list[Any]:
    """The fields of a kind of input, with a button for each table in it."""
    fields = form.kind_fields(path)
    if value_at(form.draft, f"{path}.kind"):
        for key, declared in inputs(section_at(form.draft, path)).items():
            if isinstance(declared, Rows):
                label = f"{declared.label} ({len(rows_at(form.draft, f'{path}.{key}'))})…"
                fields.append(_opens(label, "table", f"{path}.{key}"))
    return fields


def _cylinders(form: Form) -> list[Any]:
    count = len(rows_at(form.draft, "machine.cylinders"))
    shared = form.plain_paths("machine.cylinder")
    return [
        _opens(f"{count} cylinder{'s' * (count != 1)}: phases and layout…", "cylinders"),
        *form.fields([*shared, "machine.gravity"]),
    ]


def _driveline(form: Form) -> list[Any]:
    count = len(rows_at(form.draft, "driveline.masses"))
    if not count:
        hint = html.Small("The shaft is rigid. Add masses and shafts to find resonances.")
        return [_opens("Masses and shafts…", "driveline"), hint]
    return [
        _opens(f"{count + 1} masses and their shafts…", "driveline"),
        *form.fields(form.plain_paths("driveline")),
    ]


def _opens(label: str, editor: str, argument: Any = None) -> Component:
    return button(label, "open_editor", editor, argument, fullWidth=True, variant="light", mb=8)
