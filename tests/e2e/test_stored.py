"""What was stored in an earlier format still opens. The files in stored/ are never regenerated."""
import hashlib
import json
import re
import subprocess

from lab_support import commands
from stored_support import (ARCHIVES, CHEAP, STORED, StoredTest, archive_named, for_each,
                            is_cut_off, name_of, results_of)
from support import (DEMO, EXAMPLES, PROGRAM, ROOT, SETS, TAKES_SAMPLES, ProgramTest, having,
                     verdicts)


class Format1(ProgramTest):
    def test_a_statement_and_its_chip_folder_still_run(self):
        chip = self.copy_of(STORED / "1" / "chip")
        results = self.results("--chip", chip, "--certs", SETS / "ecdsa", "--irreversible",
                               ics=STORED / "1" / "ics.xml")
        self.assertLessEqual({"LDS_G_11", "ISO7816_K_19", "ISO7816_N_1"},
                             set(having(results, "pass")))

    def test_a_ledger_still_gives_the_next_set(self):
        ledger = self.copy_of(STORED / "ledger-1")
        shown = self.call("certs", "renew", "--ics", DEMO, "--ledger", ledger, "--out", "next")
        self.assertIn("under DETESTCADE011 (2029-05-31 to 2029-08-31), ECDSA", shown.stdout)

    def test_a_signature_card_and_its_ledger_still_go_on(self):
        """It was left after S_4, with a PIN and a key."""
        stored = self.copy_of(STORED / "esign-1")
        on_card = ("--chip", stored / "card", "--certs", SETS / "esign", "--irreversible")
        ics = stored / "ics.xml"
        self.assertIn("by its ledger the card has an eSign-PIN and a key",
                      self.results(*on_card, ics=ics, status=3)["stopped"])
        self.call("esign", "reset", "--ics", ics, *on_card)
        results = self.results(*on_card, "--only", "*_S_4", ics=ics)
        self.assertEqual(len(having(results, "pass")), 3)


class RunFolders(ProgramTest):
    def test_this_revision_and_layout_have_stored_runs(self):
        """They show a later change that lacks its row in changes.c, or its number in layout.c."""
        results = self.results("--simulate", "--only", "LDS_E_1")
        name = f"revision-{results['revision']}-layout-{results['report']['layout']}"
        self.assertTrue((STORED / name).exists(), "run: tests/e2e/stored/store build/emrtdtest")

    def test_the_digest_of_each_shipped_suite_is_kept_for_later_releases(self):
        listed = (ROOT / "suites" / "released.sha256").read_text().splitlines()
        for plan in (ROOT / "suites").glob("*/plan.xml"):
            for path in plan.parent.glob("*.xml"):
                name = path.relative_to(ROOT)
                digest = hashlib.sha256(path.read_bytes()).hexdigest()
                self.assertTrue(f"{digest}  {name}" in listed,
                                f"run: sha256sum {name} >>suites/released.sha256")

    def test_no_run_of_any_version_looks_edited(self):
        for folder in sorted(STORED.glob("run-*")):
            with self.subTest(folder.name):
                done = subprocess.run([PROGRAM, "audit", "verify", folder, "--json"],
                                      capture_output=True)
                self.assertEqual(json.loads(done.stdout)["problems"], [])
                self.assertIn("command", self.call("audit", "export", folder, "--format",
                                                   "csv").stdout)


@for_each(CHEAP if TAKES_SAMPLES else ARCHIVES)
class Archives(StoredTest):
    def assert_exports_and_compares(self, folder):
        first = results_of(folder)["cases"][0]["id"]
        for name in ("text", "csv", "html", "junit"):
            self.assertIn(first, self.call("audit", "export", folder, "--format", name).stdout)
        self.call("audit", "diff", folder, folder)

    def check_opens(self, archive):
        folder = self.unpack(archive)
        self.assert_exports_and_compares(folder)
        if is_cut_off(folder):
            self.assertEqual(self.verify(folder, status=3)["problems"], [])
            results = self.resume_stored()
            self.assertTrue(results["complete"] and having(results, "pass"))
        audit = self.verify(folder)
        self.assertEqual(audit["replayed"], (folder / "trace.jsonl").exists())


class AcrossArchives(StoredTest):
    def test_a_fault_shows_in_the_comparison(self):
        sound, faulty = (self.unpack(archive_named(name)) for name in ("demo", "fault"))
        diff = json.loads(self.call("audit", "diff", sound, faulty, "--json", status=1).stdout)
        self.assertEqual([case["id"] for case in diff["cases"] if case["after"] == "fail"],
                         having(results_of(faulty), "fail"))

    def test_the_ledger_after_units_m_and_n_gives_the_next_set(self):
        chip = self.unpack(archive_named("units-m-and-n")).parent / "chip"
        self.call("certs", "renew", "--ics", DEMO, "--ledger", chip / "ledgers", "--out", "next")
        results = self.results("--chip", chip, "--only", "ISO7816_K_1a",
                               ics=self.scratch / "next" / "ics.xml")
        self.assertEqual(having(results, "pass"), ["ISO7816_K_1a"])


def key_order(folder):
    """The ids of the keys on 256-bit curves. DER sorts them by their points, which are random."""
    return [re.findall(rb"(?s)\x03\x42\x00\x04.{64}\x02\x01(.)", path.read_bytes())
            for path in folder.glob("files/DG14.bin")]


def headers(folder):
    """Of the commands in each case's own passes, but for those that read a precondition's file."""
    by_case = {}
    for event in commands(folder):
        header = event.get("plain", event["wire"])[:8]
        is_own = not event.get("pass", "control").startswith("control")
        if is_own and event["case"] != "checks" and ("step" in event or header[:4] != "00B0"):
            by_case.setdefault(event["case"], []).append((event["pass"], event.get("step"), header))
    return by_case


@for_each([archive_named(ics.stem) for ics in EXAMPLES if archive_named(ics.stem).exists()])
class Examples(StoredTest):
    """Where this release is meant to differ from 0.2.0, say so here.

    The cases of unit J that can move the date come after unit L. There are more checks before the
    run and more controls, and the harness looks for glitches of the link. The simulated chip's
    document signer has a longer certificate.
    """

    def check_runs_as_stored(self, archive):
        stored = self.unpack(archive)
        for _ in range(30):
            results = self.results("--simulate", ics=ROOT / "ics" / f"{name_of(archive)}.xml")
            if key_order(self.out) == key_order(stored):
                break
        released = verdicts(results_of(stored))
        self.assertEqual(verdicts(results), released)
        self.assertEqual(headers(self.out), headers(stored))
        if name_of(archive) != "rsa":  # so short a run that one more control is 1.3%
            self.assertLessEqual(results["apdus"], results_of(stored)["apdus"] * 1.02)
