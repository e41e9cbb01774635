"""A driveline from a file or from pasted cells, in either form that is read."""

from studies import limits
from studies.documents import Document, read_document
from studies.edits import rows_at
from studies.errors import StudyError
from studies.recordings.workbook import workbook_text
from studies.text import decode
from studies.torsion.fitting import with_line
from studies.torsion.mass_elastic import read_mass_elastic
from studies.torsion.tors_import import read_tors

_DRIVELINE_ALONE = {"format": 1, "machine": {"cylinders": []}}


def with_driveline_file(
    document: Document, content: bytes, includes_pistons: bool | None, field: str
) -> tuple[Document, list[str]]:
    """The changed study and the notes on it.

    `field` is where the user says what the inertias hold.
    """
    if len(content) > limits.STUDY_BYTES:
        raise StudyError(f"The driveline's file is larger than {limits.STUDY_BYTES / 1e6:g} MB.")
    notes: list[str] = []
    is_workbook = content.startswith(b"PK\x03\x04")
    text, guess = (workbook_text(content, None, notes), "") if is_workbook else decode(content)
    if guess:
        notes.append(f"The file is not UTF-8, and is read as {guess}. Check the names.")
    as_json = text.lstrip().startswith("{") or '"components":' in text
    line = (
        read_tors(read_document(content, "The TORS file")) if as_json else read_mass_elastic(text)
    )
    if includes_pistons is None and rows_at(document, "machine.cylinders"):
        message = (
            "Say whether its inertias already include the pistons and rods, "
            "as makers' tables often do."
        )
        raise StudyError(message, field)
    return with_line(document, line, bool(includes_pistons)), [*notes, *line.notes]


def study_of_tors(tors: Document) -> tuple[Document, list[str]]:
    line = read_tors(tors)
    return with_line(_DRIVELINE_ALONE, line), line.notes
