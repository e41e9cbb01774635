"""The Flywheel page: from an inertia to a wheel, and the wheels that beat a plain one."""

from components.pages.flywheel import compare, device, wheel
from components.pages.page import with_views

PAGE = with_views(
    "flywheel",
    "Flywheel",
    "What wheel gives that inertia, and can less do?",
    {"wheel": wheel.VIEW, "device": device.VIEW, "compare": compare.VIEW},
)
