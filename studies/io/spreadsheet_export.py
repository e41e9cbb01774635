"""Tables as files that a spreadsheet opens, in which a user's text stays text."""

import io
import re
from math import inf
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pandas import DataFrame

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\ufffe\uffff]")


def table_bytes(
    table: "DataFrame", kind: str, exact: bool = False, decimal_commas: bool = False
) -> bytes:
    """The table as "csv" or "xlsx". An `exact` one is for a program to read.

    A CSV with `decimal_commas` has semicolons between cells, for a German or Russian Excel.
    """
    return _workbook(table) if kind == "xlsx" else _csv(table, exact, decimal_commas)


def _csv(table: "DataFrame", exact: bool, decimal_commas: bool) -> bytes:
    separator, point = (";", ",") if decimal_commas else (",", ".")
    safe = table.rename(columns=_not_a_formula)
    for name in safe.select_dtypes(exclude="number"):
        safe[name] = safe[name].map(_not_a_formula)
    text = safe.to_csv(
        index=False, sep=separator, decimal=point, float_format=None if exact else "%.8g"
    )
    # The byte-order mark tells Excel that δ and ² are UTF-8, but many a program stumbles on it.
    return text.encode("utf-8" if exact and text.isascii() else "utf-8-sig")


def _not_a_formula(cell: Any) -> Any:
    formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if formula else cell


def _workbook(table: "DataFrame") -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet("Crankwise")

    def cell(value: Any) -> Any:
        if not isinstance(value, str):
            # A workbook has no infinity, which is a rigid shaft's stiffness.
            return None if value != value else "inf" if value == inf else value
        text = WriteOnlyCell(sheet, _CONTROL_CHARACTERS.sub(" ", value))
        text.data_type = "s"
        return text

    for place, heading in enumerate(table.columns, 1):
        sheet.column_dimensions[get_column_letter(place)].width = min(len(heading) + 4, 50)
    sheet.append([cell(heading) for heading in table.columns])
    for row in table.itertuples(index=False):
        sheet.append([cell(value) for value in row])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
