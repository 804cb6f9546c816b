"""Habits of other people's chips that concern certificates and secure messaging."""
import json
import subprocess

from lab_support import LabTest, commands, reasons, state_of
from support import QUICK, ROOT, case_of, having, ids_matching, verdicts
from test_controls import outcomes

CHAINING = ('extended-length="yes"', 'extended-length="no" chaining="yes"')
LINK_CASES = ("ISO7816_J_44", "ISO7816_J_45", "ISO7816_J_53")


def with_quirk(name):
    return "</ics>", f'<simulation quirks="{name}"/></ics>'


class Habits(LabTest):
    default_ics = QUICK

    def test_no_case_that_can_move_the_date_runs_before_units_k_and_l(self):
        results = self.results("--simulate", "--only", "*6_[JKL]_*", "--fault",
                               "date-moved-unverified", status=1)
        self.assertEqual([case for case in having(results, "pass") if case[8] in "KL"],
                         ids_matching("ISO7816_[KL]_*", ics=QUICK))

    def test_the_cases_behind_a_moved_date_get_verdicts_with_the_next_set(self):
        chip, renewed = self.chip(), self.fresh("set")
        run = ("--chip", chip, "--fault", "body-length-unchecked", "--only", "*_J_2[89]", "--only",
               "*6_L_1", "--only", "*_K_1a")
        results = self.results(*run, status=1)
        self.assertEqual(having(results, "pass"), ["ISO7816_K_1a", "ISO7816_L_1"])
        self.assertEqual(having(results, "inconclusive"), ["ISO7816_J_29"])
        self.call("certs", "renew", "--ics", QUICK, "--chip", chip, "--out", renewed)
        results = self.results(*run[:4], "--only", "*_J_29", "--only", "*_M_[12]", "--irreversible",
                               ics=renewed / "ics.xml")
        self.assertEqual(having(results, "pass"), ["ISO7816_J_29", "ISO7816_M_1", "ISO7816_M_2"])

    def test_a_link_certificate_that_is_refused_for_its_name_proves_no_check_of_roles(self):
        ics = self.statement(with_quirk("trust-point-name-refused"))
        chip = self.chip(ics=ics)
        run = ("--chip", chip, *(word for case in LINK_CASES for word in ("--only", case)))
        before = state_of(chip)
        self.assertEqual(having(self.results(*run, ics=ics), "pass"), list(LINK_CASES))
        results = self.results(*run, "--fault", "roles-ignored", ics=ics, status=3)
        self.assertEqual(having(results, "inconclusive"), list(LINK_CASES))
        self.assertIn(("roles-checked", "voids-pass"),
                      outcomes(case_of(results, "ISO7816_J_53")))
        self.assertEqual(state_of(chip), before)

    def test_another_status_outside_the_mac_is_a_finding(self):
        ics = self.statement(with_quirk("outer-status-9000"))
        case = case_of(self.results("--simulate", "--only", "*_H_3", ics=ics), "ISO7816_H_3")
        self.assertEqual(case["verdict"], "pass")
        self.assertIn("ends in the status 9000, but has 6982 in object 99", json.dumps(case))
        self.assertTrue(self.verify(self.out)["verified"])

    def test_long_commands_are_chained_where_the_statement_says_so(self):
        chosen = ("--only", "*_J_[1-5]", "--only", "*_J_1[25]", "--only", "*_K_[12]", "--only",
                  "*_M_3", "--irreversible")
        source = ROOT / "ics" / "rsa.xml"
        expected = verdicts(self.results("--simulate", *chosen, ics=source))
        ics = self.statement(CHAINING, source=source)
        self.assertEqual(verdicts(self.results("--chip", self.chip(ics=ics), *chosen, ics=ics)),
                         expected)
        sent = [bytes.fromhex(event["wire"]) for event in commands(self.out)
                if event["case"] != "checks"]
        self.assertLessEqual(max(map(len, sent)), 261)
        self.assertIn(bytes.fromhex("1C2A00BE"), [command[:4] for command in sent])
        self.assertTrue(self.verify(self.out)["verified"])

    def test_chaining_that_the_sample_lacks_is_not_blamed_on_the_set(self):
        chip = self.chip(ics=self.statement(('extended-length="yes"', 'extended-length="no"')))
        results = self.results("--chip", chip, "--only", "*_J_44", ics=self.statement(CHAINING),
                               status=3)
        self.assertIn("declares command chaining, but the sample answers a link with 6884",
                      results["stopped"])

    def test_details_of_the_statement_are_compared_with_the_sample(self):
        chip = self.chip()
        csca = self.fresh("csca.pem")
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "group:P-256",
                        "-nodes", "-keyout", self.fresh("key.pem"), "-subj", "/CN=Other", "-out",
                        csca], check=True, capture_output=True)
        run = ("--chip", chip, "--only", "LDS_F_1")
        self.assertEqual(reasons(self.results(*run), "differs"), [])
        text = QUICK.read_text()
        authentication = text[text.index("<active-authentication"):].split("/>")[0]
        for change, reason in (
                (("<can>5", "<can>6"), "not with the CAN of the ICS"),
                ((authentication, authentication.replace("SHA-256", "SHA-224")), "SHA-224 on"),
                ((authentication, '<active-authentication signature="RSA" bits="2048" '
                  'hash="SHA-256"'), "but the sample has ECDSA"),
                (("<files", f'<passive-authentication csca="{csca}"/><files'), "CSCA of the ICS"),
                (('extended-length="yes"', 'extended-length="no"'), "extended APDUs, which")):
            with self.subTest(reason=reason):
                results = self.results(*run, ics=self.statement(change))
                self.assertIn(reason, "\n".join(reasons(results, "differs")))

    def test_further_files_are_compared_only_for_a_plan_that_knows_them(self):
        chip = self.chip(ics=self.statement(("<files", '<files dg7="yes" ef-dir="yes"')))
        ics = self.statement(("<files", '<files dg11="yes"'))
        run = ("--chip", chip, "--only", "LDS_F_1")
        self.assertEqual(reasons(self.results(*run, ics=ics), "differs"), [])
        results = self.results(*run, "--plan", "eac1", "--plan", "doc9303", ics=ics)
        self.assertEqual(reasons(results, "differs"),
                         ["the sample has EF.DIR, which the ICS denies",
                          "the sample has DG7, which the ICS denies",
                          "the ICS declares DG11, which the sample lacks"])
