"""The Methods page: the handbook's answers, and the built machine's."""

from components.pages.methods import compare, diagrams, record, rotor, ugarov
from components.pages.page import with_views

PAGE = with_views(
    "methods",
    "Methods",
    "Why can the number be trusted?",
    {
        "compare": compare.VIEW,
        "diagrams": diagrams.VIEW,
        "tangential": ugarov.VIEW,
        "record": record.VIEW,
        "rotor": rotor.VIEW,
    },
)
