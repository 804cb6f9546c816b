"""One glitch at any APDU changes nothing that read or probe says. The kinds take turns."""
import itertools
import json
import re

from lab_support import MRZ, LabTest
from support import QUICK, read_trace


class Glitches(LabTest):
    default_ics = QUICK

    def setUp(self):
        super().setUp()
        chip = self.chip(ics=self.statement(('dg4="yes"', 'dg4="no"')))
        self.subject = ("--mrz", MRZ, "--chip", chip)
        message = self.refused("probe", *self.subject, "--glitch", "none")
        self.kinds = re.search("kinds: (.*)", message).group(1).split(", ")

    def read(self, *arguments):
        self.out = self.fresh()
        results = json.loads(self.call("read", *self.subject, "--json", "--out", self.out,
                                       *arguments).stdout)
        cases = [(case["id"], case["verdict"], case["reason"], case.get("controls"))
                 for case in results["cases"]]
        files = {path.name: path.read_bytes() for path in (self.out / "files").iterdir()}
        return results, (cases, files)

    def test_read_gives_the_same_verdicts_and_files_and_records_its_repeats(self):
        clean, outcome = self.read()
        self.assertEqual(clean["repeats"], [])
        for apdu, kind in zip(range(1, clean["apdus"] + 1), itertools.cycle(self.kinds)):
            with self.subTest(kind=kind, apdu=apdu):
                results, found = self.read("--glitch", f"{kind}@{apdu}")
                self.assertEqual(found, outcome)
                traced = [event for event in read_trace(self.out) if event["event"] == "repeat"]
                self.assertEqual(len(results["repeats"]), len(traced))
                self.assertEqual(bool(traced), results["power_cycles"] > clean["power_cycles"])
        self.read("--glitch-rate", "30")
        self.assertTrue(self.verify(self.out)["verified"])

    def test_a_long_file_outlasts_more_glitches_than_one_case_may_have(self):
        chip = self.subject[-1]
        (chip / "DG2.bin").write_bytes(b"\x75\x82\x90\x00" + bytes(range(256)) * 0x90)
        glitches = [f"--glitch=lost-answer@{apdu}" for apdu in range(90, 300, 15)]
        results = json.loads(self.call("read", *self.subject, "--json", "--out", "long", *glitches,
                                       status=1).stdout)
        self.assertEqual([repeat["confirmed"] for repeat in results["repeats"]],
                         [False] * len(glitches))
        self.assertEqual((self.scratch / "long" / "files" / "DG2.bin").read_bytes(),
                         (chip / "DG2.bin").read_bytes())

    def test_probe_gives_the_same_draft_and_prints_its_repeats(self):
        draft = self.call("probe", *self.subject).stdout
        last_repeat = 0
        for apdu, kind in zip(itertools.count(1), itertools.cycle(reversed(self.kinds))):
            done = self.call("probe", *self.subject, "--glitch", f"{kind}@{apdu}")
            self.assertEqual(done.stdout, draft, (kind, apdu))
            if "perhaps for a glitch" in done.stderr:
                last_repeat = apdu
            if apdu > last_repeat + len(self.kinds):  # so the last APDU is behind us
                break
        self.assertGreater(last_repeat, 50)
