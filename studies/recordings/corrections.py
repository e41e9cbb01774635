"""What a user may tell the reader: each is a flag, and a field of the preview."""

from collections.abc import Mapping
from typing import Annotated

from studies.errors import StudyError
from studies.inputs import Choice, Number, Switch, Text
from studies.sections import Section, inputs


class Corrections(Section):
    unit: Annotated[
        str | None, Text("Unit", "Of the values, such as bar, MPa, psig (gauge) or N·m.")
    ] = None
    column: Annotated[
        str | None, Text("Column", "The values' heading, or its number counted from 1.")
    ] = None
    tdc: Annotated[
        float | None, Number("Top dead centre", "The file's angle, in degrees, of the firing one.")
    ] = None
    period: Annotated[
        str | None,
        Choice("Cycle", "Its length in degrees.", options={"360": "360°", "720": "720°"}),
    ] = None
    columns_are: Annotated[
        str | None,
        Choice(
            "Columns are",
            "What several columns of values stand for.",
            options={
                "cylinders": "Cylinders",
                "loads": "Loads",
                "speeds": "Speeds",
                "cycles": "Cycles to average",
            },
        ),
    ] = None
    angle_column: Annotated[
        str | None, Text("Angle column", "Its heading, or its number.", advanced=True)
    ] = None
    angle_unit: Annotated[
        str | None,
        Choice(
            "Angle unit",
            "Of the angle column.",
            options={"deg": "Degrees", "rad": "Radians"},
            advanced=True,
        ),
    ] = None
    step: Annotated[
        float | None,
        Number("Step", "Degrees a row, if there is no angle column.", positive=True, advanced=True),
    ] = None
    decimal: Annotated[
        str | None,
        Choice(
            "Decimal mark",
            "Where 1,500 could be either number.",
            options={"point": "Point", "comma": "Comma"},
            advanced=True,
        ),
    ] = None
    sheet: Annotated[str | None, Text("Sheet", "Its name, in a workbook.", advanced=True)] = None
    reverse: Annotated[
        bool, Switch("Reverse", "The angle counts backwards, or a p–V loop does.", advanced=True)
    ] = False


def flag(key: str) -> str:
    """How a message names a correction."""
    return "--" + key.replace("_", "-")


def parse_corrections(texts: Mapping[str, str | bool | None]) -> Corrections:
    values = {}
    for key, declared in inputs(Corrections).items():
        text = str(texts.get(key) or "").strip()
        if isinstance(declared, Number) or key == "period":
            text = text.removesuffix("deg").removesuffix("°").strip()
        try:
            values[key] = declared.parse(declared.from_text(text)) if text else None
        except ValueError as error:
            raise StudyError(str(error), flag(key)) from None
    return Corrections().model_copy(update={k: v for k, v in values.items() if v is not None})
