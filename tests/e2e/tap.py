"""Runs one module of unittest cases and prints a TAP line for each test."""
import sys
import unittest


def flatten(suite):
    for test in suite:
        yield from flatten(test) if isinstance(test, unittest.TestSuite) else [test]


def main():
    for test in flatten(unittest.defaultTestLoader.loadTestsFromName(sys.argv[1])):
        result = unittest.TestResult()
        test.run(result)
        if result.skipped:
            print(f"ok - {test.id()} # SKIP {result.skipped[0][1]}")
        else:
            print(f"{'ok' if result.wasSuccessful() else 'not ok'} - {test.id()}")
        for part, traceback in result.failures + result.errors:
            print("\n".join(f"# {line}" for line in [str(part), *traceback.splitlines()]))


if __name__ == "__main__":
    main()
