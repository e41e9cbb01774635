"""The Optimise page: from a sweep's two parameters to a decision."""

from components.pages.optimise import checks, compare, firing, reasons, search, sensitivity
from components.pages.page import with_views

PAGE = with_views(
    "optimise",
    "Optimise",
    "Which design is best, and how sure is that?",
    {
        "search": search.VIEW,
        "phases": search.PHASES_VIEW,
        "firing": firing.VIEW,
        "reasons": reasons.VIEW,
        "sensitivity": sensitivity.VIEW,
        "compare": compare.VIEW,
        "checks": checks.VIEW,
    },
)
