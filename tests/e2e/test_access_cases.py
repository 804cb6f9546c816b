"""The cases of Doc 9303 for access and files: their sessions, their controls and their cost."""
import re

from support import QUICK_PASSPORT, ROOT, ProgramTest, case_of, having, read_trace

UNDER_EAC = ["B_41", "B_42", "D_9", "D_10", "E_9", "E_10"]


def whole(name):
    return f"DOC9303_ISO7816_{name}"


class AccessCases(ProgramTest):
    default_ics = QUICK_PASSPORT

    def run_only(self, *names, options=(), **more):
        choice = [word for name in names for word in ("--only", whole(name))]
        return self.results("--simulate", *choice, *options, **more)

    def commands(self):
        return [event for event in read_trace(self.out) if event["event"] == "command"]

    def instructions(self, name):
        return {event["wire"][2:4] for event in self.commands() if event.get("case") == whole(name)}

    def test_a_case_uses_the_protocols_that_it_is_about(self):
        results = self.run_only("B_37", "C_8", "O_37", "D_1", "O_5[78]")
        self.assertEqual([[one["name"] for one in case_of(results, whole(name))["passes"]]
                          for name in ("B_37", "C_8", "O_37", "D_1")],
                         [["BAC"], ["BAC"], ["PACE"], ["BAC", "PACE"]])
        self.assertEqual([{"chip-auth" in one["name"]
                           for one in case_of(results, whole(name))["passes"]}
                          for name in ("O_57", "O_58")], [{True}, {False}])

    def test_biometrics_are_read_after_terminal_authentication_only_where_there_is_any(self):
        self.assertEqual(len(having(self.run_only(*UNDER_EAC), "pass")), len(UNDER_EAC))
        for name in UNDER_EAC:
            self.assertIn("2A", self.instructions(name))
        self.assertEqual(having(self.run_only("D_9", ics=ROOT / "ics" / "id-card.xml"), "pass"),
                         [whole("D_9")])
        self.assertNotIn("2A", self.instructions("D_9"))

    def test_a_missing_certificate_is_the_reason_of_an_inconclusive_case(self):
        certificates = self.copy_of(QUICK_PASSPORT.parent / "set")
        (certificates / "IS_KEY_01.pkcs8").unlink()
        results = self.run_only("E_[89]", options=("--certs", certificates), status=3)
        self.assertEqual(having(results, "pass"), [whole("E_8")])
        self.assertIn("it needs IS_KEY_01", case_of(results, whole("E_9"))["reason"])

    def test_a_guard_that_the_statement_does_not_declare_fails_nothing(self):
        ics = self.statement()
        ics.write_text(re.sub("<terminal-authentication.*</terminal-authentication>", "",
                              ics.read_text(), flags=re.DOTALL))
        results = self.results("--chip", self.chip(), "--ledger", self.fresh(), "--only",
                               whole("[DE]_9"), "--only", whole("B_41"), "--only", whole("B_23"),
                               ics=ics, status=3)
        self.assertEqual(having(results, "pass"), [whole("B_23")])
        for name in ("B_41", "D_9", "E_9"):
            self.assertIn("guarded by a mechanism", case_of(results, whole(name))["reason"])

    def test_the_refusal_of_an_absent_file_is_no_pass(self):
        source = ROOT / "ics" / "bac-only.xml"
        results = self.results("--chip", self.chip(ics=source), "--ledger", self.fresh(),
                               "--only", whole("B_2[57]"), status=3,
                               ics=self.statement(('dg5="no"', 'dg5="yes"'), source=source))
        self.assertEqual(having(results, "pass"), [whole("B_27")])
        self.assertIn("DG5-exists did not hold", case_of(results, whole("B_25"))["reason"])

    def test_a_chip_without_access_control_fails(self):
        results = self.results("--simulate", "--fault", "no-access-control", status=1)
        self.assertLessEqual({whole(name) for name in ("B_1", "B_21", "C_1", "O_3", "O_21")},
                             set(having(results, "fail")))
        self.assertLessEqual({whole("D_1"), whole("Q_4")}, set(having(results, "inconclusive")))

    def test_the_controls_read_no_file_that_the_data_cases_have_read(self):
        self.results("--simulate", "--only", "DOC9303_LDS_*", "--only", whole("[BO]_*"))
        self.assertEqual([event for event in self.commands()
                          if event.get("pass", "").startswith("control")], [])
