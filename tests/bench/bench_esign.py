"""Holds the eSign unit on the simulated card against its target: bench_esign.py BUILD_DIR."""
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measuring import PROGRAM, SOURCE, floor_of, meter, report

RUN = ["run", "--ics", SOURCE / "ics" / "esign.xml", "--simulate", "--out"]
RUNS = 5
BUDGET_SECONDS = 1.0


def measure(out):
    start = time.perf_counter()
    subprocess.run([PROGRAM, *RUN, out], check=True, capture_output=True)
    return time.perf_counter() - start


def main():
    with tempfile.TemporaryDirectory() as name:
        seconds = statistics.median(measure(Path(name, str(i))) for i in range(RUNS))
        results = json.loads(Path(name, "0", "results.json").read_text())
        tally = meter(*RUN, Path(name, "metered"))
    passed = sum(case["verdict"] == "pass" for case in results["cases"])
    met = report(f"eSign unit, median of {RUNS}",
                 f"{seconds:.2f} s, {passed} cases passed, {results['apdus']} APDUs",
                 f"{BUDGET_SECONDS:.0f} s",
                 seconds <= BUDGET_SECONDS and passed == len(results["cases"]), floor_of(tally))
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
