"""New rows for a study's tables, filled in so that the study stays valid where that is possible."""

from copy import deepcopy

from studies.dimensions import System
from studies.documents import Document
from studies.edits import rows_at, with_value
from studies.schema.study import Study
from studies.starts import unused_name, with_cylinder, with_driven_mass


def with_new_row(document: Document, study: Study, path: str, system: System) -> Document:
    """The study is the last valid one; it gives the new row its scale."""
    if path == "machine.cylinders":
        return with_cylinder(document, study, system)
    if path == "driveline.masses":
        return with_driven_mass(document, study, system)
    rows = rows_at(document, path)
    return with_value(document, path, [*rows, _next_row(path.rpartition(".")[2], rows)])


def _next_row(table: str, rows: list[Document]) -> Document:
    last = deepcopy(rows[-1]) if rows else {}
    if table == "terms":
        orders = [row["order"] for row in rows if isinstance(row.get("order"), int | float)]
        return {"order": int(max(orders, default=0)) + 1} | {
            k: last[k] for k in last.keys() & {"amplitude"}
        }
    if table == "traces":
        loads = [row.get("load", 1) for row in rows]
        return last | {"load": next((x for x in (1, 0, 0.5, 0.25, 0.75) if x not in loads), 1.1)}
    if table == "shafts":
        return {"name": unused_name("shaft", rows), "stiffness": last.get("stiffness")}
    return last
