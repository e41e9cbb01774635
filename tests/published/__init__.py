"""Published figures beside the product's own. Each topic is a module with a TITLE and its ROWS."""

from tests.published import balance, devices, driveline, locomotive, mechanism, optima, rotation

TOPICS = [mechanism, rotation, optima, devices, driveline, balance, locomotive]
