"""Putting a driveline from another source into a study."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from studies.common.errors import StudyError, quoted, suggestion
from studies.document.driveline_layout import stations_of, throws_among
from studies.document.json_file import Document
from studies.document.paths import rows_at, value_at, with_text, with_value
from studies.editing.cascading_edits import (
    machine_only,
    with_metrics_moved,
    with_references,
    without_dangling,
)
from studies.editing.cylinder_seats import fitting_seats, with_seats
from studies.io.driveline.answers import Answers, Question
from studies.model.excitation.total import Excitation
from studies.schema.driven_machine import FLYWHEEL
from studies.schema.study import QUESTIONS
from studies.units.dimensions import STIFFNESS
from studies.units.parsing import parse_quantity

NAMED_FLYWHEEL = re.compile(r"(?i)fly[ -]?wheel|schwungrad|маховик")
_COUPLING = "coupling"
_OLD_ROW = re.compile(r"driveline\.(masses|shafts)\.")


@dataclass(eq=False)
class Node:
    name: str
    inertia: float = 0.0
    damping: float = 0.0
    ratio: float = 1.0
    further: Document = field(default_factory=dict)
    """Any other keys of its row in the study."""


@dataclass
class ImportedLine:
    """Its ratios are to the crank's speed."""

    nodes: list[Node] = field(default_factory=list)
    with_excitations: Callable[[Document], Document] | None = None
    """Adds the source's own, once its nodes have their names in the study."""
    links: list[tuple[Node, Node, Document]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    seats: dict[int, list[Node]] = field(default_factory=dict)
    """The masses that the source gives for each cylinder, by its number."""


def with_line(
    document: Document,
    line: ImportedLine,
    answers: Answers | None = None,
    seating: Sequence[tuple[str, str]] = (),
) -> Document:
    """Replace the flywheel, masses and shafts.

    Whatever else had to change is added to the notes. `seating` holds settings that are yet to
    move cylinders, so that their pistons come off the right masses.
    """
    answers = answers or Answers()
    told_seats = _told_seats(line, answers.cylinders_on)
    _choose_flywheel(line, answers.flywheel)
    names, before = [node.name for node in line.nodes], document
    if any(shaft.get("rated_torque") for shaft in rows_at(document, "driveline.shafts")):
        line.notes.append("The old shafts' rated torques go with them.")
    old = [*rows_at(document, "driveline.masses"), *rows_at(document, "driveline.shafts")]
    if any(map(_is_damped, old)) and not any(
        map(_is_damped, [*map(_row, line.nodes), *(row for _, _, row in line.links)])
    ):
        line.notes.append("The old masses' and shafts' damping goes too, and the new have none.")
    if dampers := rows_at(
        document, "driveline.dampers"
    ):  # a ring that arrives as a mass counts once
        document = with_value(
            document, "driveline.dampers", [d for d in dampers if d.get("name") not in names]
        )
    document = _with_coupling_kept(document, line)
    if rows_at(document, "driveline.dampers") or rows_at(document, "driveline.excitations"):
        line.notes.append("The study's dampers and excitations are kept.")
    document = _with_cylinders_seated(document, line, told_seats, asks=not seating)
    # The load is at the far end of both lines, whatever each calls it.
    old_load = next(station.name for station in stations_of(before) if station.shaft is None)
    new_load = _far_end(line).name
    heirs = {} if throws_among([new_load]) else {old_load: new_load}
    heirs |= _namesakes(rows_at(before, "driveline.masses"), names)
    shafts = _namesakes(rows_at(before, "driveline.shafts"), [r["name"] for _, _, r in line.links])
    lost: dict[str, str] = {}
    # A limit that was dropped would leave the verdict greener than its author knows.
    for group, moves in (("masses", heirs), ("shafts", shafts)):
        for name, heir in moves.items():
            is_gone = group == "shafts" or name not in names
            if is_gone and (moved := with_metrics_moved(document, group, name, heir)) != document:
                document, lost[name] = moved, heir

    def kept(name: str) -> str:
        return name if name in names else lost.setdefault(name, heirs.get(name, FLYWHEEL))

    document = with_value(with_value(document, "driveline.shafts", None), "driveline.masses", None)
    document = with_references(document, "mass", kept)
    for heir in dict.fromkeys(lost.values()):
        gone = ", ".join(quoted(name) for name in sorted(lost) if lost[name] == heir)
        named = "the flywheel" if heir == FLYWHEEL else quoted(heir)
        line.notes.append(f"What named {gone} now names {named}.")
    document = _with_parts(document, line)
    if answers.pistons == "included":
        machine = machine_only(document)
        with suppress(StudyError):  # The settings are checked when they are applied.
            moved = document
            for path, text in seating:
                moved = with_text(moved, path, text)
            machine = machine_only(moved)
        _take_off_pistons(line, Excitation(machine).mean_inertias)
        document = _with_parts(document, line)
    machine_only(document)
    if line.with_excitations:
        document = line.with_excitations(document)
    asked, document = document, without_dangling(document)
    if changed := [key for key in QUESTIONS if document.get(key) != asked.get(key)]:
        line.notes.append(
            f"What named the old masses and shafts is removed from: {', '.join(changed)}."
        )
    return document


def _namesakes(old: list[Document], names: list[str]) -> dict[str, str]:
    """The new name of each old part that differs from one in its capitals alone."""
    folded = {name.casefold(): name for name in names}
    gone = (name for row in old if (name := str(row.get("name"))) not in names)
    return {name: folded[name.casefold()] for name in gone if name.casefold() in folded}


def _is_damped(row: Document) -> bool:
    return any(
        row.get(key)
        for key in ("damping", "loss_factor", "relative_damping", "damping_ratio", "magnifier")
    )


def _far_end(line: ImportedLine) -> Node:
    """The last mass of a chain. Branches are often listed after the load, which is heavier."""
    ends = [end for near, far, _ in line.links for end in (near, far)]
    leaves = [node for node in line.nodes[1:] if ends.count(node) == 1]
    if all(ends.count(node) < 3 for node in line.nodes) and ends.count(line.nodes[0]) < 2:
        return line.nodes[-1]
    return max(leaves, key=lambda node: node.inertia * node.ratio**2, default=line.nodes[-1])


def _node_named(line: ImportedLine, text: str, flag: str) -> Node:
    """By its name, or else by its place among the masses."""
    text = text.strip()
    numbers = {str(number): node for number, node in enumerate(line.nodes, 1)}
    known = numbers | {node.name.casefold(): node for node in line.nodes}
    if node := known.get(text.casefold()):
        return node
    nearest = suggestion(text, [node.name for node in line.nodes])
    raise StudyError(f"No mass is named {quoted(text)}. {nearest}", flag)


def _told_seats(line: ImportedLine, text: str | None) -> list[Node]:
    seats: list[Node] = []
    whole = any(node.name == text for node in line.nodes)
    for part in [] if not text else [text] if whole else text.split(",")[:300]:
        span = re.fullmatch(r"\s*(\d{1,3}) ?[-–] ?(\d{1,3})\s*", part)
        first, last = map(int, span.groups()) if span else (0, 0)
        step = 1 if last >= first else -1
        names = map(str, range(first, last + step, step)) if span else [part]
        seats += [_node_named(line, name, "--cylinders-on") for name in names]
    return seats


def _choose_flywheel(line: ImportedLine, told: str | None) -> None:
    for number, node in enumerate(line.nodes, 1):
        node.name = node.name or f"joint {number}"
    at_crank_speed = [node for node in line.nodes if node.ratio == 1]
    if not at_crank_speed:
        raise StudyError("No mass turns at the crank's speed, so none can be the flywheel.")
    named = [node for node in at_crank_speed if NAMED_FLYWHEEL.search(node.name)]
    wheel = max(named or at_crank_speed, key=lambda node: (node.name == FLYWHEEL, node.inertia))
    if told:
        wheel = _node_named(line, told, "--flywheel")
        if wheel.ratio != 1:
            raise StudyError(
                f"{quoted(wheel.name)} does not turn at the crank's speed.", "--flywheel"
            )
    elif not named:
        text = "the heaviest mass at the crank's speed, is taken as the flywheel."
        line.questions.append(Question(f"{quoted(wheel.name)}, {text}", "--flywheel"))
    for node in line.nodes:
        node.name = (
            FLYWHEEL
            if node is wheel
            else f"{node.name} ({2 if node.ratio == 1 else 'geared'})"
            if node.name == FLYWHEEL
            else node.name
        )


def _with_cylinders_seated(
    document: Document, line: ImportedLine, told: list[Node], asks: bool
) -> Document:
    count = len(rows_at(document, "machine.cylinders"))
    names = [node.name for node in line.nodes]
    listed = [node for number in sorted(line.seats) for node in line.seats[number]]
    if told or listed:
        given = [node.name for node in told or listed]
        throws = {f"throw {number}": name for number, name in enumerate(given, 1)}
        seats = [throws[throw] for throw in fitting_seats(document, list(throws))]
        seats = given * count if told and len(given) == 1 else seats
        if told and not seats:
            raise StudyError(
                f"Names {len(given)} mass(es), but the study has {count} cylinder(s).",
                "--cylinders-on",
            )
    else:
        seats = fitting_seats(document, names)
        if not seats and not throws_among(names):
            seats = [n for n in names if re.search(r"(?i)engine|crank|cylinders", n)][:1] * count
    if count and not seats and asks:
        text = (
            "Check which mass each cylinder sits on. The names do not say, so a cylinder whose "
            "mass is gone sits on the flywheel."
        )
        line.questions.append(Question(text, "--cylinders-on"))
    return with_seats(document, seats, line.notes)


def _coupling_of(line: ImportedLine) -> int | None:
    """The index of the softest shaft of a chain, if that leads from the flywheel to the load."""
    if not line.links or any("stiffness" not in row for _, _, row in line.links):
        return None
    stiffnesses = [parse_quantity(row["stiffness"], STIFFNESS) for _, _, row in line.links]
    index = stiffnesses.index(min(stiffnesses))
    near, far, _ = line.links[index]
    return index if near.name == FLYWHEEL and not throws_among([far.name]) else None


def _with_coupling_kept(document: Document, line: ImportedLine) -> Document:
    """A sweep of the old coupling goes to the new. Any other row's number loses its sense."""
    old = [row.get("name") for row in rows_at(document, "driveline.shafts")]
    new, moved = _coupling_of(line), {}
    if new is not None and _COUPLING in old:
        names, row = [row["name"] for _, _, row in line.links], line.links[new][2]
        if _COUPLING not in names and re.fullmatch(r"shaft \d+", row["name"]):
            row["name"] = _COUPLING
            line.notes.append("The shaft after the flywheel is taken as the coupling.")
        path = "driveline.shafts.{}.stiffness"
        moved = {path.format(old.index(_COUPLING)): path.format(new)}
    return with_references(
        document, "parameter", lambda path: moved.get(path, "" if _OLD_ROW.match(path) else path)
    )


def _with_parts(document: Document, line: ImportedLine) -> Document:
    rows = {node.name: _row(node) for node in line.nodes}
    wheel = {
        key: value
        for key, value in (value_at(document, "machine.flywheel") or {}).items()
        if key == "radius"
    }
    masses = [{"name": name} | row for name, row in rows.items() if name != FLYWHEEL]
    shafts = [
        {"name": row["name"], "from": near.name, "to": far.name} | row
        for near, far, row in line.links
    ]
    document = with_value(document, "machine.flywheel", rows[FLYWHEEL] | wheel)
    return with_value(with_value(document, "driveline.masses", masses), "driveline.shafts", shafts)


def _row(node: Node) -> Document:
    row: Document = {"inertia": f"{node.inertia:.12g} kg·m²"}
    row |= {"damping": f"{node.damping:.12g} N·m·s/rad"} if node.damping else {}
    return row | node.further | ({} if node.ratio == 1 else {"ratio": node.ratio})


def _take_off_pistons(line: ImportedLine, mean_inertias: Document) -> None:
    for node in line.nodes:
        own = float(mean_inertias.get(node.name, 0)) / node.ratio**2
        if own > node.inertia:
            raise StudyError(
                f"The pistons and rods on {quoted(node.name)} have more inertia than its row gives."
            )
        node.inertia -= own
    reduced = ", ".join(map(quoted, mean_inertias))
    line.notes.append(
        f"The pistons' and rods' mean inertia is taken off {reduced}, "
        "since the study adds it again."
    )
