"""A plot's data as a file."""

from typing import Any

from dash import Dash, Input, dcc, set_props

from components.actions import file_name
from components.figures.data import figure_table
from studies.spreadsheets import table_bytes


def register(app: Dash) -> None:
    app.callback(Input("export-request", "data"), prevent_initial_call=True)(_export)


def _export(request: dict[str, Any]) -> None:
    kind = "xlsx" if request["kind"] == "xlsx" else "csv"
    content = table_bytes(figure_table(request["figure"]), kind)
    set_props("download", {"data": dcc.send_bytes(content, file_name(request["title"], kind))})
