"""The Balance page: what a heavier piston costs."""

from components.pages.balance import forces, frame, locomotive, rod
from components.pages.page import with_views

PAGE = with_views(
    "balance",
    "Balance",
    "What does it do to the pins and the frame?",
    {"forces": forces.VIEW, "frame": frame.VIEW, "rod": rod.VIEW, "locomotive": locomotive.VIEW},
    first=lambda view: "forces" if view.study.has_machine else "locomotive",
)
