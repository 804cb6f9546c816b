"""Controls show whether a pass proves anything, and never turn it into a failure."""
import json

from support import QUICK, ProgramTest, case_of, having, read_trace, verdicts


def outcomes(case):
    return {(control["name"], control["outcome"]) for control in case.get("controls", [])}


class Controls(ProgramTest):
    default_ics = QUICK

    def test_a_refusal_of_a_missing_file_proves_nothing(self):
        chip = self.chip()
        (chip / "DG3.bin").unlink()
        only = ("--only", "ISO7816_H_[34]", "--only", "*_L_13")
        results = self.results("--chip", chip, *only, status=3)
        self.assertEqual(having(results, "inconclusive"), ["ISO7816_H_3", "ISO7816_L_13"])
        self.assertEqual(outcomes(case_of(results, "ISO7816_H_3")), {("dg3-by-sfi", "voids-pass")})
        self.assertEqual(outcomes(case_of(results, "ISO7816_H_4")), {("dg4-by-sfi", "held")})
        results = self.results("--chip", chip, *only, "--no-controls")
        self.assertEqual(len(having(results, "pass")), 3)
        self.assertNotIn("control: ", (self.out / "trace.jsonl").read_text())

    def test_a_control_that_cannot_be_carried_out_leaves_the_verdict(self):
        results = self.results("--simulate", "--fault", "check-digit-left-out", "--only", "*_H_3")
        self.assertEqual(outcomes(case_of(results, "ISO7816_H_3")),
                         {("dg3-by-sfi", "undecided"), ("dg3-by-sfi", "held")})

    def test_refusals_prove_nothing_on_a_chip_that_refuses_sound_input_too(self):
        for fault, case_id in (("static-binding", "ISO7816_K_2"),
                               ("dv-key-not-kept", "ISO7816_J_3"),
                               ("ca-keeps-counter", "ISO7816_II_15")):
            results = self.results("--simulate", "--fault", fault, "--only", case_id, status=3)
            self.assertIn("a pass would prove nothing", case_of(results, case_id)["reason"])

    def test_a_control_runs_once_for_each_access_protocol_and_outside_the_steps(self):
        results = self.results("--simulate", "--only", "*_J_[2-5]")
        passes = [(event["case"], event["pass"]) for event in read_trace(self.out)
                  if event["event"] == "power-cycle" and "control" in event.get("pass", "")]
        self.assertEqual(passes, [("ISO7816_J_2", f"control: sound-chain, {access}")
                                  for access in ("BAC", "PACE")])
        case = case_of(results, "ISO7816_J_5")
        self.assertEqual([one_pass["name"] for one_pass in case["passes"]], ["BAC", "PACE"])
        self.assertEqual(outcomes(case), {("sound-chain", "held")})

    def test_m_1_and_m_2_do_not_pass_twice(self):
        for case_id in ("ISO7816_M_1", "ISO7816_M_2"):
            run = ("--chip", self.chip(), "--irreversible", "--only", case_id)
            self.results(*run)
            for more in ((), ("--no-controls",), ("--ignore-checks",)):
                self.assertNotEqual(verdicts(self.results(*run, *more, status=3))[case_id], "pass")

    def test_a_root_that_outlives_its_expiry_is_a_finding(self):
        chip = self.chip()
        state = json.loads((chip / "state.json").read_text())
        state["trust_points"][0]["expiry"] = "2099-12-31"
        (chip / "state.json").write_text(json.dumps(state))
        results = self.results("--chip", chip, "--irreversible", "--only", "*_M_3")
        case = case_of(results, "ISO7816_M_3")
        self.assertEqual((case["verdict"], outcomes(case), results["findings"]),
                         ("pass", {("old-root-disabled", "finding")}, 1))

    def test_a_set_without_the_extra_certificate_still_serves(self):
        certificates = self.copy_of_set()
        (certificates / "DV_CERT_7c.cvcert").unlink()
        results = self.results("--simulate", "--certs", certificates, "--only", "*_M_3")
        self.assertEqual(outcomes(case_of(results, "ISO7816_M_3")),
                         {("old-root-disabled", "undecided")})
