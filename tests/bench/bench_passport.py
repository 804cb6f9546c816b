"""Holds the cost of a full passport against its targets: bench_passport.py BUILD_DIR."""
import statistics
import sys
import tempfile
from collections import Counter
from pathlib import Path

from exchanges import exchanges_of, files_read_twice, print_exchanges, share_beyond_cases
from measuring import PROGRAM, SOURCE, ecdh_seconds, measure, report

RUN = [PROGRAM, "run", "--ics", SOURCE / "ics" / "passport.xml", "--simulate", "--irreversible"]
RUNS = 3
SHARE_BUDGET = 0.15
ECDH_BUDGET = 10_000
MEMORY_BUDGET_MIB = 64


def print_controls(exchanges):
    costs = Counter(event["pass"] for event in exchanges
                    if event["event"] == "command" and event["purpose"] == "controls")
    for name, apdus in costs.most_common(5):
        print(f"  {name}: {apdus:,} APDUs")


def main():
    with tempfile.TemporaryDirectory() as name:
        samples = [measure(RUN, Path(name) / str(number)) for number in range(RUNS)]
        exchanges = exchanges_of(Path(name) / "0")
    print_exchanges(exchanges)
    print_controls(exchanges)
    share, twice = share_beyond_cases(exchanges), files_read_twice(exchanges)
    seconds = statistics.median(sample[0] for sample in samples)
    operations, memory = seconds / ecdh_seconds(), max(sample[1] for sample in samples)
    met = [report("APDUs beyond the cases' preconditions and steps", f"{share:.1%}",
                  f"{SHARE_BUDGET:.0%}", share <= SHARE_BUDGET),
           report("reads that repeat an earlier one",
                  ", ".join(f"{number} of {file}" for file, number in twice.items()) or "none",
                  "none", not twice),
           report("full passport", f"{seconds:.2f} s = {operations:,.0f} ECDH operations, "
                  f"{memory:.1f} MiB", f"{ECDH_BUDGET:,} and {MEMORY_BUDGET_MIB} MiB",
                  operations <= ECDH_BUDGET and memory <= MEMORY_BUDGET_MIB)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
