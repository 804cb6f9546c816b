"""Stored run folders under a release with other suites, other commands and other reports."""
import hashlib
import json
import os
import random
import re
import shutil
import subprocess
from pathlib import Path

import folder_edits as edits
from lab_support import commands, ledger_of, state_of
from stored_support import (ARCHIVES, CHEAP, StoredTest, archive_named, is_cut_off, name_of,
                            results_of)
from support import HANG_SECONDS, PROGRAM, ROOT, TAKES_SAMPLES, case_of, having, verdicts

LATER = Path(PROGRAM).parent / "tests" / "later-release"  # see tests/later/later_release.c
SEED = int(os.environ.get("EDIT_SEED", "3105"))
SHORT = next(archive for archive in ARCHIVES if name_of(archive) == "short-passport")


class LaterTest(StoredTest):
    program = PROGRAM

    def setUp(self):
        super().setUp()
        self.environment = dict(os.environ)

    def call(self, *arguments, status=0):
        done = subprocess.run([self.program, *map(str, arguments)], cwd=self.scratch, text=True,
                              capture_output=True, timeout=HANG_SECONDS, env=self.environment)
        if status is not None:
            self.assertEqual(done.returncode, status, done.stdout[:1500] + done.stderr)
        return done

    def open_all(self, archives):
        """The audit of each archive by its name, once it has been resumed if need be."""
        audits = {}
        for archive in archives:
            with self.subTest(name_of(archive)):
                if is_cut_off(self.unpack(archive)):
                    self.assertEqual(set(verdicts(self.resume_stored()).values()) - {"not-run"}
                                     - {"not-applicable"}, {"pass"})
                audits[name_of(archive)] = self.verify(self.out)
        return audits


class OtherData(LaterTest):
    def change(self, name, old, new):
        path = self.data / "suites" / "eac1" / name
        self.assertIn(old, path.read_text())
        path.write_text(path.read_text().replace(old, new))

    def test_the_order_a_control_and_a_suite_are_changed(self):
        self.data = self.fresh("data")
        self.data.mkdir()
        self.copy_of(ROOT / "suites").rename(self.data / "suites")
        for name in ("ics", "certsets"):
            (self.data / name).symlink_to(ROOT / name)
        unit_h, unit_m = '<suite file="ISO7816_H.xml"/>', '<suite file="ISO7816_M.xml"/>'
        self.change("plan.xml", unit_h, "")
        self.change("plan.xml", unit_m, unit_h + unit_m)
        self.change("controls.xml", '<read-binary n="1"',
                    '<get-challenge n="1" expect="9000"/><read-binary n="1"')
        self.change("procedures.xml", '<set-dst n="1"',
                    '<get-challenge n="1" expect="9000"/><set-dst n="1"')
        self.change("ISO7816_L.xml", 'expect="checking-error"', 'expect="6982"')
        self.environment["EMRTD_DATA_DIR"] = str(self.data)
        results = self.results("--simulate", "--only", "ISO7816_[HL]_3", ics=self.quick_statement())
        self.assertEqual(having(results, "pass"), ["ISO7816_L_3", "ISO7816_H_3"])
        self.assertIn(("control: dg3-by-sfi, BAC", 1, "0084"),
                      [(event.get("pass"), event.get("step"), event.get("plain", "")[:4])
                       for event in commands(self.out)])
        self.verify(self.out)
        self.open_all(CHEAP)


class OtherEngine(LaterTest):
    program = LATER

    def test_every_folder_is_intact_and_the_corrected_case_is_named(self):
        self.environment["LATER_CASES"] = "LDS_G_1 ISO7816_[HL]_3 *_M_2 *_S_2 ACTIVE_*"
        self.environment["LATER_CHECK"] = "1"
        audits = self.open_all(CHEAP)
        correction = {"id": "LDS_F_1", "recorded": "pass", "now": "fail",
                      "why": "the rule was too lenient"}
        for name in ("fault", "lds", "cut-off"):
            self.assertIn(correction, audits[name]["corrections"])
        self.assertLessEqual({"checks", "ISO7816_M_2"},
                             set(audits["units-m-and-n"]["not_replayed"]))
        self.assertNotIn("ISO7816_M_3", audits["units-m-and-n"]["not_replayed"])
        self.assertEqual([name for name in audits["fault"]["not_replayed"] if "ISO7816" in name],
                         ["ISO7816_L_3"])
        self.assertIn("ACTIVE_AUTHENTICATION", audits["read"]["not_replayed"])
        self.assertTrue(next(self.scratch.glob("*-cut-off/run/files/DG3.bin")))
        self.assertRegex(self.call("audit", "verify", self.unpack(archive_named("lds"))).stdout,
                         "LDS_F_1 is recorded as pass, and is now judged fail.*\n"
                         "The record is intact")

    def test_a_folder_is_intact_even_if_nothing_can_be_played_back(self):
        self.environment["LATER_CASES"] = "*"
        for name in ("fault", "esign", "units-m-and-n", "read"):
            audit = self.verify(self.unpack(archive_named(name)))
            self.assertLessEqual(set(having(results_of(self.out), "pass")) & {
                event["case"] for event in commands(self.out)}, set(audit["not_replayed"]))

    def test_a_folder_of_this_release_is_intact_too(self):
        self.program = PROGRAM
        self.results("--simulate", "--only", "ISO7816_H_[38]", "--only", "LDS_E_*", "--fault",
                     "plain-errors", "--laboratory", "A & B", status=1, ics=self.quick_statement())
        self.program = LATER
        self.environment["LATER_CASES"] = "*_H_3"
        audit = self.verify(self.out)
        self.assertEqual(audit["not_replayed"], ["ISO7816_H_3"])
        self.assertIn("earlier layout", audit["held"][-1])

    def test_the_reset_of_a_card_is_intact_with_other_checks(self):
        self.program = PROGRAM
        ics = ROOT / "ics" / "esign.xml"
        self.call("esign", "reset", "--ics", ics, "--chip", self.chip(ics=ics), "--irreversible",
                  "--out", "reset")
        self.program = LATER
        self.environment["LATER_CASES"] = "checks"
        self.assertIn("checks", self.verify("reset")["not_replayed"])

    def test_a_difference_that_is_not_declared_is_a_problem(self):
        self.environment["LATER_UNDECLARED"] = "1"
        self.assertIn("gives LDS_F_1 the verdict pass, but its file leads to fail",
                      self.verify(self.unpack(archive_named("lds")), status=1)["problems"][0])
        self.program = PROGRAM
        self.results("--simulate", "--only", "ISO7816_H_8", ics=self.quick_statement())
        self.program = LATER
        self.verify(self.out)
        self.environment["LATER_CASES"] = "ISO7816_H_8"
        self.assertIn("(ISO7816_H_8", self.verify(self.out, status=1)["problems"][0])

    def test_a_begun_irreversible_case_that_cannot_be_played_back_is_not_sent_again(self):
        self.environment["LATER_CASES"] = "checks *_M_3"
        chip = self.unpack(archive_named("cut-off-in-unit-m")).parent / "chip"
        before, sent = state_of(chip), len(commands(self.out))
        results = self.resume_stored(status=3)
        self.assertIn("it is not sent again", case_of(results, "ISO7816_M_3")["reason"])
        self.assertEqual(having(results, "pass"), ["ISO7816_M_1", "ISO7816_M_2"])
        self.assertEqual({event["case"] for event in commands(self.out)[sent:]}, {"checks"})
        self.assertEqual(state_of(chip), before)
        self.assertIsNone(ledger_of(chip / "ledgers").get("pending"))
        self.verify(self.out)

    def test_another_chip_is_refused_even_if_the_checks_cannot_be_played_back(self):
        self.environment["LATER_CASES"] = "checks"
        chip = self.unpack(archive_named("cut-off-in-unit-m")).parent / "chip"
        shutil.rmtree(chip)
        self.chip(ics=self.quick_statement()).rename(chip)
        self.assertIn("not the chip that the run began with",
                      self.resume_stored(status=3)["stopped"])

    def test_a_folder_of_a_later_release_is_not_called_edited(self):
        self.results("--simulate", "--only", "*_H_8", ics=self.quick_statement())
        self.program = PROGRAM
        self.assertEqual(self.verify(self.out, status=3)["problems"], [])


class Edits(LaterTest):
    def cover_tracks(self, folder, writes_reports):
        for form, name in (("html", "report.html"), ("junit", "junit.xml")) * writes_reports:
            (folder / name).write_text(subprocess.check_output(
                [PROGRAM, "audit", "export", folder, "--format", form], text=True))
        (folder / "manifest.sha256").write_text("".join(
            f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.relative_to(folder)}\n"
            for path in sorted(folder.rglob("*"))
            if path.is_file() and path.name != "manifest.sha256"))

    def status_after(self, original, edit, choose, writes_reports):
        folder = shutil.copytree(original, self.fresh("edited"))
        edit(folder, choose)
        if writes_reports:
            edits.claim_other_tool(folder)
        self.cover_tracks(folder, writes_reports)
        done = self.call("audit", "verify", folder, "--json", status=None)
        shutil.rmtree(folder)
        return done.returncode, json.loads(done.stdout)

    def assert_each_is_caught(self, archive, *tables):
        original = self.unpack(archive)
        choose = random.Random(SEED).choice
        status, audit = self.status_after(original, lambda *_: None, choose, True)
        self.assertEqual(status, 0, audit)  # so it is the edits that are caught, not the forger
        for table in tables:
            for name in list(table)[::3 if TAKES_SAMPLES else 1]:
                with self.subTest(name):
                    status, audit = self.status_after(
                        original, table[name], choose,
                        table not in (edits.OF_THE_REPORTS, edits.MISSING_REPORTS))
                    self.assertIn(status, (1, 3) if name == "an expectation" else (1,), audit)

    def test_by_this_release(self):
        self.assert_each_is_caught(archive_named("fault"), edits.OF_THE_RECORD, edits.OF_THE_INPUTS,
                                   edits.OF_THE_SET, edits.OF_THE_WORDS, edits.MISSING_REPORTS)

    def test_by_a_release_that_plays_nothing_back(self):
        self.program = LATER
        self.environment["LATER_CASES"] = "*"
        self.assert_each_is_caught(SHORT, edits.OF_THE_RECORD, edits.OF_THE_REPORTS)

    def test_by_a_release_with_other_commands_in_one_case(self):
        self.program = LATER
        self.environment["LATER_CASES"] = "LDS_F_1"
        self.assert_each_is_caught(SHORT, edits.OF_THE_INPUTS)

    def test_an_earlier_revision_is_not_believed_of_a_new_folder(self):
        self.results("--simulate", "--only", "LDS_E_2", ics=self.quick_statement())
        trace = self.out / "trace.jsonl"
        trace.write_text(re.sub(r'"revision":\d+', '"revision":0', trace.read_text()))
        self.cover_tracks(self.out, True)
        self.assertIn("not those of the revision 0", self.verify(self.out, status=1)["problems"][0])

    def test_another_layout_hides_no_edit_of_a_report(self):
        original = self.unpack(archive_named("pki"))
        for self.program in (PROGRAM, LATER):
            for layout in (None, 0, 1, 2, 99, "1"):
                def edit(folder, choose):
                    edits.claim_layout(folder, layout)
                    self.cover_tracks(folder, True)
                    edits.OF_THE_REPORTS["a badge"](folder, choose)

                status, audit = self.status_after(original, edit, random.Random(SEED).choice, False)
                self.assertIn(status, (1, 3), audit)
