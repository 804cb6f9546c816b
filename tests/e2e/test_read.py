"""read: the files, and Passive, Active and Chip Authentication."""
import json
import shutil
import subprocess

from lab_support import MRZ, OTHER_NUMBER, LabTest, state_of
from pki_objects import children, content, seq, tlv
from support import DATA, DEMO, SETS, case_of, having, needs_data, verdicts

PASSIVE, ACTIVE, CHIP = (f"{kind}_AUTHENTICATION" for kind in ("PASSIVE", "ACTIVE", "CHIP"))


class Read(LabTest):
    def read(self, chip, *arguments, status=0, mrz=MRZ):
        self.out = self.fresh("read")
        return json.loads(self.call("read", "--mrz", mrz, "--chip", chip, "--json", "--out",
                                    self.out, *arguments, status=status).stdout)

    def openssl(self, arguments, content=None):
        return subprocess.run(["openssl", *arguments.split()], input=content, cwd=self.scratch,
                              check=True, capture_output=True).stdout

    def certify(self, name, subject, issuer=None):
        self.openssl(f"req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout "
                     f"{name}.key -out {name}.pem -subj /C=UT/CN={subject} -set_serial 7"
                     + (f" -CA {issuer}.pem -CAkey {issuer}.key" if issuer else ""))

    def sign(self, signer, content_type, content):
        return self.openssl(f"cms -sign -binary -nodetach -outform DER -signer {signer}.pem -inkey "
                            f"{signer}.key -econtent_type 2.23.136.1.1.{content_type}", content)

    def test_every_file_is_saved_and_the_chip_stays_as_it_is(self):
        chip = self.chip()
        before = state_of(chip)
        results = self.read(chip, "--certs", SETS / "ecdsa")
        self.assertEqual(having(results, "pass"), [PASSIVE, ACTIVE, CHIP])
        self.assertIn("no CSCA was given", case_of(results, PASSIVE)["reason"])
        for path in chip.glob("*.bin"):
            self.assertEqual((self.out / "files" / path.name).read_bytes(), path.read_bytes())
        self.assertEqual(state_of(chip), before)
        self.assertIn("DG3 was not read", self.read(chip, mrz=MRZ.lower())["deviations"][0])
        self.assertFalse((self.out / "files" / "DG3.bin").exists())

    def test_the_signer_is_held_against_a_certificate_or_a_master_list(self):
        chip = self.chip()
        for name, subject, issuer in (("csca", "CSCA", None), ("namesake", "CSCA", None),
                                      ("other", "Other", None), ("signer", "DS", "csca")):
            self.certify(name, subject, issuer)
        signed = self.openssl("cms -verify -noverify -binary -inform DER",
                              (chip / "EF_SOD.bin").read_bytes()[4:])
        (chip / "EF_SOD.bin").write_bytes(tlv(0x77, self.sign("signer", 1, signed)))
        members = b"".join(self.openssl(f"x509 -outform DER -in {name}.pem")
                           for name in ("namesake", "other", "csca"))
        listed = self.sign("other", 2, tlv(0x30, b"\x02\x01\x00" + tlv(0x31, members)))
        (self.scratch / "list.ml").write_bytes(listed)
        for trusted in ("csca.pem", "list.ml"):
            self.assertEqual(case_of(self.read(chip, "--csca", trusted), PASSIVE)["reason"],
                             "EF.SOD: NOT CHECKED: the hashes of DG3, DG4")
        self.assertTrue(self.verify(self.out)["verified"])
        for trusted, cause in (("other.pem", "not among the given CSCAs"),
                               ("namesake.pem", "no given key of C=UT, CN=CSCA")):
            self.assertIn(cause, case_of(self.read(chip, "--csca", trusted, status=1),
                                         PASSIVE)["reason"])
        (self.scratch / "list.ml").write_bytes(listed.replace(b"CSCA", b"CSCB"))
        self.assertIn("list.ml: the master list does not verify", self.refused(
            "read", "--mrz", MRZ, "--chip", chip, "--csca", "list.ml"))

    def test_the_certificate_that_is_trusted_is_the_one_that_verifies(self):
        """The sid names the genuine signer byte for byte, and the forger but for the case."""
        chip = self.chip()
        for name, subject, issuer in (("csca", "CSCA", None), ("false", "csca", None),
                                      ("signer", "DS", "csca"), ("forger", "DS", "false")):
            self.certify(name, subject, issuer)
        signed = self.openssl("cms -verify -noverify -binary -inform DER",
                              (chip / "EF_SOD.bin").read_bytes()[4:])
        genuine = self.openssl("x509 -outform DER -in signer.pem")
        for signer, issuer, named, added, status in (("signer", b"CSCA", b"csca", b"", 0),
                                                     ("forger", b"csca", b"CSCA", genuine, 1)):
            outer_type, data = children(self.sign(signer, 1, signed))
            *fields, certificates, infos = children(content(data))
            (chip / "EF_SOD.bin").write_bytes(tlv(0x77, seq(outer_type, tlv(0xA0, seq(
                *fields, tlv(0xA0, content(certificates), added), infos.replace(issuer, named))))))
            self.assertRegex(case_of(self.read(chip, "--csca", "csca.pem", status=status),
                                     PASSIVE)["reason"], "not among" if status else "DG3, DG4$")

    def test_each_authentication_fails_on_its_forgery(self):
        original, other = self.chip(), self.chip()
        for names, failed in ((["DG2.bin"], PASSIVE), (["AA_KEY.pkcs8"], ACTIVE),
                              (["chip.json"], CHIP)):
            chip = shutil.copytree(original, self.fresh("chip"))
            for name in names:
                shutil.copy(other / name, chip)
            self.assertEqual(having(self.read(chip, status=1), "fail"), [failed])
        (original / "DG15.bin").unlink()
        self.assertEqual(list(verdicts(self.read(original, status=1)).values()),
                         ["fail", "not-applicable", "pass"])

    def test_the_signers_certificate_and_the_files_encodings_are_judged(self):
        chip = self.chip(ics=self.statement(
            ("</ics>", '<simulation quirks="indefinite-sod wrong-record-length"/></ics>')))
        results = self.read(chip, "--signer-cases", status=3)  # for want of its CSCA
        self.assertEqual([verdicts(results)[name] for name in (PASSIVE, "CERT_CERT_2")],
                         ["pass", "pass"])
        self.assertRegex(str(case_of(results, PASSIVE)["controls"]), "EF.SOD.*DG2")
        self.assertTrue(self.verify(self.out)["verified"])

    @needs_data
    def test_the_files_and_master_lists_of_others(self):
        chip = self.chip()
        (chip / "DG15.bin").unlink()
        for name in ("DG1", "DG2", "DG3", "DG4", "DG14", "EF_COM", "EF_SOD"):
            shutil.copy(DATA / "lds" / "bsi-tr03105-5" / f"{name}.bin", chip)
        self.assertEqual(list(verdicts(self.read(chip, status=1)).values()),
                         ["pass", "not-applicable", "fail"])
        results = self.read(chip, "--csca", DATA / "pki/masterlist/DE_2026-05-28.ml", status=1)
        self.assertIn("not among the given CSCAs", case_of(results, PASSIVE)["reason"])

    def test_wrong_calls_and_a_wrong_mrz(self):
        chip = self.chip()
        results = self.read(chip, mrz=MRZ.replace(*OTHER_NUMBER), status=3)
        self.assertIn("check the MRZ", results["stopped"])
        for arguments, message in ((("--chip", chip), "a password is needed"),
                                   (("--ics", DEMO), "--reader"),
                                   (("--mrz", MRZ, "--simulate"), "give --ics"),
                                   (("--mrz", "P<UTO", "--chip", chip), "--mrz: "),
                                   (("--ics", DEMO, "--simulate", "--csca", DEMO), "demo.xml: ")):
            self.assertIn(message, self.refused("read", *arguments))
