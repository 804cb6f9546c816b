"""What the benches share: the floors from `openssl speed`, and one way to state a figure."""
import functools
import json
import os
import subprocess
import sys
import time
from pathlib import Path

BUILD = Path(sys.argv[1]).resolve()
PROGRAM = BUILD / "emrtdtest"
SOURCE = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(SOURCE / "tests" / "e2e"))
os.environ.update(EMRTDTEST=str(PROGRAM), EMRTD_DATA_DIR=str(SOURCE))


def speed_once(arguments):
    text = subprocess.run(["openssl", "speed", "-mr", "-seconds", "1", *arguments], check=True,
                          capture_output=True, text=True).stdout
    line = next(line for line in text.splitlines() if line.startswith("+F"))
    return [float(field) for field in line.split(":")[3:]]


@functools.cache
def speed(*arguments):
    """One algorithm's counts in a second. The best of three: a slow moment would ease a target."""
    return [max(rates) for rates in zip(*(speed_once(arguments) for _ in range(3)))]


def ecdh_seconds():
    return 1 / speed("ecdhbrp256r1")[0]


def signing_seconds():
    return 1 / speed("ecdsabrp256r1")[0]


def verifying_seconds(algorithm="ecdsabrp256r1"):
    return 1 / speed(algorithm)[1]


def hashing_seconds(size):
    return size / speed("-bytes", "16384", "sha256")[0]


def measure(command, out):
    """Wall time and peak memory in MiB of a run that must pass."""
    start = time.perf_counter()
    # GNU time, since a child of this process would count Python's memory as its own.
    done = subprocess.run(["time", "--format=%M", *command, "--out", out], check=True, text=True,
                          capture_output=True)
    return time.perf_counter() - start, int(done.stderr) / 1024


def meter(*arguments):
    """Runs the copy of the program with meter.c. Gives its tally, and "cpu" for the whole."""
    with subprocess.Popen([BUILD / "tests" / "metered", *arguments], stdout=subprocess.DEVNULL,
                          stderr=subprocess.PIPE) as child:
        tally = json.load(child.stderr)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode != 0:
        sys.exit(f"the metered run ended with {child.returncode}")
    return dict(tally, cpu=usage.ru_utime + usage.ru_stime)


def floor_of(tally):
    """For a run on brainpoolP256r1, terminal and chip together."""
    return (tally["multiplications"] * ecdh_seconds() + tally["signatures"] * signing_seconds()
            + tally["verifications"] * verifying_seconds(),
            "{multiplications:,} multiplications, {signatures} signatures and {verifications} "
            "verifications".format(**tally))


def report(what, figure, target, met, floor=None):
    """`floor` is the seconds that OpenSSL alone would need, and for what."""
    beside = f"; floor {floor[0]:.2g} s for {floor[1]}" if floor else ""
    print(f"{what}: {figure} (target {target}{beside}): {'met' if met else 'MISSED'}", flush=True)
    return met
