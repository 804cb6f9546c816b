"""run --suite, with the example of the manual."""
import re

from lab_support import LabTest, commands, ledger_of
from support import DEMO, ROOT, case_of, having, read_trace

EXAMPLE = re.search("```xml\n(.*?)```", (ROOT / "doc" / "writing-cases.md").read_text(),
                    re.DOTALL).group(1)
READ = '<read-binary n="1" sfi="DG1" le="1" expect="9000"/>'


def case(attributes, steps=READ):
    return f"<case {attributes}><purpose>Test.</purpose><given><open/></given>{steps}</case>"


class OwnCases(LabTest):
    def suite(self, *cases):
        path = self.fresh("suite.xml")
        path.write_text(f'<suite format="1" standard="Ours">\n{"".join(cases)}</suite>')
        return path

    def test_the_example_passes_can_fail_and_is_audited_without_its_file(self):
        path = self.scratch / "lab.xml"
        path.write_text(EXAMPLE, encoding="utf-16")
        results = self.results("--simulate", "--suite", path, "--fault", "plain-errors", status=1)
        self.assertEqual(having(results, "fail"), ["LAB_A_1"])
        results = self.results("--simulate", "--suite", path)
        self.assertEqual(having(results, "pass"), ["LAB_A_1", "LAB_A_2"])
        self.assertIn("Test Lab work instruction", (self.out / "report.html").read_text())
        path.unlink()
        self.assertTrue(self.verify(self.out)["verified"])

    def test_repeatable_cases_run_before_the_sample_is_used_up(self):
        suite = self.suite(case('id="X_1" irreversible="true"'), case('id="X_2"'),
                           case('id="X_3" after="ISO7816_M_2"'))
        results = self.results("--simulate", "--suite", suite, "--only", "X_*", "--only", "LDS_F_1",
                               "--no-controls")
        self.assertEqual(having(results, "pass"), ["LDS_F_1", "X_2", "ISO7816_M_2", "X_1", "X_3"])
        self.assertNotIn("controls", case_of(results, "ISO7816_M_2"))
        self.assertEqual(results["deviations"], ["The controls were left out."])
        self.assertTrue(self.verify(self.out)["verified"])

    def test_mistakes_are_named_before_the_chip_is_touched(self):
        send = '<verify-certificate n="1" name="{}" expect="9000"/>'.format
        for text, message in (
                (case('id="X_1"', "<jump/>"), "suite.xml:2: Element 'jump'"),
                (case('id="ISO7816_J_1"'), "suite.xml: ISO7816_J_1: the suites hold this id twice"),
                (case('id="authorise"').replace("case", "procedure"), "this id twice"),
                (case('id="X_1" after="X_2"'), "X_1: it is to run after X_2"),
                (case('id="X_1"', send("DV_CERT_99")), "X_1: step 1: there is no certificate"),
                (case('id="X_1"', send("LINK_CERT_7")), "changed for good"),
                (case('id="X_1"', send("DV_CERT_6a")), "changed for good")):
            self.assertIn(message, self.refused("run", "--ics", DEMO, "--simulate", "--suite",
                                                self.suite(text)))
        self.assertIn("rename it", self.refused("run", "--ics", DEMO, "--simulate", "--suite",
                                                ROOT / "suites" / "eac1" / "ISO7816_M.xml"))
        self.assertEqual(list(self.scratch.glob("emrtdtest-run-*")), [])

    def test_a_raw_command_of_an_irreversible_case_is_never_sent_twice(self):
        chip = self.chip()
        self.results("--chip", chip, "--irreversible", "--suite", self.suite(case(
            'id="X_1" irreversible="true"', '<apdu n="1" bytes="00FE0000" expect="6D00"/>')))
        self.assertEqual(ledger_of(chip)["history"][0]["case"], "X_1")
        sent = commands(self.out)[-1]
        lines = (self.out / "trace.jsonl").read_text().splitlines(keepends=True)
        (self.out / "trace.jsonl").write_text("".join(lines[:sent["n"]]))
        self.assertIn("no safe point", case_of(self.resume(status=3), "X_1")["reason"])
        self.assertEqual([e for e in read_trace(self.out) if e.get("plain") == "00FE0000"], [sent])
