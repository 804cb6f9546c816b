"""No false failure: chips that take another allowed branch, or have a habit of real ones."""
import json

from support import (QUICK, QUICK_PASSPORT, ROOT, ProgramTest, case_of, having, ids_matching,
                     read_trace)

RSA = ROOT / "ics" / "rsa.xml"
RSA_PSS = ROOT / "ics" / "rsa-pss.xml"
BAC_ONLY = ROOT / "ics" / "bac-only.xml"
PACE_ONLY = ROOT / "ics" / "pace-only.xml"
LONG_KEY = ('signature="RSA" bits="1024"', 'signature="RSA" bits="2048"')

# A case that passes with each branch, one of its steps, and what that step then observes.
BRANCHES = {
    "protected-select-refused": ("H_1", 1, "6982"),
    "plain-select-accepted": ("H_7", 2, "9000"),
    "application-needs-pace": ("H_8", 1, "6982"),
    "master-file-refused-in-session": ("L_14", 8, "6982"),
    "unknown-key-accepted": ("J_2", 1, "9000"),
    "failures-as-6300": ("II_15", 2, "2 bytes and 6300"),
    "failures-as-checking-errors": ("J_3", 2, "6A80"),
    "wrong-class-ends-session": ("J_13", 1, "6E00 .* in plain"),
    "second-opening-refused": ("L_14", 9, "6985 .* under secure"),
    "second-opening-ends-session": ("L_14", 9, "6985 .* in plain"),
    "challenge-needs-key": ("K_15", 5, "6985"),
    "second-challenge-refused": ("K_10", 7, "6985"),
    "short-challenge-given": ("K_12", 6, "7 bytes and 9000"),
    "plain-ca-answered": ("II_4", 3, "9000"),
    "expired-trust-point-removed": ("M_3", 8, "6A88"),
}
SESSION_QUIRKS = ["absent-file-ends-session", "pace-selects-master-file",
                  "abort-selects-master-file", "outer-status-9000"]
LE_QUIRKS = ["le-zero-refused", "le-zero-warns", "exact-le-demanded"]
TESTED_APART = ["ca-info-left-out", "reader-refuses-extended", "extended-length-refused",
                "reads-192-bytes", "answers-in-pieces", "endless-pieces", "long-signature-cut",
                "signature-needs-short-le", "short-ephemeral-keys", "short-secrets",
                "short-signatures", "parameter-id-demanded", "indefinite-sod",
                "wrong-record-length", "trust-point-name-refused", "pace-survives-other-commands",
                "odd-read-needs-large-offset"]


class QuirkTest(ProgramTest):
    def quirky(self, quirks, *changes, source=QUICK):
        if "<simulation " in source.read_text():
            addition = ("<simulation ", f'<simulation quirks="{quirks}" ')
        else:
            addition = ("</ics>", f'<simulation quirks="{quirks}"/></ics>')
        return self.statement(addition, *changes, source=source)

    def run_case(self, case_id, ics, status=0):
        return case_of(self.results("--simulate", "--only", case_id, ics=ics, status=status),
                       case_id)

    def events(self, name, field):
        return [e[field] for e in read_trace(self.out) if e["event"] == name and field in e]


class Branches(QuirkTest):
    def test_every_quirk_has_a_test(self):
        listed = json.loads(self.call("chip", "quirks", "--json").stdout)
        self.assertCountEqual([quirk["name"] for quirk in listed],
                              [*BRANCHES, *SESSION_QUIRKS, *LE_QUIRKS, *TESTED_APART])

    def test_each_branch_is_taken_and_passes(self):
        for quirk, (name, number, observed) in BRANCHES.items():
            with self.subTest(quirk):
                case = self.run_case(f"ISO7816_{name}", self.quirky(quirk, source=RSA_PSS))
                self.assertRegex(case["passes"][0]["steps"][number - 1 + 2 * (name == "M_3")]
                                 ["observed"], observed)

    def test_the_whole_suite_passes_on_every_branch(self):
        apart = {"failures-as-6300", "second-opening-ends-session", "unknown-key-accepted"}
        hiding = {"master-file-refused-in-session", "application-needs-pace"}
        first = " ".join(set(BRANCHES) - apart - hiding) + " le-zero-warns answers-in-pieces"
        second = " ".join(apart) + " exact-le-demanded reads-192-bytes"
        third = " ".join(hiding) + " le-zero-refused ca-info-left-out"
        no_master_file = ('master-file="yes" ef-atr-info="yes"',
                          'master-file="no" ef-atr-info="no"')
        for ics in (self.quirky(first), self.quirky(second), self.quirky(third, source=RSA_PSS),
                    self.quirky("", no_master_file, (' cvca-sfi="1A"', ""), source=RSA_PSS)):
            results = self.results("--simulate", ics=ics)
            self.assertLessEqual(set(ids_matching("ISO*", ics=ics)) - set(having(results, "pass")),
                                 {f"ISO7816_H_{n}" for n in (8, 9, 14, 15)})  # they need an SFI
            self.assertEqual({control["outcome"] for case in results["cases"]
                              for control in case.get("controls", [])}, {"held"})

    def test_a_key_without_an_info_is_used_with_3des(self):
        results = self.results("--simulate", "--only", "LDS_E_4", "--only", "*_I_1",
                               ics=self.quirky("ca-info-left-out", source=RSA))
        self.assertEqual(having(results, "pass"), ["ISO7816_I_1"])

    def test_a_chip_folder_keeps_its_quirks_and_algorithms(self):
        ics = ROOT / "ics" / "mappings.xml"
        results = self.results("--chip", self.chip(ics=ics), "--only", "*_H_1", "--only", "*_II_1",
                               ics=ics)
        self.assertIn("6982", case_of(results, "ISO7816_H_1")["passes"][0]["steps"][0]["observed"])
        names = [one_pass["name"] for one_pass in case_of(results, "ISO7816_II_1")["passes"]]
        self.assertEqual(len(names), 9)
        self.assertIn("PACE (chip-authentication mapping, secp256r1, AES-128), key 300, AES-192",
                      names)

    def test_an_unknown_quirk_is_named_with_its_line(self):
        self.assertRegex(self.refused("run", "--simulate", "--ics", self.quirky("shy")),
                         r'ics.xml:\d+: there is no quirk "shy"')


class Doc9303(QuirkTest):
    def observed(self, name, quirk, source, step):
        case = self.run_case(f"DOC9303_ISO7816_{name}", self.quirky(quirk, source=source))
        return case["passes"][0]["steps"][step - 1]["observed"]

    def test_each_branch_is_taken_and_passes(self):
        for name, quirk, source, step, observed in (
                ("B_1", "plain-select-accepted", BAC_ONLY, 1, "9000"),
                ("O_1", "plain-select-accepted", PACE_ONLY, 2, "6982"),
                ("O_19", "application-needs-pace", PACE_ONLY, 1, "6982"),
                ("O_37", "abort-selects-master-file", PACE_ONLY, 2, "6986"),
                ("D_23", "absent-file-ends-session", BAC_ONLY, 1, "6A82 .* in plain"),
                ("D_23", "outer-status-9000", BAC_ONLY, 1, "6A82 .* under secure")):
            with self.subTest(quirk):
                self.assertRegex(self.observed(name, quirk, source, step), observed)

    def test_an_interrupted_pace_and_a_refused_odd_read_pass_with_a_remark(self):
        for quirk, globs, remark in (
                ("pace-survives-other-commands", ("P_59", "P_6[01]"), "completes PACE"),
                ("odd-read-needs-large-offset", ("C_9", "C_11", "[QSTU]_[34]"), "shows nothing")):
            choice = [word for glob in globs for word in ("--only", f"DOC9303_ISO7816_{glob}")]
            results = self.results("--simulate", *choice,
                                   ics=self.quirky(quirk, source=QUICK_PASSPORT))
            self.assertTrue(having(results, "pass"))
            for case_id in having(results, "pass"):
                self.assertIn(remark, case_of(results, case_id)["reason"])

    def test_pace_may_leave_the_application(self):
        suite = self.fresh("suite.xml")
        pace = "".join(f'<pace-{name} n="2" expect="9000"/>'
                       for name in ("set-at", "nonce", "mapping", "key", "token"))
        suite.write_text('<suite format="1" standard="Ours"><case id="X_1"><purpose>Test.</purpose>'
                         f'<select n="1" file="application" send="plain" expect="9000"/>{pace}'
                         '<select n="3" file="EF.DIR" expect="9000"/></case></suite>')
        for quirk, status in (("", 1), ("pace-selects-master-file", 0)):
            self.results("--simulate", "--suite", suite, status=status,
                         ics=self.quirky(quirk, source=PACE_ONLY))

    def test_the_whole_plan_passes_on_every_branch(self):
        first = [*BRANCHES, *SESSION_QUIRKS, "le-zero-refused", "answers-in-pieces"]
        second = ["plain-select-accepted", "exact-le-demanded", "reads-192-bytes",
                  "pace-survives-other-commands", "odd-read-needs-large-offset"]
        for source in (QUICK_PASSPORT, BAC_ONLY, PACE_ONLY):
            for quirks in (first, second):
                ics = self.quirky(" ".join(quirks), source=source)
                results = self.results("--simulate", "--plan", "doc9303", ics=ics)
                self.assertLessEqual(set(ids_matching("DOC9303_ISO*", ics=ics)),
                                     set(having(results, "pass")))
                self.assertLessEqual({control["outcome"] for case in results["cases"]
                                      for control in case.get("controls", [])}, {"held", "finding"})


class Habits(QuirkTest):
    def test_a_reader_without_extended_apdus_fails_no_case(self):
        case = self.run_case("ISO7816_J_1", self.quirky("reader-refuses-extended", source=RSA), 3)
        self.assertIn("the reader did not pass on an extended APDU", case["reason"])

    def test_a_bare_6700_is_shown_and_the_file_read_in_a_new_session(self):
        ics = self.quirky("extended-length-refused", ('odd-ins="yes"',
                                                      'odd-ins="yes" read-size="2000"'))
        results = self.results("--simulate", "--only", "LDS_G_2", ics=ics)
        self.assertIn("6700", self.events("response", "wire"))
        self.assertIn("6700 in plain", json.dumps(results))
        self.assertEqual(results["findings"], 1)

    def test_le_quirks_spoil_neither_a_file_nor_the_liveness_command(self):
        for quirk in LE_QUIRKS:
            results = self.results("--simulate", "--only", "LDS_[GL]_2", "--only", "*J_13",
                                   ics=self.quirky(quirk))
            step = case_of(results, "ISO7816_J_13")["passes"][0]["steps"][1]
            self.assertEqual(step["action"], "liveness command 00B0810001", quirk)

    def test_a_declared_liveness_command_that_never_works_fails_nothing(self):
        ics = self.quirky("le-zero-refused", ('odd-ins="yes"',
                                              'odd-ins="yes" liveness="00B0810000"'))
        self.assertIn("even in a sound session", self.run_case("ISO7816_II_1", ics, 3)["reason"])

    def test_a_small_buffer_gives_the_whole_file(self):
        self.run_case("LDS_G_2", self.quirky("reads-192-bytes"))
        self.assertEqual(max(map(len, self.events("decrypted", "plain"))) // 2, 192 + 3 + 2)

    def test_6cxx_is_verified_and_corrected_once(self):
        self.run_case("ISO7816_K_19", self.quirky("exact-le-demanded"))
        self.assertEqual(self.events("decrypted", "plain").count("6C40"), 2)
        self.assertEqual([c[-2:] for c in self.events("command", "plain") if c[2:4] == "88"],
                         ["00", "40"] * 2)

    def test_pieces_are_fetched_in_plain_and_each_is_traced(self):
        self.run_case("ISO7816_K_19", self.quirky("answers-in-pieces"))
        announced = [r[-2:] for r in self.events("response", "wire") if r[-4:-2] == "61"]
        fetched = [c[8:] for c in self.events("command", "wire") if c.startswith("00C00000")]
        self.assertTrue(announced)
        self.assertEqual(fetched, announced)

    def test_endless_pieces_come_to_an_end(self):
        done = self.call("run", "--simulate", "--only", "LDS_E_1", "--ics",
                         self.quirky("endless-pieces"), status=3)
        self.assertIn("GET RESPONSE", done.stdout + done.stderr)

    def test_active_authentication_goes_extended_only_for_a_long_signature(self):
        both = "long-signature-cut signature-needs-short-le"
        for ics, extended in ((self.quirky(both, source=RSA), False),
                              (self.quirky(both, LONG_KEY, source=RSA), True)):
            self.run_case("ISO7816_K_19", ics)
            self.assertEqual([c[8:10] == "00" for c in self.events("command", "wire")
                              if c[2:4] == "88"], [extended])

    def test_leading_zeros_in_keys_secrets_and_signatures(self):
        aa = ("<files ", '<active-authentication signature="RSA" bits="1024" hash="SHA-1"/><files ')
        for quirk in ("short-ephemeral-keys", "short-secrets"):
            self.run_case("ISO7816_K_19", self.quirky(quirk + " short-signatures"))
            self.run_case("ISO7816_K_19",
                          self.quirky(quirk + " short-signatures", aa, source=RSA_PSS))
        self.run_case("ISO7816_K_1b", self.quirky("short-ephemeral-keys"))
        self.assertRegex(self.events("signature", "message")[-1], "^00")

    def test_the_id_of_the_parameters_can_be_forced(self):
        case = self.run_case("ISO7816_K_1b", self.quirky("parameter-id-demanded"), 3)
        self.assertIn("name-parameters", case["reason"])
        self.run_case("ISO7816_K_1b", self.quirky(
            "parameter-id-demanded", ('bac="yes"', 'bac="yes" name-parameters="yes"')))

    def test_an_indefinite_length_is_a_finding_and_no_failure(self):
        case = self.run_case("ISO7816_K_19", self.quirky("indefinite-sod wrong-record-length"))
        self.assertEqual([(c["outcome"], c["observed"]) for c in case["controls"]], [
            ("finding", "EF.SOD has an indefinite length at offset 4, which DER forbids "
                        "(X.690, 10.1)")])
