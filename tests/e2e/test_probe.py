"""probe: the draft says what the chip was made from, and runs."""
import re
import xml.etree.ElementTree as ElementTree

from lab_support import MRZ, OTHER_NUMBER, LabTest, reasons, state_of
from support import EXAMPLES, QUICK, ROOT, SETS, having

SHOWN = {"access": ["bac"], "pace": ["mapping", "parameters", "cipher", "explicit"],
         "chip-authentication": ["explicit-key-selection"], "key": ["parameters", "cipher", "id"],
         "algorithm": ["signature", "curve", "bits", "hash"],
         "active-authentication": ["signature", "curve", "bits"],
         "files": ["master-file", "ef-atr-info", "dg3", "dg4"],
         "commands": ["odd-ins", "extended-length"]}


def facts(path):
    return sorted((element.tag, [sorted(element.get(name, "").split())
                                 for name in SHOWN[element.tag]])
                  for element in ElementTree.parse(path).iter() if element.tag in SHOWN)


class Probe(LabTest):
    def test_the_draft_of_each_example_has_its_facts_and_passes_the_checks(self):
        for ics in EXAMPLES:
            root = ElementTree.parse(ics).getroot()
            section = root.find("terminal-authentication")
            if section is None or root.find("passwords/mrz") is None:
                continue
            with self.subTest(ics=ics.name):
                chip, draft = self.chip(ics=ics), self.fresh("draft.xml")
                before = state_of(chip)
                self.call("probe", "--chip", chip, "--mrz", root.findtext("passwords/mrz"),
                          "--certs", ics.parent / section.get("certificates"), "--out", draft)
                self.assertEqual((facts(draft), state_of(chip)), (facts(ics), before))
                results = self.results("--chip", chip, "--only", "*_K_19", ics=draft)
                self.assertEqual((having(results, "pass"), reasons(results, "differs")),
                                 (["ISO7816_K_19"], []))

    def test_a_passport_without_eac_is_drafted_whole_and_runs_without_certificates(self):
        for name in ("pace-only.xml", "bac-only.xml"):
            root = ElementTree.parse(ROOT / "ics" / name).getroot()
            chip, draft = self.chip(ics=ROOT / "ics" / name), self.fresh("draft.xml")
            self.call("probe", "--chip", chip, "--mrz", root.findtext("passwords/mrz"), "--out",
                      draft)
            drafted = ElementTree.parse(draft).getroot()
            self.assertEqual(drafted.findtext("plans"), "doc9303")
            self.assertEqual(drafted.find("files").attrib,
                             {"ef-dir": "no", **root.find("files").attrib})
            results = self.results("--chip", chip, "--only", "*_LDS_*", "--only", "*_D_1",
                                   ics=draft)
            self.assertEqual(reasons(results, "differs"), [])
            self.assertIn("DOC9303_ISO7816_D_1", having(results, "pass"))

    def test_chaining_is_tried_and_eac_brings_its_plan(self):
        for said in ("yes", "no"):
            chip = self.chip(ics=self.statement(("<commands", f'<commands chaining="{said}"'),
                                                source=QUICK))
            text = self.call("probe", "--chip", chip, "--mrz", MRZ).stdout
            self.assertIn(f'chaining="{said}"', text)
            self.assertIn("<plans>doc9303 eac1</plans>", text)
            self.assertIn("CHECK: DG3 did not show its encoding", text)

    def test_what_a_chip_does_not_show_is_marked(self):
        probe = ("probe", "--chip", self.chip(), "--mrz", MRZ.lower())
        text = self.call(*probe, "--can", "500540").stdout
        self.assertIn("<can>500540</can>", text)
        self.assertIn("Trust point 1 is UTTESTCVCA00001", text)
        self.assertRegex(text, "CHECK: the algorithm .* guesses")
        (self.scratch / "draft.xml").write_text(text)
        self.call("list", "--ics", "draft.xml")
        self.assertIn("CAN does not open", self.call(*probe, "--can", "123456").stdout)
        self.assertIn("exists already", self.refused(*probe, "--out", "draft.xml"))
        self.assertIn("digits", self.refused(*probe, "--can", "<x>"))

    def test_a_plain_passport_and_a_wrong_mrz(self):
        text = self.quick_statement().read_text()
        plain = self.fresh("plain.xml")
        plain.write_text(re.sub("<chip-authentication.*<files", "<files", text, flags=re.DOTALL))
        chip, draft = self.chip(ics=plain), self.fresh("draft.xml")
        self.call("probe", "--chip", chip, "--mrz", MRZ, "--out", draft)
        self.assertEqual(facts(draft), facts(plain))
        self.assertIn("check the MRZ", self.refused("probe", "--chip", chip, "--mrz",
                                                    MRZ.replace(*OTHER_NUMBER), status=3))
        self.assertIn("but the set", self.refused("probe", "--chip", chip, "--mrz", MRZ, "--certs",
                                                  SETS / "ecdsa", status=3))
