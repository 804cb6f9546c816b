"""Nothing spends a sample too early, and nothing looks like a success that is none."""
import json
import re

from lab_support import state_of
from support import QUICK, ProgramTest, case_of, having, verdicts

LAST = ("--only", "ISO7816_H_3", "--only", "ISO7816_M_[12]")


def banner_of(folder):
    return re.search(r'class="overall (\S+)"><b>(.*?)</b>',
                     (folder / "report.html").read_text()).groups()


class CareTest(ProgramTest):
    default_ics = QUICK

    def resume(self, *arguments, status=0):
        return json.loads(self.call("run", "--resume", self.out, "--json", *arguments,
                                    status=status).stdout)


class HoldingBack(CareTest):
    def test_any_disagreement_holds_the_irreversible_cases_back(self):
        chip = self.chip()
        before = state_of(chip)
        for name in ("extended-length", "odd-ins"):
            ics = self.statement((f'{name}="yes"', f'{name}="no"'))
            results = self.results("--chip", chip, "--irreversible", *LAST, ics=ics, status=3)
            self.assertRegex(case_of(results, "ISO7816_M_1")["reason"], "held back.*ICS denies")
            self.assertEqual(state_of(chip), before)
        self.assertEqual(having(self.resume("--ignore-checks"), "inconclusive"), [])


class Resuming(CareTest):
    def test_a_sample_is_finished_after_its_first_results_were_read(self):
        chip = self.chip()
        first = self.results("--chip", chip, *LAST)
        self.assertEqual(having(first, "pass"), ["ISO7816_H_3"])
        self.assertEqual(banner_of(self.out)[0], "not-run")
        results = self.resume("--irreversible", "--skip", "*_M_2", "--skip", "*_H_3")
        self.assertEqual(having(results, "pass"), ["ISO7816_H_3", "ISO7816_M_1"])
        self.assertEqual(case_of(results, "ISO7816_H_3"), case_of(first, "ISO7816_H_3"))
        self.assertIn("--skip", case_of(results, "ISO7816_M_2")["reason"])
        self.call("audit", "verify", self.out)
        self.assertEqual(verdicts(self.resume()), verdicts(results))

    def test_a_failure_cannot_be_skipped_afterwards(self):
        self.results("--chip", self.chip(), *LAST, "--fault", "plain-errors", status=1)
        self.assertEqual(having(self.resume("--skip", "*_H_3", status=1), "fail"), ["ISO7816_H_3"])
        self.assertIn("matches no case", self.refused("run", "--resume", self.out, "--skip", "X"))


class NoSuccessWithoutATest(CareTest):
    def test_a_run_that_judged_nothing_says_why(self):
        no_dg4 = self.statement(('dg4="yes"', 'dg4="no"'))
        for ics, only, why in ((QUICK, "ISO7816_M_4", "needs --irreversible"),
                               (no_dg4, "ISO7816_H_2", "1 not applicable")):
            out = self.fresh("run")
            done = self.call("run", "--ics", ics, "--chip", self.chip(ics=ics), "--only", only,
                             "--out", out, status=3)
            self.assertRegex(done.stderr, f"nothing was tested: .*{why}")
            self.assertEqual(banner_of(out), ("inconclusive", "Nothing was tested."))

    def test_a_draft_is_named_on_the_console_and_at_the_top_of_the_report(self):
        ics = self.statement(("<files", "<!-- CHECK: a guess. --><files"))
        out = self.fresh("run")
        done = self.call("run", "--ics", ics, "--simulate", "--only", "LDS_E_1", "--out", out)
        self.assertIn("unconfirmed draft", done.stdout)
        self.assertIn("unconfirmed draft", (out / "report.html").read_text().split("</header>")[0])
        self.call("audit", "verify", out)
        self.assertNotIn("draft", self.results("--simulate", "--only", "LDS_E_1"))
