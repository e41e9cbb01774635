"""The sizes past which input is refused before any work. docs/format.md lists them."""

CYLINDERS = 128
MASSES = 300
DAMPERS = 20
ORDER = 200
TRACES = 64
PEAK_PRESSURES = 200
TRACE_SAMPLES = 20_000
STUDY_SAMPLES = 100_000
AXIS_POINTS = 100_000
SWEEP_POINTS = 1_000_000
SWEEP_WORK = 5e9
"""Points × the numbers that the solvers handle for one point."""
SWEEP_VALUES = 10_000_000
"""Points × metrics."""
NAME_LENGTH = 200
NOTES_LENGTH = 20_000
MAGNITUDE = 1e15
"""Of any number in SI; its inverse bounds a number that must be above zero."""
STUDY_BYTES = 8_000_000
LINK_LENGTH = 2_000_000
LINKS_IN_TEXT = 50
"""Unlike ones, in a mail that is opened for its study. Each may inflate to a whole study."""
REPORT_BYTES = 64_000_000
"""Of a report that is opened for its study."""
RECORDING_BYTES = 64_000_000
RECORDING_COLUMNS = 1000
RECORDING_LINES = 10_000_000
RECORDING_CELLS = 40_000_000
RECORD_CYCLES = 1000
"""Of a speed record, that are averaged."""
RECORD_WORK = 2e9
"""Its samples × the square of the harmonics that are fitted to them."""
CYCLE_SAMPLES = 100_000
WORKBOOK_BYTES = 100_000_000
"""Unpacked."""
WORKBOOK_CELLS = 1_000_000
SOLUTION_NUMBERS = 10_000_000
"""Held at once for one point."""
SOLUTION_WORK = 200_000_000
"""The same × the loads and speeds that it is solved at."""
DUTY_WORK = 200_000_000
"""The numbers of all the cases in which one design's worst is sought. Past it, the verdict is
incomplete; nothing is refused."""
SERIES_TERMS = 8000
"""Over all cylinders."""
EXPORT_CELLS = {"csv": 4_000_000, "xlsx": 500_000}
"""Of a plot's data, from the dashboard."""
REQUEST_BYTES = RECORDING_BYTES * 4 // 3 + 3 * STUDY_BYTES
"""An upload travels as base64, beside the study."""
REQUEST_VALUES = 4_000_000
REQUEST_SECONDS = 20
