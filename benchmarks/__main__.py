"""Print every ratio, or those of the benchmarks that are named. Exits with 1 if one is missed."""

import os
import sys

# As the command line has it. BLAS's idle threads would spin, and slow whatever is timed next.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from benchmarks import commands, dashboard, growth, maps, searching, views

BENCHMARKS = (
    maps.rigid_map,
    maps.elastic_map,
    searching.crank_angles,
    views.presets,
    dashboard.redraw,
    dashboard.sliders,
    dashboard.neighbours,
    commands.start_up,
    commands.reports,
    commands.memory,
    growth.tenfold,
)

missed = False
print("| what | measured | target | seconds |\n|---|---|---|---|")
for benchmark in BENCHMARKS:
    if benchmark.__name__ in sys.argv[1:] or not sys.argv[1:]:
        for ratio in benchmark():
            missed |= not ratio.met
            verdict = "" if ratio.met else ", missed"
            seconds = f"{ratio.seconds:.2g}" if ratio.seconds else ""
            cells = ratio.what, f"{ratio.value:.3g}", ratio.target + verdict, seconds
            print("|", " | ".join(cells), "|", flush=True)
sys.exit(missed)
