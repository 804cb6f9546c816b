"""One glitch at any APDU changes nothing that read or probe says. The kinds take turns."""
import itertools
import json
import re

from lab_support import MRZ, LabTest
from support import QUICK, read_trace

OUTER_STATUS = "a protected response ends in the status"  # which no MAC covers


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
        cases = [(case["id"], case["verdict"], case["reason"],
                  [control for control in case.get("controls", [])
                   if OUTER_STATUS not in control["observed"]]) for case in results["cases"]]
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
