"""Runs one file of unittest cases and prints TAP: tap.py FILE [CLASS.TEST]..."""
import os
import sys
import unittest
from pathlib import Path

import private_pcscd

NEED_A_NAMESPACE = ("test_pcsc", "test_examples")


def flatten(suite):
    for test in suite:
        yield from flatten(test) if isinstance(test, unittest.TestSuite) else [test]


def cpu_seconds():
    return sum(os.times()[:4])


def run(number, test):
    result, start = unittest.TestResult(), cpu_seconds()
    test.run(result)
    line = f"ok {number} - {test.id()} ({cpu_seconds() - start:.1f} s)"
    if not result.wasSuccessful():
        print(f"not {line}")
    elif result.skipped:
        print(f"{line} # SKIP {result.skipped[0][1]}")
    else:
        print(line)
    for part, traceback in result.failures + result.errors:
        print("\n".join(f"#   {line}" for line in [str(part), *traceback.splitlines()]))
    sys.stdout.flush()


def main():
    module = Path(sys.argv[1]).stem
    if module.startswith(NEED_A_NAMESPACE):
        private_pcscd.restart_in_namespace()
    names = [f"{module}.{name}" for name in sys.argv[2:]] or [module]
    tests = list(flatten(unittest.defaultTestLoader.loadTestsFromNames(names)))
    print(f"1..{len(tests)}" if tests else "Bail out! The file has no test.", flush=True)
    for number, test in enumerate(tests, 1):
        run(number, test)
    print(f"Done: {len(tests)} tests, {cpu_seconds():.1f} s of CPU")


if __name__ == "__main__":
    main()
