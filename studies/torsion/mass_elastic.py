"""A maker's mass-elastic table: a chain of inertias and the stiffnesses between them."""

import re
from dataclasses import dataclass

from studies import limits
from studies.dimensions import DAMPING, INERTIA, STIFFNESS, Dimension
from studies.errors import StudyError, quoted
from studies.recordings.dialect import Dialect, decimal_mark
from studies.starts import unused_name
from studies.torsion.fitting import ImportedLine, Node
from studies.units import parse_quantity, parse_unit

_HEADINGS = {
    "inertia": (r"inerti|trägheit|^[JI]\b", INERTIA),
    "stiffness": (r"stiff|steifig|^k\b", STIFFNESS),
    "shaft damping": (r"(rel|shaft|inter).*damp|damp.*(rel|shaft)", DAMPING),
    "damping": (r"damp", DAMPING),
}
_EXAMPLE = "Name, Inertia [kg·m²], Stiffness [kN·m/rad]"


@dataclass(frozen=True)
class _Column:
    place: int
    dimension: Dimension
    unit: str


def read_mass_elastic(text: str) -> ImportedLine:
    """Each stiffness joins two inertias in turn, whichever row it is written in."""
    lines = text.splitlines()
    if len(lines) > 10 * limits.MASSES:
        raise StudyError(f"The table has more than {10 * limits.MASSES} lines.")
    top = next(
        (
            n
            for n, line in enumerate(lines)
            if re.search(r"(?i)stiff|steifig|\bk\b", line) and re.search("[\t;,]", line)
        ),
        None,
    )
    if top is None:
        raise StudyError(f"The table needs a row of headings, such as: {_EXAMPLE}.")
    delimiter = next(mark for mark in "\t;," if mark in lines[top])
    rows = {
        n: Dialect(delimiter).split(line[:5000])
        for n, line in enumerate(lines[top:], top + 1)
        if line.strip(" \t;,")
    }
    line, (headings, *body) = ImportedLine(), rows.items()
    has_unit_row = bool(body) and not any(re.match(r"[-+.\d]", cell) for cell in body[0][1])
    columns = _columns(headings[1], body.pop(0)[1] if has_unit_row else [], line.notes)
    numbers = [
        cell for _, row in body for cell in row if re.fullmatch(r"[\d.,]+([eE][-+]?\d+)?", cell)
    ]
    try:
        dialect = Dialect(delimiter, decimal_mark(numbers, delimiter, line.notes))
    except StudyError:
        raise StudyError(
            "A comma in the table could be a decimal mark or not. Write 1,500 as 1500 or 1.5."
        ) from None
    taken = {column.place for column in columns.values()}
    springs: list[dict[str, str]] = []
    shaft_names, behind = [], False
    for number, row in body:
        values = {key: _value(row, column, dialect, number) for key, column in columns.items()}
        name = " ".join(
            cell
            for place, cell in enumerate(row)
            if place not in taken and re.search(r"[^\W\d]", cell)
        )
        if values["inertia"] is not None:
            name = unused_name(
                name[:100] or f"mass {len(line.nodes) + 1}",
                [{"name": node.name} for node in line.nodes],
            )
            line.nodes.append(Node(name, values["inertia"], values.get("damping") or 0.0))
        if values["stiffness"]:
            own_row = values["inertia"] is None
            across = values.get("shaft damping") or (values.get("damping") if own_row else None)
            shaft_names.append(name[:100] if own_row else "")
            behind = behind or (not own_row and len(line.nodes) > len(springs) + 1)
            springs.append(
                {"stiffness": f"{values['stiffness']:.12g} N·m/rad"}
                | ({"damping": f"{across:.12g} N·m·s/rad"} if across else {})
            )
    if len(springs) != len(line.nodes) - 1:
        raise StudyError(
            f"The table has {len(line.nodes)} inertias and {len(springs)} stiffnesses; "
            "a chain has one fewer stiffness."
        )
    if behind:
        line.notes.append("Each stiffness is taken as that of the shaft before its row's mass.")
    for index, spring in enumerate(springs):
        name = unused_name(
            shaft_names[index] or f"shaft {index + 1}", [link[2] for link in line.links]
        )
        line.links.append((line.nodes[index], line.nodes[index + 1], {"name": name} | spring))
    return line


def _columns(headings: list[str], units: list[str], notes: list[str]) -> dict[str, _Column]:
    columns: dict[str, _Column] = {}
    for place, heading in enumerate(headings):
        key = next(
            (key for key, (pattern, _) in _HEADINGS.items() if re.search(pattern, heading, re.I)),
            None,
        )
        if key is None or key in columns:
            if (
                heading
                and place
                and not re.search(r"(?i)name|descr|item|element|part|^mass$|^no\b", heading)
            ):
                notes.append(f"The column {quoted(heading)} is not imported.")
            continue
        bracketed = re.search(r"[\[(](.*)[\])]", heading)
        unit = bracketed[1] if bracketed else units[place].strip("[]") if place < len(units) else ""
        if re.search(r"10\W*[\d⁰-⁹²³]|[x×*] ?\d|\d[eE]\d", re.sub(r"\^2", "", heading)):
            raise StudyError(
                f"The heading {quoted(heading)} has a factor. Put it in the unit, as in MN·m/rad."
            )
        try:
            if unit:
                parse_unit(unit, _HEADINGS[key][1])
        except ValueError as error:
            raise StudyError(f"In the heading {quoted(heading)}: {error}") from None
        moment = re.search(r"(?i)\b(GD|PD)\^?[2²]", heading) if key == "inertia" else None
        columns[key] = _Column(place, _HEADINGS[key][1], f"{unit} GD²" if moment else unit)
    if not columns.keys() >= {"inertia", "stiffness"}:
        raise StudyError(f"The table needs columns of inertia and stiffness, such as: {_EXAMPLE}.")
    if "damping" in columns:
        notes.append(
            "A damping is taken as to ground in a mass's row, and across the shaft in a shaft's."
        )
    return columns


def _value(row: list[str], column: _Column, dialect: Dialect, line: int) -> float | None:
    cell = row[column.place] if column.place < len(row) else ""
    if not cell.strip("-–— "):
        return None
    number = dialect.number(cell)
    try:
        value = parse_quantity(
            cell if number is None else f"{number!r} {column.unit}", column.dimension
        )
    except ValueError as error:
        raise StudyError(f"Line {line}: {error}") from None
    if not 0 <= value <= limits.MAGNITUDE:
        raise StudyError(f"Line {line}: {quoted(cell)} must be zero or more, and of a real size.")
    return value
