"""What the end-to-end tests share. They use the program as a lab would."""
import fnmatch
import functools
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

# Not even a test that is started by hand may find a real reader.
if "EMRTD_IN_PRIVATE_NAMESPACE" not in os.environ:
    os.environ["PCSCLITE_CSOCK_NAME"] = os.devnull + "/no-pcscd"

ROOT = Path(__file__).resolve().parents[2]
DEMO = ROOT / "ics" / "demo.xml"
# Under the sanitizers, the tests that go through a long list take a sample of it.
TAKES_SAMPLES = bool(os.environ.get("EMRTD_TEST_SAMPLE"))
EXAMPLES = sorted((ROOT / "ics").glob("*.xml"))
SETS = ROOT / "certsets"
PROGRAM = os.environ.get("EMRTDTEST", str(ROOT / "build" / "emrtdtest"))
# The demo on secp256r1, where a run takes a fifth of the time. tests/sources.mk makes it.
QUICK = Path(PROGRAM).parent / "tests" / "quick" / "ics.xml"
# The full passport under both plans, with the same set.
QUICK_PASSPORT = QUICK.with_name("passport.xml")
# The changes that give the demo fast sessions, for a test that needs its certificates.
QUICK_SESSIONS = [('parameters="brainpoolP256r1"', 'parameters="secp256r1"')] * 2
DATA = Path(os.environ.get("EMRTD_TEST_DATA", ""))
HANG_SECONDS = 300

needs_data = unittest.skipUnless(os.environ.get("EMRTD_TEST_DATA"), "EMRTD_TEST_DATA is not set")


@functools.cache
def catalogue(ics=None):
    """Every case, or those of a statement's plans. Tests take ids and counts from here."""
    options = ["--ics", ics] if ics else []
    return json.loads(subprocess.check_output([PROGRAM, "list", "--json", *options]))


def ids_matching(*globs, ics=None):
    """In the catalogue's order. With a statement, only the cases that apply to it."""
    return [case["id"] for case in catalogue(ics) if case.get("selected", True)
            and any(fnmatch.fnmatchcase(case["id"], glob) for glob in globs)]


def verdicts(results):
    return {case["id"]: case["verdict"] for case in results["cases"]}


def having(results, verdict):
    return [case["id"] for case in results["cases"] if case["verdict"] == verdict]


def case_of(results, case_id):
    return next(case for case in results["cases"] if case["id"] == case_id)


def read_trace(folder):
    return [json.loads(line) for line in (folder / "trace.jsonl").read_text().splitlines()]


class ProgramTest(unittest.TestCase):
    maxDiff = None
    default_ics = DEMO  # the statement that is used unless a test names another

    def setUp(self):
        self.scratch = Path(tempfile.mkdtemp(prefix="emrtdtest-"))
        self.addCleanup(shutil.rmtree, self.scratch)
        self.paths_given = 0

    def fresh(self, name="folder"):
        self.paths_given += 1
        return self.scratch / f"{self.paths_given}-{name}"

    def call(self, *arguments, status=0, **options):
        done = subprocess.run([PROGRAM, *map(str, arguments)], cwd=self.scratch, text=True,
                              capture_output=True, timeout=HANG_SECONDS, **options)
        self.assertEqual(done.returncode, status, done.stdout[:600] + done.stderr)
        return done

    def refused(self, *arguments, status=2):
        """The message of a call that must not get anywhere."""
        return self.call(*arguments, status=status).stderr

    def results(self, *arguments, status=0, ics=None):
        """The results of a run, whose folder is left in self.out."""
        self.out = self.fresh("run")
        done = self.call("run", "--ics", ics or self.default_ics, "--json", "--out", self.out,
                         *arguments, status=status)
        return json.loads(done.stdout)

    def statement(self, *changes, source=None):
        """A copy of an example statement, with pairs of old and new text."""
        source = source or self.default_ics
        text = source.read_text().replace("../certsets", str(SETS))
        text = text.replace('certificates="set"', f'certificates="{source.parent}/set"')
        for old, new in changes:
            self.assertIn(old, text)
            text = text.replace(old, new, 1)
        path = self.fresh("ics.xml")
        path.write_text(text)
        return path

    def chip(self, *arguments, ics=None):
        folder = self.fresh("chip")
        self.call("chip", "create", folder, "--ics", ics or self.default_ics, *arguments)
        return folder

    def copy_of(self, folder):
        """A writable one, also where the source is read-only, as in "make distcheck"."""
        copy = shutil.copytree(folder, self.fresh(folder.name))
        for path in (copy, *copy.rglob("*")):
            path.chmod(path.stat().st_mode | 0o200)
        return copy

    def copy_of_set(self, name=None):
        """Of a shipped set, or else of the example's."""
        is_quick = not name and self.default_ics == QUICK
        return self.copy_of(QUICK.parent / "set" if is_quick else SETS / (name or "ecdsa"))
