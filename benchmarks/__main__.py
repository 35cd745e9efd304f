"""`python -m benchmarks [NAME ...]`: each benchmark in a process of its own."""

import subprocess
import sys

NAMES = ["calculate", "screening", "pages", "report", "workers", "crowd"]

statuses = []
for name in sys.argv[1:] or NAMES:
    print(f"\n== {name}", flush=True)
    statuses.append(subprocess.run([sys.executable, "-c", f"from benchmarks.{name} import main; main()"]).returncode)
sys.exit(any(statuses))
