"""Mistakes in a statement, and statements other than the examples."""
import re
import subprocess

from support import DEMO, QUICK, ROOT, SETS, ProgramTest, case_of, having, ids_matching

PACE = '<pace mapping="generic" parameters="brainpoolP256r1" cipher="AES-128"/>'
KEY = '<key parameters="brainpoolP256r1" cipher="AES-128"/>'
ALGORITHM = '<algorithm signature="ECDSA" curve="brainpoolP256r1" hash="SHA-256"/>'
ACTIVE = '<active-authentication signature="ECDSA" curve="brainpoolP256r1" hash="SHA-256"/>'
TARGET = '<migration-target signature="RSA-PSS" bits="2048" hash="SHA-256"/>'
CHIP_AUTHENTICATION = re.search("<chip-auth.*</chip-authentication>", DEMO.read_text(),
                                re.DOTALL).group()
TA_END = "link-domain-parameters"  # libxml2 places a tag on its last line

# The old text, the new, a part of the message, and text on the line that the message names.
MISTAKES = [
    ("AES-128", "AES", "{'3DES', 'AES-128', 'AES-192', 'AES-256'}", "<pace"),
    ('dg3="yes"', 'dg3="maybe"', "{'yes', 'no'", "<files"),
    ('dg4="yes"', 'dg17="yes"', "Allowed: master-file, ef-atr-info, dg3, dg4", "<files"),
    (' odd-ins="yes"', "", "'odd-ins' is required", "<commands"),
    ('format="1"', 'format="2"', "{'1'}", "<ics"),
    ("UT0000001", "UT0000002", "check digit for the document number", "<mrz>"),
    ("<![CDATA[", "", "<mrz><![CDATA[ ... ]]></mrz>", "P<UTO"),
    ("500540", "50054O", "[0-9]{4,16}", "<can>"),
    (KEY, KEY + KEY, "an id each", "<key"),
    (ALGORITHM, ALGORITHM.replace('curve="brainpoolP256r1"', 'bits="2048"'), "needs a curve",
     "<algorithm"),
    (TARGET, TARGET.replace("SHA-256", "SHA-384"), "SHA-1, SHA-256 and SHA-512", "<migration"),
    (TARGET, '<trust-point name="X" effective="2026-01-01" expiry="2026-02-28"/>',
     "at least two months", 'name="X"'),
    (TARGET, '<trust-point name="X" effective="01.02.2026" expiry="2027-01-01"/>', "YYYY-MM-DD",
     'name="X"'),
    (TARGET, '<trust-point certificate="nowhere"/>', "nowhere: No such file", "nowhere"),
    ("certsets/ecdsa", "certsets/none", "none: No such file or directory; correct", TA_END),
    (f'certificates="{SETS}/ecdsa"', "", "or use --certs", TA_END),
    ("certsets/ecdsa", "certsets/rsa", "it is for RSA", TA_END),
    ('master-file="yes"', 'master-file="no"', 'needs master-file="yes"', "<files"),
    ("<commands", '<commands liveness="00 B0 81"', "command APDU", "<commands"),
    ('<ics format', '<!DOCTYPE ics [<!ENTITY x SYSTEM "secret.txt">]>\n<ics format', "DOCTYPE",
     "<!DOCTYPE"),
    (PACE, PACE.replace("generic", "chip-authentication").replace("AES-128", "3DES"),
     "needs a curve and AES", "<pace"),
    (PACE, PACE.replace("generic", "integrated").replace("brainpoolP256r1", "secp224r1"),
     "no integrated mapping on secp224r1", "<pace"),
    (f'bac="yes">\n    {PACE}', 'bac="no">', "a <pace> element, or both", "<access"),
    (KEY, KEY.replace("/>", ' id="1"/>'), "if, and only if, explicit-key-selection", "<key"),
    (f'selection="no">\n    {KEY}', f'selection="yes" invalid-key-id="7">\n{KEY[:-2]} id="7"/>',
     "the id that invalid-key-id names", "<key"),
    (CHIP_AUTHENTICATION, "", "needs a <chip-authentication>", TA_END),
    (ALGORITHM, "", "exactly one <algorithm>", TA_END),
    (ALGORITHM, ALGORITHM * 2, "exactly one <algorithm>", TA_END),
    (ALGORITHM, ALGORITHM.replace("ECDSA", "RSA"), "RSA needs a size", "<algorithm"),
    ('link-domain-parameters="yes"', "", "with ECDSA, declare", " " * 27 + ">"),
    ("date-validation", 'unsupported-chat-oid="0.4.0.127.0.7.3.1.2.1" date-validation',
     "other than id-IS", TA_END),
    ("date-validation", 'unsupported-chat-oid="1.2.x" date-validation', "a dotted OID", TA_END),
    (TARGET, ALGORITHM.replace("algorithm", "migration-target"), "must differ", "<migration"),
    (TARGET, TARGET.replace("2048", "1024").replace("SHA-256", "SHA-512"), "at least 1280 bits",
     "<migration"),
    (TARGET, TARGET * 40, "not expected", "<migration"),
    (TARGET, '<trust-point name="X"/>', "either a certificate, or a name", 'name="X"'),
    (TARGET, '<trust-point name="X"/>' * 2, "declare one <trust-point>", 'name="X"'),
    (TARGET, '<trust-point name="XÜ" effective="2026-01-01" expiry="2027-01-01"/>',
     "1 to 16 ASCII characters", 'name="X'),
    (TARGET, f'<trust-point certificate="{DEMO}"/>', f"{DEMO}: ", str(DEMO)),
    (ACTIVE, '<active-authentication signature="RSA-PSS" bits="2048" hash="SHA-256"/>',
     "the signatures RSA and ECDSA", "<active"),
    ("</ics>", f'<passive-authentication csca="{DEMO}"/></ics>', "not an X.509 certificate",
     "<passive"),
    ('extended-length="yes"', 'extended-length="no" read-size="232"', "16 to 231", "<commands"),
    ("<commands", '<commands liveness="0C B0 81 00 00"', "an unprotected command", "<commands"),
    ("</ics>", "<plans>eac1 doc9330</plans></ics>", 'no plan "doc9330"; the plans are', "<plans"),
    ("</ics>", "<plans>esign</plans></ics>", "is for the eSign application", "<plans"),
    ("</ics>", "<plans> </plans></ics>", "name at least one plan", "<plans"),
    ('master-file="yes" ef-atr-info="yes"', 'master-file="no" ef-atr-info="no" ef-dir="yes"',
     "EF.DIR lies in the master file", "<files"),
    ('dg4="yes"', 'dg4="no" irises="39794-6"', 'so it needs dg4="yes"', "<files"),
    ('dg4="yes"', 'dg4="yes" portrait="39794-4"', "{'19794-5', '39794-5'}", "<files"),
    ("<commands", '<commands own-statuses="6F"', "status words in hex", "<commands"),
    ("<commands", '<commands own-statuses="6F0 16400"', "status words in hex", "<commands"),
    ("</ics>", '<simulation cvca-sfi="11"/></ics>', "needs cvca-fid", "<simulation"),
    ("</ics>", '<simulation cvca-fid="0101"/></ics>', "011C, or 0120 to 2EFF", "<simulation"),
]
CARD_MISTAKES = [
    ('mapping="generic"', 'mapping="chip-authentication"', "EAC 2 starts from", "<access"),
    ('key-template=', 'digest-info="yes" key-template=', 'signature="RSA" only', '"yes" key-'),
    ("<puk>", '<puk env="OUR_PUK">', "either the digits or env", "<puk"),
    (ALGORITHM, ALGORITHM.replace("ECDSA", "RSA"), "RSA needs a size", "<algorithm"),
]


class Mistakes(ProgramTest):
    def test_each_gets_its_file_line_and_remedy_before_the_chip_is_touched(self):
        for source, mistakes in ((DEMO, MISTAKES), (ROOT / "ics" / "esign.xml", CARD_MISTAKES)):
            for old, new, message, place in mistakes:
                with self.subTest(message):
                    ics = self.statement((old, new), source=source)
                    lines = ics.read_text().splitlines()
                    line = next(n for n, text in enumerate(lines, 1) if place in text)
                    error = self.refused("run", "--ics", ics, "--chip", "no-such-chip")
                    self.assertIn(f"{ics}:{line}: ", error)
                    self.assertIn(message, error)

    def test_files_beyond_the_limits_or_without_xml_are_refused(self):
        for content, message in ((b" " * (1 << 20) + b"<ics/>", "limit of 1024 KiB"),
                                 (b"<a>" * 5000, "nested deeper"), (b"", ":1: "),
                                 (b"\0\1\2", ":1: ")):
            path = self.fresh("ics.xml")
            path.write_bytes(content)
            self.assertIn(message, self.refused("list", "--ics", path))

    def test_a_set_that_does_not_suit_the_statement_is_refused(self):
        for old, new, message in (
                ('link-domain-parameters="yes"', 'link-domain-parameters="no"', "LINK_CERT_7"),
                ('bits="2048"', 'bits="3072"', "no target"),
                ("date-validation", 'unsupported-chat-oid="1.2.3" date-validation', "DV_CERT_1i"),
                (TARGET, '<trust-point name="X" effective="2026-01-01" expiry="2027-01-01"/>',
                 "its root is")):
            ics = self.statement((old, new))
            self.assertIn(message, self.refused("run", "--ics", ics, "--simulate"))


class Variants(ProgramTest):
    def test_encodings_give_the_same_selection(self):
        expected = self.call("list", "--ics", DEMO).stdout
        text = DEMO.read_text().replace('"yes"', '" Yes "').replace("\n", "\r\n")
        for content in (text.encode("utf-8-sig"), text.replace("UTF-8", "UTF-16").encode("utf-16")):
            path = self.fresh("ics.xml")
            path.write_bytes(content)
            self.assertEqual(self.call("list", "--ics", path).stdout, expected)

    def test_other_ciphers_and_parameters_open_the_chip(self):
        for parameters, cipher, active in (
                ("modp1024-160", "3DES", 'signature="RSA" bits="2048" hash="SHA-256"'),
                ("secp521r1", "AES-192", 'signature="ECDSA" curve="secp521r1" hash="SHA-512"'),
                ("brainpoolP512r1", "AES-256", 'signature="RSA" bits="1536" hash="SHA-1"'),
                ("modp2048-224", "AES-128", 'signature="ECDSA" curve="secp224r1" hash="SHA-224"')):
            chosen = f'parameters="{parameters}" cipher="{cipher}"'
            ics = self.statement(
                (PACE, f'<pace mapping="generic" {chosen}/>{PACE}'),
                (KEY, f'<key {chosen} id="300"/>{KEY[:-2]} id="1"/>'),
                ('explicit-key-selection="no"', 'explicit-key-selection="yes"'),
                (ACTIVE, f"<active-authentication {active}/>"))
            results = self.results("--simulate", "--only", "*K_19", "--only", "*7816_L_1?", ics=ics)
            self.assertEqual(having(results, "pass"),
                             ids_matching("*K_19", "*7816_L_1?", ics=DEMO))

    def test_a_chip_without_extended_length_fails_nothing_for_it(self):
        ics = self.statement(('extended-length="yes"', 'extended-length="no"'), source=QUICK)
        results = self.results("--simulate", ics=ics, status=3)
        self.assertIn("extended length", case_of(results, "ISO7816_M_3")["reason"])
        self.assertEqual(case_of(results, "LDS_G_2")["verdict"], "pass")

    def test_a_sample_without_terminal_authentication_has_only_layer_7_cases(self):
        text = DEMO.read_text()
        ics = self.fresh("ics.xml")
        ics.write_text(text[:text.index("<chip-auth")] + text[text.index("<files"):])
        self.assertEqual({case_id[:5] for case_id in having(self.results("--simulate", ics=ics),
                                                            "pass")}, {"LDS_G", "LDS_H", "LDS_L"})

    def test_doc_9303_runs_on_a_sample_with_eac_without_its_certificates(self):
        ics = self.statement((f'certificates="{SETS}/ecdsa"', ""))
        results = self.results("--simulate", "--plan", "doc9303", "--only", "*7816_B_4[01]",
                               ics=ics, status=3)
        self.assertEqual(having(results, "pass"), ["DOC9303_ISO7816_B_40"])
        self.assertEqual(having(results, "inconclusive"), ["DOC9303_ISO7816_B_41"])

    def test_the_signer_is_checked_against_a_declared_csca(self):
        chip, other = self.chip(), self.chip()
        for owners, status in (([other, chip], 0), ([other], 3)):
            csca, signer = self.fresh("csca.pem"), self.fresh("signer.pem")
            for owner in owners:  # a simulated signer certifies itself
                subprocess.run(["openssl", "cms", "-verify", "-noverify", "-inform", "DER",
                                "-signer", signer], input=(owner / "EF_SOD.bin").read_bytes()[4:],
                               check=True, capture_output=True)
                with csca.open("a") as bundle:
                    bundle.write(signer.read_text())
            ics = self.statement(("</ics>", f'<passive-authentication csca="{csca}"/></ics>'))
            results = self.results("--chip", chip, "--only", "*K_19", ics=ics, status=status)
        self.assertIn("not certified by the CSCA", case_of(results, "ISO7816_K_19")["reason"])
