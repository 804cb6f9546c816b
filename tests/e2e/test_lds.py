"""The layer 7 cases on saved files."""
import json
import shutil
import subprocess

from support import DATA, DEMO, QUICK, ProgramTest, having, ids_matching, needs_data, verdicts


class SavedFiles(ProgramTest):
    default_ics = QUICK

    def judge(self, folder, status=0):
        return json.loads(self.call("lds", folder, "--json", status=status).stdout)

    @needs_data
    def test_the_reference_data_sets_pass(self):
        for folder, units in (("bsi-2008", "EGH"), ("bsi-tr03105-5", "EGH"), ("persosim", "GH"),
                              (".", "EF")):
            for case_id, verdict in verdicts(self.judge(DATA / "lds" / folder)).items():
                self.assertEqual(verdict, "pass" if case_id[4] in units else "not-applicable",
                                 (folder, case_id))

    def test_files_saved_by_a_run_get_the_same_verdicts(self):
        on_chip = verdicts(self.results("--simulate", "--only", "LDS*"))
        saved = verdicts(self.judge(self.out / "files"))
        self.assertEqual(saved.pop("LDS_L_5"), "not-run")
        self.assertEqual(saved, {case_id: on_chip[case_id] for case_id in saved})

    def test_a_run_folder_keeps_what_was_judged(self):
        chip, out = self.chip(), self.fresh()
        passing = set(ids_matching("LDS_*", ics=DEMO)) - {"LDS_E_4", "LDS_F_1", "LDS_L_5"}
        self.assertIn(f"{len(passing)} pass, 0 fail",
                      self.call("lds", chip, "--out", out).stdout)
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
        done = self.call("lds", chip, "--signer-cases", "--issuer", csca, "--json", "--out", "run",
                         status=1)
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
