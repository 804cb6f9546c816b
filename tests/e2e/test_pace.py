"""The cases of PACE and Active Authentication: what they let pass, and what they spare a chip."""
from support import QUICK_PASSPORT, ROOT, ProgramTest, case_of, having, ids_matching, read_trace

PACE_ONLY = ROOT / "ics" / "pace-only.xml"
UNIT = "DOC9303_ISO7816_"
GENERIC = 'mapping="generic" parameters="secp256r1" cipher="AES-128"'
SET_AT, NONCE, MAPPING, KEY, TOKEN = (f'<pace-{name} n="1" expect="9000"/>' for name in (
    "set-at", "nonce", "mapping", "key", "token"))
REST, NO_ACCESS = '<pace-rest n="2"/>', '<pace-no-access n="2"/>'


def with_edit(name, edit, expect="9000"):
    return f'<pace-{name} n="1" expect="{expect}"><edit at="plain" {edit}/></pace-{name}>'


class PaceTest(ProgramTest):
    default_ics = PACE_ONLY

    def run_cases(self, glob, ics, status=0):
        return self.results("--simulate", "--only", UNIT + glob, ics=ics, status=status)

    def own_case(self, *steps, ics=None, status=0, options=()):
        suite = self.fresh("suite.xml")
        suite.write_text('<suite format="1" standard="Test"><case id="OWN_P_1">'
                         f'<purpose>Test.</purpose>{"".join(steps)}</case></suite>')
        results = self.results("--simulate", "--suite", suite, *options, ics=ics, status=status)
        return case_of(results, "OWN_P_1")

    def exchanges(self):
        """Pairs of a command and its response, in hex."""
        trace = read_trace(self.out)
        return list(zip((e["wire"] for e in trace if e["event"] == "command"),
                        (e["wire"] for e in trace if e["event"] == "response")))


class Pace(PaceTest):
    def test_the_unit_passes_with_each_kind_of_pace_alone(self):
        for kind in ('mapping="integrated" parameters="modp1024-160" cipher="3DES"',
                     'mapping="generic" parameters="modp1024-160" explicit="yes" cipher="AES-192"',
                     'mapping="generic" parameters="secp224r1" cipher="3DES"'):
            with self.subTest(kind):
                ics = self.statement((GENERIC, kind))
                self.assertEqual(having(self.run_cases("P_*", ics), "pass"),
                                 ids_matching(UNIT + "P_*", ics=ics))

    def test_no_case_names_a_pin_or_puk_or_leaves_a_refused_token_standing(self):
        self.run_cases("P_*", QUICK_PASSPORT)
        exchanges = self.exchanges()
        selections = [command for command, _ in exchanges if command.startswith("0022C1A4")]
        self.assertTrue(selections)
        for command in selections:
            self.assertNotRegex(command, "^(..)*83..0[34]")
        tokens = "".join("+" if response.endswith("9000") else "-"
                         for command, response in exchanges if command.startswith("00860000")
                         and command[14:16] == "85")
        self.assertIn("-", tokens)
        self.assertNotRegex(tokens, "---|-$")  # a bare 6300 is confirmed by one repeat

    def test_a_case_runs_with_the_pace_infos_of_its_profile(self):
        results = self.run_cases("P_4[278]", QUICK_PASSPORT)
        for name, kinds in (("P_42", ["generic mapping, secp", "chip-authentication"]),
                            ("P_47", ["generic mapping, explicit modp"])):
            passes = case_of(results, UNIT + name)["passes"]
            self.assertEqual(len(passes), len(kinds))
            for one_pass, kind in zip(passes, kinds):
                self.assertIn(kind, one_pass["name"])

    def test_an_error_may_show_as_late_as_the_token(self):
        integrated = self.statement(('mapping="generic"', 'mapping="integrated"'))
        other_nonce = with_edit("mapping", 'object="7C/81" change="last-byte"')
        case = self.own_case(SET_AT, NONCE, other_nonce, REST, NO_ACCESS, ics=integrated)
        self.assertEqual([step["observed"].split(" (")[0][-4:]
                          for step in case["passes"][0]["steps"][3:]],
                         ["9000", "6300", "6988", "9000", "6982"])

    def test_a_session_fails_the_rest_of_a_run(self):
        self.assertIn("PACE token", self.own_case(SET_AT, REST, status=1)["reason"])

    def test_readable_data_fails_the_check_for_access(self):
        case = self.own_case(SET_AT, NONCE, MAPPING, KEY, TOKEN, NO_ACCESS, status=1,
                             options=("--fault", "session-survives-plain"))
        self.assertIn("DG1", case["reason"])

    def test_only_a_refusal_in_plain_must_end_the_session(self):
        select = '<select n="2" file="EF.CardAccess" expect="refusal" answer="errors-either-way">'
        probe = ('<read-binary n="3" sfi="EF.CardAccess" le="1" if="previous-unprotected" '
                 'expect="refusal" answer="plain"/>')
        for edit, verdict in (('at="plain" value=""', "not-run"),
                              ('at="wire" object="8E" change="last-byte"', "pass")):
            case = self.own_case(SET_AT, NONCE, MAPPING, KEY, TOKEN,
                                 f"{select}<edit {edit}/></select>", probe)
            self.assertEqual(case["passes"][0]["steps"][-1]["verdict"], verdict)

    def test_an_invalid_key_that_is_taken_is_remarked(self):
        key = '<pace-key n="1" ephemeral="off-curve" expect="9000"/>'
        case = self.own_case(SET_AT, NONCE, MAPPING, key,
                             options=("--fault", "pace-agreement-error-ignored"))
        self.assertIn("may not validate keys", case["reason"])

    def test_a_key_that_the_pace_info_cannot_have_is_not_sent(self):
        key = '<pace-mapping n="1" ephemeral="above-prime" expect="error"/>'
        self.assertIn("narrower profile", self.own_case(SET_AT, NONCE, key, status=3)["reason"])

    def test_the_proof_needs_a_session(self):
        case = self.own_case(SET_AT, '<pace-proof n="2"/>', status=3)
        self.assertIn("no <pace-token>", case["reason"])

    def test_the_chip_tells_unknown_parameters_from_an_unknown_oid(self):
        self.own_case(with_edit("set-at", 'append="84011F"', "6A88"),
                      with_edit("set-at", 'object="80" cut="1"', "6A80"))

    def test_the_chip_names_its_trust_point_to_a_terminal_with_a_chat(self):
        chat = with_edit("set-at", 'append="7F4C0E060904007F0007030102015301FF"')
        self.own_case(chat, NONCE, MAPPING, KEY, TOKEN, ics=QUICK_PASSPORT)
        self.assertRegex(self.exchanges()[-1][1], "^7C..8608.{16}87")


class ActiveAuthentication(PaceTest):
    def test_a_chip_may_name_the_size_of_its_signature(self):
        ics = self.statement(("<simulation ", '<simulation quirks="exact-le-demanded" '))
        self.assertEqual(having(self.run_cases("R_*", ics), "pass"),
                         ids_matching(UNIT + "R_*", ics=ics))

    def test_ecdsa_needs_a_hash_of_sha_2_that_fits_the_key(self):
        for name in ("SHA-1", "SHA-384"):
            with self.subTest(name):
                ics = self.statement(('curve="secp256r1" hash="SHA-256"',
                                      f'curve="secp256r1" hash="{name}"'))
                self.assertEqual(having(self.run_cases("R_*", ics, status=1), "fail"),
                                 [UNIT + "R_6"])

    def test_an_ecdsa_signature_does_not_pass_as_one_by_rsa(self):
        ics = self.statement(('signature="ECDSA" curve="secp256r1"', 'signature="RSA" bits="1024"'))
        results = self.results("--chip", self.chip(), "--only", UNIT + "R_5", ics=ics, status=3)
        self.assertIn("not what the ICS declares", case_of(results, UNIT + "R_5")["reason"])
