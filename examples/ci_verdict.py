"""A design's verdict in a CI job: python ci_verdict.py design.json

It exits with 0 only if every check was computed and holds, so a study without checks fails too.
A study that cannot be read gives 2.
"""

import sys

import crankwise

# On Windows, a pipe's own code page has no δ, − or ⁻⁵.
sys.stdout.reconfigure(encoding="utf-8")
sys.stderr.reconfigure(encoding="utf-8")
(study,) = sys.argv[1:]
try:
    results = crankwise.run(study)
except crankwise.StudyError as error:
    print(error, file=sys.stderr)
    sys.exit(2)
print(f"Verdict: {results['verdict'] or 'nothing to check'}")
if results["verdict"]:
    print(crankwise.table(study, "checks").drop(columns="result").to_string(index=False))
for warning in results["warnings"]:
    print(f"Note: {warning}")
print(f"Open it: {crankwise.link(study)}")
sys.exit(results["verdict"] != "passed")
