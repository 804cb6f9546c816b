"""Holds the demo against its targets for time and memory: bench_chips.py BUILD_DIR."""
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from exchanges import exchanges_of, print_exchanges
from measuring import PROGRAM, SOURCE, ecdh_seconds, floor_of, measure, meter, report
import private_pcscd

DEMO = SOURCE / "ics" / "demo.xml"
RUNS = 5
ECDH_BUDGET = 10_000
MEMORY_BUDGET_MIB = 32


def through_pcscd(folder):
    folder.mkdir()
    subprocess.run([PROGRAM, "chip", "create", folder / "chip", "--ics", DEMO], check=True,
                   capture_output=True)
    daemon = private_pcscd.start(folder / "readers")
    server = subprocess.Popen([PROGRAM, "chip", "serve", folder / "chip"],
                              stdout=subprocess.DEVNULL)
    try:
        private_pcscd.wait_for_card(PROGRAM)
        return measure([PROGRAM, "run", "--ics", DEMO, "--reader", "0", "--irreversible"],
                       folder / "run")
    finally:
        private_pcscd.stop(server)
        private_pcscd.stop(daemon)


def report_run(name, samples, budget, floor):
    seconds = statistics.median(sample[0] for sample in samples)
    operations = seconds / ecdh_seconds()
    memory = max(sample[1] for sample in samples)
    return report(name, f"{seconds:.2f} s = {operations:,.0f} ECDH operations, {memory:.1f} MiB",
                  f"{budget:,} and {MEMORY_BUDGET_MIB} MiB",
                  operations <= budget and memory <= MEMORY_BUDGET_MIB, floor)


def print_share(tallies):
    shares = [tally["seconds"] / tally["cpu"] for tally in tallies]
    print(f"the protocols' public-key arithmetic: {statistics.median(shares):.0%} of the demo's "
          f"CPU time ({min(shares):.0%} to {max(shares):.0%})")


def main():
    private_pcscd.restart_in_namespace()
    if not private_pcscd.is_available():
        sys.exit("the benchmark needs vpcd and user namespaces for its private pcscd")
    print(f"one brainpoolP256r1 ECDH operation: {ecdh_seconds() * 1000:.3f} ms; "
          f"medians of {RUNS} runs")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        in_process = [measure([PROGRAM, "demo"], scratch / f"demo{i}") for i in range(RUNS)]
        on_reader = [through_pcscd(scratch / f"pcscd{i}") for i in range(RUNS)]
        tallies = [meter("demo", "--out", scratch / f"metered{i}") for i in range(RUNS)]
        print_exchanges(exchanges_of(scratch / "demo0"))
    floor = floor_of(tallies[0])
    met = [report_run("demo", in_process, ECDH_BUDGET, floor),
           report_run("through pcscd", on_reader, 2 * ECDH_BUDGET, floor)]
    print_share(tallies)
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
