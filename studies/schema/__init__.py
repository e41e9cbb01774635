"""The study format: one module for each part of a study."""
