"""A batch of machines from a spreadsheet: python batch.py machines.csv results.csv

Each row changes one study. Each heading after the name is a field's path, as in docs/fields.md.
"""

import sys
from functools import partial

import pandas as pd

import crankwise

BASE = "industrial-four"

sys.stderr.reconfigure(encoding="utf-8")  # On Windows, a pipe's own code page has no − or ⁻⁵.
source, target = sys.argv[1:]
read_csv = partial(pd.read_csv, sep=None, engine="python", encoding="utf-8-sig")
read = pd.read_excel if source.endswith(".xlsx") else read_csv
rows = []
for name, changes in read(source, index_col="name", dtype=str).iterrows():
    try:
        study = crankwise.load(BASE, changes.dropna().to_dict())
    except crankwise.StudyError as error:
        sys.exit(f"{name}: {error}")
    results = crankwise.run(study)
    cycle = crankwise.table(study, "cycle")
    rows.append(
        {
            # A spreadsheet would take such a name for a formula.
            "name": f"'{name}" if str(name).startswith(("=", "+", "-", "@")) else name,
            "verdict": results["verdict"],
            "speed_fluctuation": results["metrics"]["speed_fluctuation"],
            "peak_torque": (cycle["gas_torque"] + cycle["inertia_torque"]).max(),
            "warnings": " ".join(results["warnings"]),
            "link": crankwise.link(study),
        }
    )
# Without the byte-order mark, Excel garbles the δ, − and ⁻⁵ of the warnings.
pd.DataFrame(rows).to_csv(target, index=False, encoding="utf-8-sig")
