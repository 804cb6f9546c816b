"""A link that glitches, as a lab sees it. tests/unit/lab tries each kind at each APDU."""
import json

from lab_support import commands, ledger_of, state_of
from support import DEMO, QUICK, ROOT, ProgramTest, case_of, having, read_trace, verdicts

ESIGN = ROOT / "ics" / "esign.xml"


class GlitchTest(ProgramTest):
    default_ics = QUICK

    def number_of(self, case_id, step, start=""):
        """Among the APDUs of the latest run: the first of this step that starts so."""
        return next(number for number, event in enumerate(commands(self.out), 1)
                    if (event["case"], event.get("step")) == (case_id, step)
                    and event.get("plain", event["wire"]).startswith(start))


class Repeats(GlitchTest):
    def test_the_demo_keeps_its_verdicts_at_one_glitch_in_200_apdus(self):
        clean = self.results("--simulate", ics=DEMO)
        self.assertEqual(clean["repeats"], [])
        results = self.results("--simulate", "--glitch-rate", 200, "--glitch-seed", 3105, ics=DEMO)
        self.assertEqual(verdicts(results), verdicts(clean))
        self.assertGreater(len(results["repeats"]), results["apdus"] // 600)
        self.call("audit", "verify", self.out)

    def test_each_repeat_is_in_the_trace_the_report_and_the_summary(self):
        only = ("--simulate", "--only", "ISO7816_H_3")
        self.results(*only)
        glitch = f"lost-answer@{self.number_of('ISO7816_H_3', 1)}"
        out = self.fresh("run")
        shown = self.call("run", "--ics", QUICK, *only, "--glitch", glitch, "--out", out).stdout
        self.assertRegex(shown, "REPEATS .*: 1 of READ BINARY")
        answer = "6F00 (no precise diagnosis) in plain"
        self.assertEqual(json.loads((out / "results.json").read_text())["repeats"],
                         [{"case": "ISO7816_H_3", "pass": "BAC", "step": 1, "answer": answer,
                           "command": "READ BINARY", "confirmed": False}])
        self.assertEqual([event["answer"] for event in read_trace(out)
                          if event["event"] == "repeat"], [answer])
        page = (out / "report.html").read_text()
        self.assertIn(f"<li>ISO7816_H_3 BAC, step 1: READ BINARY: {answer}", page)
        self.assertIn(f"was given glitches: {glitch}", page)
        self.results(*only, "--no-repeat")
        glitch = f"lost-answer@{self.number_of('ISO7816_H_3', 1)}"
        results = self.results(*only, "--glitch", glitch, "--no-repeat", status=1)
        self.assertEqual(results["repeats"], [])
        self.assertIn("Nothing was repeated", results["deviations"][0])
        self.call("audit", "verify", self.out)

    def test_a_valid_mac_and_an_undue_success_are_never_repeated(self):
        for fault, case_id in (("cvca-readable-in-plain", "ISO7816_H_7"),
                               ("dg4-on-dg3-right", "ISO7816_L_2")):
            results = self.results("--simulate", "--only", case_id, "--fault", fault, status=1)
            self.assertEqual(results["repeats"], [])

    def test_any_other_failure_is_confirmed_once(self):
        results = self.results("--simulate", "--only", "ISO7816_H_3", "--fault", "plain-errors",
                               status=1)
        own = [repeat for repeat in results["repeats"] if repeat["case"] == "ISO7816_H_3"]
        self.assertEqual([(repeat["pass"], repeat["confirmed"]) for repeat in own],
                         [("BAC", True), ("PACE", True)])
        self.call("audit", "verify", self.out)

    def test_a_useless_link_ends_the_run_with_advice(self):
        results = self.results("--simulate", "--glitch-rate", 12, status=3)
        self.assertIn("lay the sample flat", results["stopped"])
        self.assertEqual(having(results, "fail"), [])

    def test_mistakes_in_the_options_are_named(self):
        for arguments, message in ((("--simulate", "--glitch", "noise@1"), "lost-command"),
                                   (("--simulate", "--glitch", "cut@0"), "KIND@N"),
                                   (("--simulate", "--glitch-rate", "0"), "from 1 to"),
                                   (("--reader", "0", "--glitch", "cut@1"), "--simulate")):
            self.assertIn(message, self.refused("run", "--ics", QUICK, *arguments))


class Samples(GlitchTest):
    def test_a_link_certificate_is_booked_as_unknown_until_the_chip_has_been_asked(self):
        only = ("--irreversible", "--only", "ISO7816_M_3")
        clean = self.chip()
        self.results("--chip", clean, *only)
        number = self.number_of("ISO7816_M_3", 2)
        for kind, outcomes in (("lost-answer", ["unknown", "taken"]),
                               ("lost-command", ["unknown", "refused", "taken"])):
            chip = self.chip()
            self.results("--chip", chip, *only, "--glitch", f"{kind}@{number}")
            history = ledger_of(chip)["history"]
            self.assertEqual([change["outcome"] for change in history if change["step"] == 2],
                             outcomes)
            self.assertEqual(state_of(chip), state_of(clean))
            self.call("audit", "verify", self.out)

    def test_a_case_that_a_repeat_could_decide_holds_unit_m_back_until_it_is_resumed(self):
        only = ("--irreversible", "--only", "ISO7816_L_1", "--only", "ISO7816_M_1")
        self.results("--chip", self.chip(), *only)
        chip, glitch = self.chip(), f"lost-answer@{self.number_of('ISO7816_L_1', None) + 1}"
        before = state_of(chip)
        results = self.results("--chip", chip, *only, "--glitch", glitch, "--no-repeat", status=3)
        self.assertIn("held back, since ISO7816_L_1", case_of(results, "ISO7816_M_1")["reason"])
        self.assertEqual(state_of(chip), before)
        self.call("run", "--resume", self.out)

    def test_a_glitch_in_pace_is_not_booked_as_a_refused_pin(self):
        only = ("--irreversible", "--only", "*_S_1")
        self.results("--chip", self.chip(ics=ESIGN), *only, ics=ESIGN)
        token = self.number_of("ESIGN_ISO7816_S_1", None, "0086")
        chip = self.chip(ics=ESIGN)
        self.results("--chip", chip, *only, "--glitch", f"lost-answer-6300@{token}", ics=ESIGN)
        ledger = ledger_of(chip)
        self.assertFalse(ledger["state"]["eid_pin_refused"])
        self.assertEqual([change["outcome"] for change in ledger["history"]], ["unknown", "taken"])
        self.call("audit", "verify", self.out)

    def test_the_same_bad_answer_to_the_next_link_certificate_is_the_chips(self):
        only = ("--simulate", "--only", "ISO7816_M_4")
        self.results(*only)
        first = f"lost-answer@{self.number_of('ISO7816_M_3', 2)}"
        results = self.results(*only, "--glitch", first)
        self.assertIn(("unbroken", "undecided"),
                      [(control["name"], control["outcome"])
                       for control in case_of(results, "ISO7816_M_3")["controls"]])
        second = f"lost-answer@{self.number_of('ISO7816_M_4', 2)}"
        results = self.results(*only, "--glitch", first, "--glitch", second, status=1)
        self.assertEqual(having(results, "fail"), ["ISO7816_M_4"])

    def test_a_case_that_is_skipped_later_keeps_what_it_has_shown(self):
        only = ("--only", "ISO7816_H_[34]", "--no-repeat")
        self.results("--chip", self.chip(), *only)
        glitch = f"mute@{self.number_of('ISO7816_H_3', 1)}"
        self.results("--chip", self.chip(), *only, "--glitch", glitch, status=3)
        self.call("run", "--resume", self.out, "--skip", "ISO7816_H_3")
        self.assertRegex((self.out / "report.html").read_text(), "was inconclusive.*6F01")
        self.call("audit", "verify", self.out)
