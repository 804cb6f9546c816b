"""Runs on the simulated chip: selection, verdicts, the run folder and the care of a sample."""
import json
import resource
import stat
from collections import Counter

from support import (DEMO, EXAMPLES, QUICK, ProgramTest, case_of, having, ids_matching, read_trace,
                     verdicts)

LAST = ids_matching("ISO7816_[MN]_*")


def state_of(chip):
    return json.loads((chip / "state.json").read_text())


class Selection(ProgramTest):
    default_ics = QUICK

    def test_the_catalogue_has_layer_7_first_and_the_irreversible_units_last(self):
        ids = ids_matching("LDS_*", "ISO7816_*")
        self.assertEqual(ids, sorted(ids, key=lambda i: i.startswith("ISO7816")))
        self.assertEqual(ids[-len(LAST):], LAST)

    def test_the_examples_pass_what_they_select_and_reach_every_case(self):
        reached, judged = set(), set()
        for ics in EXAMPLES:
            listed = json.loads(self.call("list", "--ics", ics, "--json").stdout)
            results = self.results("--simulate", ics=ics)
            expected = {case["id"]: "pass" if case["selected"] else "not-applicable"
                        for case in listed}
            for case_id in having(results, "not-applicable"):
                if case_id.startswith("DOC9303_LDS"):  # a file may lack what the case is about
                    expected[case_id] = "not-applicable"
            if "LDS_E_4" in expected and "CA_KAT" not in results["sample"]["profiles"]:
                expected["LDS_E_4"] = "not-applicable"  # it is about 3DES alone
            self.assertEqual(verdicts(results), expected)
            reached.update(having(results, "pass"))
            judged.update(verdicts(results))
            for case in results["cases"]:
                # The steps of a data case depend on its file.
                for one_pass in case["passes"] * (not case["id"].startswith("DOC9303_LDS")):
                    self.assertEqual({step["step"] for step in one_pass["steps"]},
                                     set(range(1, case["steps"] + 1)), case["id"])
        self.assertEqual(reached, judged)

    def test_list_says_why_a_case_will_not_run(self):
        text = self.call("list", "--ics", DEMO).stdout
        self.assertRegex(text, r"ISO7816_J_32 +not-applicable +the ICS does not declare RSA")
        self.assertRegex(text, r"ISO7816_M_6 +--irreversible")

    def test_cases_run_once_for_each_access_protocol_where_the_standard_says_so(self):
        results = self.results("--simulate")
        for name, passes in (("H_1", ["BAC", "PACE"]), ("H_7", ["no session"]), ("K_1a", ["BAC"]),
                             ("K_20", ["PACE"]), ("L_16", ["BAC"]), ("M_1", ["PACE"])):
            self.assertEqual([p["name"] for p in case_of(results, f"ISO7816_{name}")["passes"]],
                             passes)

    def test_only_brings_in_prerequisites_and_skip_takes_out_dependants(self):
        results = self.results("--simulate", "--only", "ISO7816_M_5", "--only", "lds_f*")
        self.assertEqual(having(results, "pass"), ["LDS_F_1", *LAST[2:5]])
        results = self.results("--simulate", "--only", "ISO7816_M*", "--skip", "*M_4")
        self.assertEqual(having(results, "pass"), LAST[:3])

    def test_ef_cvca_without_an_sfi_makes_its_cases_not_applicable(self):
        ics = self.statement(("</ics>", '<simulation cvca-fid="0200"/></ics>'))
        results = self.results("--simulate", "--only", "ISO7816_H*", "--only", "LDS_F*", ics=ics)
        self.assertEqual(having(results, "not-applicable"),
                         [f"ISO7816_H_{n}" for n in (8, 9, 14, 15)])

    def test_a_refusal_of_an_undeclared_file_is_reported_as_no_evidence(self):
        ics = self.statement(('dg3="yes"', 'dg3="no"'))
        results = self.results("--simulate", "--only", "ISO7816_L_13", ics=ics)
        self.assertIn("step 10 is no evidence", case_of(results, "ISO7816_L_13")["reason"])

    def test_wrong_calls_say_what_is_wrong(self):
        run = ("run", "--ics", DEMO)
        for arguments, message in (
                ((), "Usage"), (("frobnicate",), "no command"), (("run",), "--ics FILE is needed"),
                (run, "exactly one of"), ((*run, "--simulate", "--chip", "x"), "exactly one of"),
                ((*run, "--sim"), "no option --sim"), ((*run, "--out=a", "--out=b"), "twice"),
                ((*run, "--simulate", "--skip", "Z_*"), "matches no case"),
                ((*run, "--simulate", "--fault", "x"), "no fault"),
                ((*run, "--chip", self.scratch), "not a chip folder"),
                (("demo", "--out"), "needs its DIR"), (("demo", "x"), "too many")):
            self.assertIn(message, self.refused(*arguments))
        self.assertEqual(list(self.scratch.iterdir()), [])


class Faults(ProgramTest):
    default_ics = QUICK

    def test_a_failure_shows_the_step_the_expectation_and_the_answer(self):
        text = self.call("demo", "--fault", "plain-errors", "--only", "*H_3", "--skip", "LDS*",
                         status=1).stdout
        self.assertRegex(text, r"FAIL +ISO7816_H_3 .*\n +BAC, step 1: READ BINARY of DG3 by SFI\n"
                               r" +expected +a checking error under secure messaging\n"
                               r" +got +6982 \(security status not satisfied\) in plain\n")

    def test_a_spoilt_sample_blocks_later_cases_instead_of_failing_them(self):
        results = self.results("--simulate", "--fault", "envelopes-ignored", status=1)
        self.assertEqual(having(results, "fail"), ["ISO7816_J_18", "ISO7816_J_26"])
        self.assertEqual(case_of(results, "ISO7816_L_1")["verdict"], "pass")
        self.assertIn("since ISO7816_J_26", case_of(results, "ISO7816_M_1")["reason"])

    def test_a_failed_prerequisite_makes_its_dependants_inconclusive(self):
        results = self.results("--simulate", "--fault", "newest-trust-point-last", "--only",
                               "*_[MN]_*", status=1)
        self.assertEqual(having(results, "inconclusive"), LAST[3:])


class Samples(ProgramTest):
    default_ics = QUICK

    def test_nothing_changes_a_chip_without_irreversible(self):
        chip = self.chip()
        before = state_of(chip)
        self.assertEqual(having(self.results("--chip", chip), "not-run"), LAST)
        self.assertEqual(state_of(chip), before)

    def test_a_used_sample_is_recognised(self):
        chip = self.chip()
        self.results("--chip", chip, "--irreversible", "--only", "*_N_1")
        self.assertEqual(state_of(chip)["current_date"], "2029-07-31")
        results = self.results("--chip", chip, "--only", "*_K_*", status=3)
        self.assertEqual(having(results, "pass"), [])
        self.assertIn('"DETESTCADE013"', case_of(results, "ISO7816_K_2")["reason"])

    def test_unit_m_can_go_in_stages_but_not_twice(self):
        chip = self.chip()
        for case_id in LAST[:2]:
            self.results("--chip", chip, "--irreversible", "--only", case_id)
            results = self.results("--chip", chip, "--irreversible", "--only", case_id,
                                   "--only", "*J_43", status=3)
            self.assertEqual(having(results, "inconclusive"), ["ISO7816_J_43", case_id])
            self.assertIn("date has moved", case_of(results, case_id)["reason"])
        self.results("--chip", chip, "--irreversible", "--only", LAST[2])

    def test_a_set_with_another_root_key_gives_no_verdicts(self):
        other = self.fresh()
        self.call("certs", "generate", "--ics", QUICK, "--out", other)
        results = self.results("--chip", self.chip(), "--certs", other, "--only", "*_J_?", status=3)
        self.assertEqual(having(results, "pass"), [])
        self.assertIn("CVCA key", case_of(results, "ISO7816_J_1")["reason"])

    def test_irreversible_cases_wait_for_one_that_lacked_a_file(self):
        chip, certificates = self.chip(), self.copy_of_set()
        before = state_of(chip)
        (certificates / "IS_KEY_05.pkcs8").unlink()
        results = self.results("--chip", chip, "--certs", certificates, "--irreversible", status=3)
        self.assertEqual(having(results, "inconclusive"), ["ISO7816_L_7", "ISO7816_L_8", *LAST])
        self.assertEqual(state_of(chip), before)

    def test_without_the_root_key_only_its_case_is_inconclusive(self):
        certificates = self.copy_of_set()
        for name in ("CVCA_KEY_00.pkcs8", "CVCA_CERT_00.cvcert", "set.json"):
            (certificates / name).unlink()
        results = self.results("--chip", self.chip(), "--certs", certificates, "--irreversible",
                               status=3)
        self.assertEqual(having(results, "inconclusive"), ["ISO7816_K_6"])

    def test_a_wrong_mrz_is_tried_and_confirmed_once_for_each_protocol(self):
        ics = self.statement(("UT0000001", "UT000000B"))  # the same check digits
        results = self.results("--chip", self.chip(), ics=ics, status=3)
        self.assertIn("check the MRZ", case_of(results, "ISO7816_J_1")["reason"])
        refusals = [e for e in read_trace(self.out) if e.get("wire") == "6300"]
        self.assertEqual(len(refusals), 4)

    def test_a_dg14_that_is_not_the_chips_fails_only_chip_authentication(self):
        chip = self.chip()
        (chip / "DG14.bin").write_bytes((self.chip() / "DG14.bin").read_bytes())
        results = self.results("--chip", chip, status=1)
        self.assertEqual(having(results, "fail"), [f"ISO7816_II_{n}" for n in (1, 9, 10, 11, 12)])
        self.assertIn("keys of Chip Authentication", case_of(results, "ISO7816_H_1")["reason"])

    def test_passive_and_active_authentication_are_really_checked(self):
        for name, cause in (("EF_SOD.bin", "does not match its hash"),
                            ("AA_KEY.pkcs8", "Active Authentication does not verify")):
            chip = self.chip()
            (chip / name).write_bytes((self.chip() / name).read_bytes())
            results = self.results("--chip", chip, "--only", "*K_19", status=3)
            self.assertIn(cause, case_of(results, "ISO7816_K_19")["reason"])

    def test_a_damaged_or_newer_chip_folder_is_named(self):
        chip = self.chip()
        for content, message in (("{", "state.json: line 1"), ('{"format": 2}', "newer"),
                                 ('{"format": 1}', "current_date")):
            (chip / "state.json").write_text(content)
            self.assertIn(message, self.refused("run", "--ics", DEMO, "--chip", chip))


class RunFolder(ProgramTest):
    default_ics = QUICK

    def test_demo_makes_a_private_dated_folder_without_private_keys(self):
        text = self.call("demo").stdout
        folder, = self.scratch.iterdir()
        results = json.loads((folder / "results.json").read_text())
        self.assertEqual(stat.S_IMODE(folder.stat().st_mode), 0o700)
        self.assertIn(f"{results['apdus']} APDUs", text)
        self.assertEqual((results["format"], results["complete"]), (1, True))
        self.assertEqual((folder / "inputs" / "ics.xml").read_bytes(), DEMO.read_bytes())
        self.assertEqual(list(folder.rglob("*.pkcs8")), [])
        self.assertIn("not empty", self.refused("demo", "--out", folder))

    def test_the_trace_holds_every_exchange_and_each_fixed_file_once(self):
        chip = self.chip()
        results = self.results("--chip", chip, "--irreversible")
        trace = read_trace(self.out)
        self.assertEqual(json.loads((self.out / "results.json").read_text()), results)
        wire = [e["event"] for e in trace if "wire" in e]
        self.assertEqual(wire, ["command", "response"] * results["apdus"])
        self.assertEqual({e["case"]: e["verdict"] for e in trace if e["event"] == "verdict"},
                         verdicts(results))
        commands = Counter(e.get("plain", e["wire"]) for e in trace if e["event"] == "command")
        for sfi in ("8E", "9C", "8F", "83"):  # DG14, EF.CardAccess, DG15 and DG3
            self.assertEqual(commands[f"00B0{sfi}0008"], 1)
        dg3 = (self.out / "files" / "DG3.bin").read_bytes()
        self.assertGreater(len(dg3), 32768)
        self.assertEqual(dg3, (chip / "DG3.bin").read_bytes())
        pairs = {(e["case"], e["pass"]) for e in trace
                 if e["event"] == "power-cycle" and "pass" in e}
        self.assertLessEqual({(c["id"], p["name"]) for c in results["cases"] for p in c["passes"]
                              if c["id"].startswith("ISO")}, pairs)

    def test_steps_send_the_printed_bytes(self):
        self.results("--simulate")
        sent = {(e["case"][8:], e["step"]): e for e in read_trace(self.out)
                if e["event"] == "command" and "step" in e and e.get("pass") != "PACE"}
        mac = "8E08.{16}00$"
        for place, wire, plain in (
                (("H_3", 1), "0CB083000D970101" + mac, "00B0830001"),
                (("H_11", 1), "0CB10103..8510.{32}970107" + mac, "00B101030354010007"),
                (("H_9", 2), "00B1001C0354010007$", None),
                (("J_12", 1), "002281B611830F", None),
                (("J_13", 1), "8C2281B6", "8C2281B611830F"),
                (("J_18", 2), "0C2A00BE", "002A00BE..7F4E.*5F3840.{128}$"),
                (("K_12", 6), "0C8400000D970107" + mac, "0084000007"),
                (("K_17", 5), "0C2281A4", "002281A40F840D"),
                (("L_13", 8), "0CA4000C0A" + mac, "00A4000C")):
            self.assertRegex(sent[place]["wire"], "^" + wire)
            self.assertRegex(sent[place].get("plain", ""), "^" + (plain or "$"))

    def test_nothing_is_sent_once_the_trace_cannot_be_written(self):
        chip, out = self.chip(), self.fresh()
        before = state_of(chip)
        done = self.call("run", "--ics", QUICK, "--chip", chip, "--irreversible", "--out", out,
                         status=3, preexec_fn=lambda: resource.setrlimit(
                             resource.RLIMIT_FSIZE, (500_000, 500_000)))
        self.assertIn("trace.jsonl cannot be written", done.stderr)
        self.assertEqual(state_of(chip), before)

    def test_text_from_the_ics_cannot_steer_the_terminal(self):
        ics = self.statement(("DEMO-0001", "A&#x9B;2J&amp;&quot;ü"))
        done = self.call("run", "--ics", ics, "--simulate", "--only", "LDS_F_1")
        self.assertIn('A\\xC2\\x9B2J&"ü', done.stdout)
