"""The layer 7 cases on saved files."""
import json
import shutil
import subprocess

from support import (DATA, DEMO, QUICK, ROOT, ProgramTest, case_of, having, ids_matching,
                     needs_data, verdicts)

BAC_ONLY = ROOT / "ics" / "bac-only.xml"


def data_cases(numbers):
    return ["DOC9303_LDS_" + number for number in numbers.split()]


class SavedFiles(ProgramTest):
    default_ics = QUICK

    def judge(self, folder, status=0):
        return json.loads(self.call("lds", folder, "--json", status=status).stdout)

    @needs_data
    def test_the_reference_data_sets_fail_only_for_their_known_defects(self):
        """doc/doc9303.md names each defect."""
        for folder, units, defects in (("bsi-2008", "EGH", "A_5 C_13 D_5 D_6 D_7 J_5"),
                                       ("bsi-tr03105-5", "EGH", "A_5 C_13 D_6"),
                                       ("persosim", "GH", "C_13 D_6 I_1"), (".", "EF", "C_23")):
            results = self.judge(DATA / "lds" / folder, status=1)
            self.assertEqual(having(results, "fail"), data_cases(defects))
            self.assertEqual(having(results, "inconclusive"), [])
            for case_id in ids_matching("LDS_*"):
                self.assertEqual(verdicts(results)[case_id],
                                 "pass" if case_id[4] in units else "not-applicable",
                                 (folder, case_id))
        for folder in ("eac2-example-dh", "eac2-example-ecdh"):
            self.judge(DATA / "lds" / folder)

    @needs_data
    def test_the_newer_reference_set_agrees_with_itself_without_its_spare_key(self):
        folder = self.fresh()
        shutil.copytree(DATA / "lds" / "bsi-tr03105-5", folder, copy_function=shutil.copyfile,
                        ignore=shutil.ignore_patterns("DG15*"))
        folder.chmod(0o700)
        self.assertEqual(having(self.judge(folder, status=1), "fail"), data_cases("C_13"))

    def test_files_saved_by_a_run_get_the_same_verdicts(self):
        on_chip = verdicts(self.results("--simulate", "--only", "LDS*"))
        saved = {case_id: verdict for case_id, verdict
                 in verdicts(self.judge(self.out / "files")).items() if case_id in on_chip}
        self.assertEqual(saved.pop("LDS_L_5"), "not-run")
        self.assertEqual(saved, {case_id: on_chip[case_id] for case_id in saved})

    def test_a_run_folder_keeps_what_was_judged(self):
        chip, out = self.chip(), self.fresh()
        passing = set(ids_matching("LDS_*", ics=DEMO)) - {"LDS_E_4", "LDS_F_1", "LDS_L_5"}
        self.assertIn(" pass, 0 fail", self.call("lds", chip, "--out", out).stdout)
        self.assertLess(passing, set(having(self.judge(out / "files"), "pass")))
        self.assertEqual(verdicts(json.loads((out / "results.json").read_text())),
                         verdicts(self.judge(out / "files")))

    def test_a_file_longer_than_its_header_says_fails_on_the_chip_and_saved(self):
        chip = self.chip()
        with open(chip / "DG3.bin", "ab") as file:
            file.write(bytes(700))
        self.assertEqual(having(self.judge(chip, status=1), "fail"), ["LDS_G_2"])
        self.assertEqual(having(self.results("--chip", chip, "--only", "LDS*", status=1), "fail"),
                         ["LDS_G_2"])

    def test_usual_names_are_found_and_two_for_one_file_are_refused(self):
        chip = self.chip()
        for name in ("dg3.BIN", "EF.DG3", "EF_DG3.bin", "0103.bin", "Datagroup3.bin"):
            folder = self.fresh()
            folder.mkdir()
            shutil.copy(chip / "DG3.bin", folder / name)
            self.assertEqual(having(self.judge(folder), "pass"), ids_matching("LDS_G_*"))
        shutil.copy(chip / "DG3.bin", folder)
        self.assertIn("name the same file", self.refused("lds", folder))

    def test_the_signer_is_judged_on_request_with_its_state_and_issuer(self):
        chip, csca = self.chip(), self.fresh("csca.pem")  # a simulated signer certifies itself
        subprocess.run(["openssl", "cms", "-verify", "-noverify", "-inform", "DER", "-signer",
                        csca], input=(chip / "EF_SOD.bin").read_bytes()[4:], check=True,
                       capture_output=True)
        self.assertNotIn("CERT_CERT_2", verdicts(self.judge(chip)))
        (chip / "EF_SOD.bin").rename(chip / "011d.bin")
        done = self.call("lds", chip, "--signer-cases", "--issuer", csca, "--json", "--out", "run")
        found = verdicts(json.loads(done.stdout))
        self.assertEqual([found[name] for name in ("CERT_CERT_2", "CERT_ISS_4", "CERT_ISS_5")],
                         ["pass"] * 3)
        self.call("audit", "verify", "run")
        (chip / "011d.bin").write_bytes(b"\x77\x00")
        self.assertIn("EF.SOD: ", self.refused("lds", chip, "--signer-cases"))
        (chip / "011d.bin").unlink()
        self.assertIn("EF_SOD.bin is not here", self.refused("lds", chip, "--signer-cases"))

    def test_no_files_and_huge_files_are_unusable_input(self):
        self.assertIn("none of DG3.bin", self.refused("lds", self.scratch))
        (self.scratch / "DG3.bin").symlink_to("/dev/zero")
        self.assertIn("limit of 4096 KiB", self.refused("lds", self.scratch))


class DataCases(ProgramTest):
    default_ics = BAC_ONLY

    def saved(self, folder, *arguments, status=0):
        return json.loads(self.call("lds", folder, "--json", *arguments, status=status).stdout)

    def on_chip(self, chip, status, ics=None):
        return self.results("--chip", chip, "--only", "DOC9303_LDS*", status=status, ics=ics)

    def test_the_files_of_each_example_pass(self):
        for name in ("pace-only.xml", "id-card.xml"):
            self.saved(self.chip(ics=ROOT / "ics" / name))

    def test_a_badly_personalised_passport_fails_on_the_chip_and_saved(self):
        chip = self.chip()
        dg1 = bytearray((chip / "DG1.bin").read_bytes().replace(b"SPECIMEN", b"WRONGGUY"))
        dg1[5 + 53] ^= 1
        (chip / "DG1.bin").write_bytes(dg1)
        (chip / "DG2.bin").write_bytes(b"\x75\x05\x04\x03abc")
        (chip / "EF_COM.bin").write_bytes(bytes.fromhex("6014 5F0104 30313037 5F3606 303430303030"
                                                        "5C02 6175"))
        self.assertEqual(having(self.saved(chip, "--out", "saved", status=1), "fail"),
                         data_cases("A_5 B_7 B_13 C_3 D_6"))
        self.call("audit", "verify", "saved")
        self.assertEqual(having(self.on_chip(chip, 1), "fail"),
                         data_cases("A_5 B_7 B_13 B_14 C_3 D_6"))
        self.call("audit", "verify", self.out)

    def test_files_that_are_larger_than_their_content_pass_on_the_chip(self):
        ics = ROOT / "ics" / "pace-only.xml"
        chip = self.chip(ics=ics)
        for name in ("EF_CardAccess", "EF_COM", "EF_SOD", "DG1", "DG2", "DG14", "DG15"):
            with open(chip / f"{name}.bin", "ab") as file:
                file.write(bytes(40))
        results = self.results("--chip", chip, "--only", "DOC9303_LDS*",
                               "--only", "DOC9303_ISO7816_[PR]_[16]", ics=ics)
        self.assertIn("EF.CardAccess has padding", json.dumps(results))

    def test_a_file_that_is_gone_fails_on_the_chip_and_is_named_in_a_folder(self):
        chip = self.chip()
        (chip / "DG7.bin").unlink()
        self.assertIn("the hash of DG7", case_of(self.saved(chip), "DOC9303_LDS_D_6")["reason"])
        self.assertEqual(having(self.on_chip(chip, 1), "fail"), data_cases("A_5 D_6"))

    def test_a_data_group_that_the_statement_leaves_out_is_not_passed_over(self):
        silent = self.statement((' dg11="yes"', ""), source=BAC_ONLY)
        self.assertIn("DOC9303_LDS_A_5",
                      having(self.on_chip(self.chip(), 3, ics=silent), "inconclusive"))

    def test_the_signer_must_come_from_the_csca_that_is_named(self):
        chip, other = self.chip(), self.chip()
        for owner, status in ((chip, 0), (other, 1)):
            csca = self.fresh("csca.pem")
            subprocess.run(["openssl", "cms", "-verify", "-noverify", "-inform", "DER", "-signer",
                            csca], input=(owner / "EF_SOD.bin").read_bytes()[4:], check=True,
                           capture_output=True)
            out = self.fresh()
            results = self.saved(chip, "--issuer", csca, "--out", out, status=status)
            self.assertEqual(having(results, "fail"), data_cases("D_7" * status))
            self.call("audit", "verify", out)
