"""python -m tests.benchmark [PART ...] prints the tables of docs/performance.md."""

import os
import platform
import sys

from tests.benchmark import (
    classroom,
    core,
    dashboard,
    field,
    groups,
    individuals,
    limits,
    measurements,
    pairs,
    plan,
    questions,
    uploads,
)

PARTS = {
    "statistics": core.measure,
    "individuals": individuals.measure,
    "pairs": pairs.measure,
    "groups": groups.measure,
    "reading": core.measure_reading,
    "questions": questions.measure,
    "field": field.measure,
    "measurements": measurements.measure,
    "dashboard": dashboard.measure,
    "plan": plan.measure,
    "uploads": uploads.measure,
    "classroom": classroom.measure,
    "limits": limits.measure,
}

print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
print("\n| Work | Measured | Beside | Result | Target |\n|---|---|---|---|---|")
for name in sys.argv[1:] or PARTS:
    for row in PARTS[name]():
        print("| " + " | ".join(row) + " |", flush=True)
