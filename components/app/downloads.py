"""Files for the browser to save, and a plot's data as one."""

import re
from dataclasses import replace
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, dcc, set_props

from components.app.job_slices import advance
from components.state.session import Banner, View
from components.ui.widgets import banner_bar
from studies.common import size_limits
from studies.common.errors import StudyError
from studies.io.spreadsheet_export import table_bytes
from studies.tables.catalogue import find_table
from studies.tables.columns import Columns
from studies.tables.declaration import Source
from studies.tables.optimise_searches import FIRING_ORDER
from studies.units.dimensions import messages_in


def register(app: Dash) -> None:
    app.callback(
        Output("export-reply", "data"), Input("export-request", "data"), prevent_initial_call=True
    )(_export)
    app.clientside_callback(
        ClientsideFunction("crankwise", "continueExport"), Input("export-reply", "data")
    )


def _export(request: dict[str, Any]) -> dict[str, Any]:
    """Solves the plot's table for the study that it shows, in slices if that is long."""
    view, source = View.from_store(request["shown"]), Source(**request["source"])
    try:
        with messages_in(view.units):
            job = find_table(view, source.name).job(view)
            if job.stoppable and source.steps:
                job = replace(job, steps=min(job.steps, source.steps))
            table, reply = advance(job, request)
            if table is not None:
                _send_table(source.part_of(table), view, request)
    except StudyError as error:
        set_props("notice", {"children": banner_bar(Banner(str(error), "error"))})
        reply = None
    return reply or {"key": request["key"], "done": True}


def _send_table(table: Columns, view: View, request: dict[str, Any]) -> None:
    kind = "xlsx" if request["kind"] == "xlsx" else "csv"
    if len(table) * len(table.columns) > (most := size_limits.EXPORT_CELLS[kind]):
        advice = "Export it as CSV" if kind == "xlsx" else "Use `crankwise table --out`"
        raise StudyError(f"The plot has over {most} values, the limit here. {advice}.")
    shown = table.as_shown(view.units)
    if kind == "csv" and FIRING_ORDER in shown:
        # Excel takes 1-3-2 for a date. With en dashes it stays text, which the form reads too.
        shown[FIRING_ORDER] = [order.replace("-", "–") for order in shown[FIRING_ORDER]]
    content = table_bytes(shown, kind, decimal_commas=request["kind"] == "csv-semicolons")
    send_file(file_name(request["title"], kind), content)


def send_file(name: str, content: bytes) -> None:
    set_props("download", {"data": dcc.send_bytes(content, name)})


def file_name(title: str | None, suffix: str) -> str:
    words = re.findall(r"\w+", (title or "").lower())
    return f"{'-'.join(words)[:60] or 'study'}.{suffix}"
