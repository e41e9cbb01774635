"""The wide editors that slide up from the bottom: tables that do not fit beside the plots."""

from collections.abc import Callable
from typing import Any

from dash import html
from dash.development.base_component import Component

from components.forms import Form
from components.layout_tool import layout_tool
from components.widgets import aria, button
from studies.edits import declaration_at, value_at


def editor(form: Form) -> Component | None:
    if form.session.editor is None:
        return None
    name, argument = form.session.editor
    title, content = _EDITORS[name](form, argument)
    head = html.Header([html.H2(title), button("Done", "close_editor", variant="filled")])
    return html.Section(
        [head, html.Div(content, className="content")],
        className="editor",
        role="dialog",
        **aria(label=title),
    )


def _cylinders(form: Form, _: None) -> tuple[str, Any]:
    def gas_button(index: int) -> Component:
        own = value_at(form.draft, f"machine.cylinders.{index}.gas") is not None
        return button(
            "Own…" if own else "Shared…", "open_editor", "own_gas", index, size="compact-xs"
        )

    first = ["phase", "tilt", "on", "misfire"]
    rest = [
        path.rpartition(".")[2]
        for path in form.plain_paths("machine.cylinder", but=[*first, "estimate"])
    ]
    return "Cylinders", [
        layout_tool(form.session),
        form.table("machine.cylinders", [*first, *rest], {"Gas": gas_button}),
    ]


def _own_gas(form: Form, index: int) -> tuple[str, Any]:
    path = f"machine.cylinders.{index}.gas"
    own = value_at(form.draft, path) is not None
    fields = (
        form.kind_fields(path)
        if own
        else [html.P("It has the shared gas input.", className="text")]
    )
    label, gas = (
        ("Use the shared input again", None)
        if own
        else ("Give it its own copy", value_at(form.draft, "machine.cylinder.gas"))
    )
    tools = [
        button(label, "put", path, gas),
        button("Back to the cylinders", "open_editor", "cylinders", None, ml="xs"),
    ]
    return f"Gas input of cylinder {index + 1}", [html.Div(fields, className="columns"), *tools]


def _driveline(form: Form, _: None) -> tuple[str, Any]:
    tables = [form.table("driveline.masses"), form.table("driveline.shafts")]
    return "Driveline", html.Div(tables, className="side-by-side")


def _table(form: Form, path: str) -> tuple[str, Any]:
    return declaration_at(form.draft, path.rpartition(".")[0]).label, form.table(path)


_EDITORS: dict[str, Callable[[Form, Any], tuple[str, Any]]] = {
    "cylinders": _cylinders,
    "own_gas": _own_gas,
    "driveline": _driveline,
    "table": _table,
}
