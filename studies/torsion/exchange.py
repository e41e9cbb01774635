"""A driveline from a file or from pasted cells, in either form that is read."""

from studies import limits
from studies.documents import Document, read_document
from studies.edits import rows_at
from studies.errors import StudyError
from studies.recordings.table_text import table_text
from studies.torsion.imported_line import with_line
from studies.torsion.mass_elastic import read_mass_elastic
from studies.torsion.tors_import import read_tors

_DRIVELINE_ALONE = {"format": 1, "machine": {"cylinders": []}}


def with_driveline_file(
    document: Document, content: bytes, includes_pistons: bool | None, field: str
) -> tuple[Document, list[str]]:
    """The changed study and the notes on it.

    `field` is where the user says what the inertias hold.
    """
    notes: list[str] = []
    text = table_text(content, limits.STUDY_BYTES, None, notes)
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
