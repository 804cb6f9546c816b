"""Passwords in other forms than the MRZ, tables of samples, and a lab without a CVCA's key."""
import json
import re
import xml.etree.ElementTree as ElementTree

from support import QUICK, QUICK_PASSPORT, ROOT, SETS, ProgramTest, case_of, having, verdicts

ZONE = ("P<UTOSPECIMEN<<SAMPLE<<<<<<<<<<<<<<<<<<<<<<<",
        "UT00000018UTO8001014<3601017<<<<<<<<<<<<<<06")
DOCUMENT = '<document number="UT0000005" birth="1 Jan 1980" expiry="01.01.2036"/>'
CAN = "<can>500540</can>"
FIELDS = ["--number", "ut0000001", "--birth", "1980-01-01", "--expiry", "1.1.36"]
WITH_PASSWORDS = ["DOC9303_ISO7816_C_?", "DOC9303_ISO7816_P_[12]", "DOC9303_LDS_B_*",
                  "ISO7816_K_1*"]
ONE_CASE = ["--only", "LDS_F_1"]
TABLE = """Sample;Document No.;Date of Birth;EXPIRY;can;Remark
A-01;UT0000001;01/01/1980;1/1/2036;500540;"first; of two"
Prüfling 2;XY7654321;04/05/1974;25/03/2031;4711;
"""


def only(*patterns):
    return [word for pattern in patterns for word in ("--only", pattern)]


class SamplesTest(ProgramTest):
    default_ics = QUICK

    def with_passwords(self, passwords, source=QUICK):
        path = self.statement(source=source)
        element = passwords and f"<passwords>{passwords}</passwords>"
        text = re.sub("<passwords>.*</passwords>", element, path.read_text(), flags=re.DOTALL)
        path.write_text(text if passwords else re.sub('<sample id="[^"]*"', "<sample", text))
        return path

    def table(self, text, encoding="utf-8"):
        path = self.fresh("samples.csv")
        path.write_bytes(text.encode(encoding))
        return path

    def password_of(self, table, *options):
        chip = self.chip("--samples", table, *options)
        saved = json.loads((chip / "chip.json").read_text())
        return saved["mrz"][44:71], saved["can"]

    def test_each_password_gives_the_verdicts_of_the_mrz(self):
        chip = self.chip(ics=QUICK_PASSPORT)
        wanted = verdicts(self.results("--chip", chip, *only(*WITH_PASSWORDS), ics=QUICK_PASSPORT))
        for passwords in (DOCUMENT + CAN, CAN):
            ics = self.with_passwords(passwords, QUICK_PASSPORT)
            results = self.results("--chip", chip, *only(*WITH_PASSWORDS), ics=ics)
            reasons = [case_of(results, id)["reason"] for id, verdict in verdicts(results).items()
                       if verdict != wanted[id]]
            self.assertEqual(reasons, ["no printed MRZ was given"])
            self.call("audit", "verify", self.out)

    def test_a_flaw_in_dg1_fails_no_protocol_of_a_sample_with_a_can(self):
        results = self.results("--simulate", "--fault", "mrz-wrong-number-digit",
                               *only("DOC9303_ISO7816_C_2", "DOC9303_ISO7816_P_[12]"),
                               ics=self.with_passwords(CAN, QUICK_PASSPORT), status=3)
        self.assertEqual(having(results, "fail"), [])
        self.assertEqual(having(results, "pass"), ["DOC9303_ISO7816_P_2"])
        self.assertIn("needs the MRZ", case_of(results, "DOC9303_ISO7816_C_2")["reason"])

    def test_read_and_probe_take_each_password(self):
        chip = self.chip()
        for options, element in ((FIELDS, "document"), (["--can", "500540"], "can")):
            folder = self.fresh("read")
            self.call("read", "--chip", chip, *options, "--out", folder)
            self.assertIn("".join(ZONE).encode(), (folder / "files" / "DG1.bin").read_bytes())
            self.call("audit", "verify", folder)
            draft = ElementTree.fromstring(self.call("probe", "--chip", chip, *options).stdout)
            self.assertEqual([each.tag for each in draft.find("passwords")], [element])
            self.assertEqual(draft.find("access").get("bac"), "yes")
        self.assertIn("check the CAN",
                      self.refused("probe", "--chip", chip, "--can", "1234", status=3))
        self.assertIn("go together", self.refused("probe", "--chip", chip, *FIELDS[:4]))

    def test_a_statement_without_a_usable_password_is_refused(self):
        for ics, words in ((self.with_passwords(""), "--samples"),
                           (self.with_passwords(CAN, ROOT / "ics" / "bac-only.xml"),
                            "only with PACE")):
            self.assertIn(words, self.refused("run", "--ics", ics, "--simulate"))

    def test_each_sample_has_a_folder_that_stands_by_itself(self):
        ics, table = self.with_passwords(""), self.table(TABLE)
        chips = [self.chip("--samples", table, "--sample", place, ics=ics) for place in "12"]
        results = self.results("--samples", table, "--chip", chips[0], "--chip", chips[1],
                               *ONE_CASE, ics=ics)
        self.assertEqual([each["sample"]["id"] for each in results], ["A-01", "Prüfling 2"])
        table.unlink()
        folders = sorted(path for path in self.out.iterdir() if path.is_dir())
        numbers = ["UT0000001", "XY7654321"]
        for folder, own, other in zip(folders, numbers, reversed(numbers), strict=True):
            self.call("audit", "verify", folder)
            self.call("run", "--resume", folder)
            kept = (folder / "inputs" / "ics.xml").read_text()
            self.assertIn(own, kept)
            self.assertNotIn(other, kept)

    def test_a_row_replaces_the_passwords_of_the_statement(self):
        self.results("--samples", self.table("id,can\nB,123456\n"), "--simulate", *ONE_CASE)
        kept = ElementTree.parse(self.out / "inputs" / "ics.xml")
        self.assertEqual([each.text for each in kept.find("passwords")], ["123456"])

    def test_tables_as_spreadsheets_save_them(self):
        for text, encoding in ((TABLE.replace("\n", "\r\n"), "utf-8-sig"), (TABLE, "cp1252"),
                               (TABLE.replace(";", "\t"), "utf-16"),
                               (TABLE.replace("4711", "4.711"), "utf-8"),
                               (TABLE.replace("4711", "4711,0"), "utf-8"),
                               ("sep=,\r" + TABLE.replace(";", ",").replace("\n", "\r,,\r"),
                                "utf-8")):
            found = self.password_of(self.table(text, encoding), "--sample", "Prüfling 2")
            self.assertEqual((found[0][:9], found[0][13:19], found[0][21:], found[1]),
                             ("XY7654321", "740504", "310325", "004711"))
        for text in ('ID,MRZ\r\nA,"{}\n{}"\r\n', "id;MRZ line 1;MRZ line 2\nA; {} ;{}"):
            found = self.password_of(self.table(text.format(*ZONE)))
            self.assertEqual(found, (ZONE[1][:27], ""))

    def test_a_bad_table_is_refused_with_its_line(self):
        for text, words in (("name,can\nA,123456\n", ":1: the first row"),
                            ("id,can\nA,123456\nA,123457\n", ":3: the id A"),
                            ('id,can\nA,"123456\n', ":2: a quote"),
                            ("id,can\nA,12,3456\n", ":2: the row has more cells"),
                            ("id,can\nA,\n", ":2: the sample has no password"),
                            ("id,number,birth,expiry\nA,1.2E+08,800101,360101\n",
                             ":2: the document"),
                            ("id,number,birth,expiry\nA,X1,04/05/80,360101\n", "two dates"),
                            ("id,can,reader\nA,123456,tcp:\n", "not on this machine"),
                            (TABLE, "2 samples need as many readers")):
            with self.subTest(text):
                table = self.table(text)
                self.assertIn(words, self.refused("run", "--ics", QUICK, "--samples", table))

    def test_a_lab_without_the_key_of_the_cvca_is_led_to_a_set(self):
        root = QUICK.parent / "set" / "CVCA_CERT_00.cvcert"
        chip, draft = self.chip(), self.fresh("draft.xml")
        self.call("probe", "--chip", chip, *FIELDS, "--cvca", root, "--out", draft)
        found, declared = (ElementTree.parse(path).find("terminal-authentication")
                           for path in (draft, QUICK))
        for name in ("algorithm", "trust-point"):
            self.assertEqual(found.find(name).attrib, declared.find(name).attrib)
        self.assertIn("certs import", self.refused("certs", "generate", "--ics", draft, "--cvca",
                                                   root, "--out", self.fresh()))
        self.call("certs", "import", root.parent, "--ics", draft, "--out", "imported")
        self.results("--chip", chip, "--certs", "imported", "--only", "ISO7816_J_1", ics=draft)
        for other, status, words in (("LINK_CERT_7", 3, "the sample's trust point is"),
                                     ("DV_CERT_1", 2, "not of a CVCA")):
            self.assertIn(words, self.refused("probe", "--chip", chip, *FIELDS, "--cvca",
                                              SETS / "ecdsa" / f"{other}.cvcert", status=status))
