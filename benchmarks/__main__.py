"""Print every ratio, or those of the benchmarks that are named. Exits with 1 if one is missed."""

import sys

from benchmarks import drivelines, maps, reading, searching

BENCHMARKS = (
    maps.rigid_map,
    maps.elastic_map,
    maps.memory,
    reading.large_file,
    searching.crank_angles,
    drivelines.many_masses,
)

missed = False
print("| what | measured | target |\n|---|---|---|")
for benchmark in BENCHMARKS:
    if benchmark.__name__ in sys.argv[1:] or not sys.argv[1:]:
        for ratio in benchmark():
            missed |= not ratio.met
            verdict = "" if ratio.met else ", missed"
            print(f"| {ratio.what} | {ratio.value:.3g} | {ratio.target}{verdict} |", flush=True)
sys.exit(missed)
