"""audit verify: edits are named even where the manifest was recomputed to match."""
import json
import shutil

from folder_edits import flip, set_response
from lab_support import MRZ, LabTest, recompute_manifest, write_trace
from support import ROOT, case_of, read_trace

SOME = ("--only", "*_H_[38]", "--only", "*_K_1a", "--only", "LDS_F_1")


def find(trace, name, case, **fields):
    wanted = dict(fields, event=name, case=f"ISO7816_{case}")
    return next(event for event in trace if wanted.items() <= event.items())


class Verify(LabTest):
    def record(self, *arguments, status=0):
        self.results("--simulate", *SOME, *arguments, status=status, ics=self.quick_statement())
        self.original = self.out

    def edited(self, edit):
        """The problems of a copy, once `edit` has changed its trace, its results or its files."""
        self.out = shutil.copytree(self.original, self.fresh("copy"))
        trace, results = read_trace(self.out), json.loads((self.out / "results.json").read_text())
        edit(trace, results)
        write_trace(self.out, trace)
        (self.out / "results.json").write_text(json.dumps(results))
        recompute_manifest(self.out)
        return "\n".join(self.verify(self.out, status=1)["problems"])

    def test_a_whole_run_is_judged_again_without_chip_or_keys(self):
        certificates = self.copy_of_set()
        (certificates / "CVCA_KEY_00.pkcs8").unlink()
        results = self.results("--simulate", "--certs", certificates, status=3)
        shutil.rmtree(certificates)
        macs = sum(event["event"] == "decrypted" for event in read_trace(self.out))
        self.assertIn(f"{results['apdus']} APDUs, {macs} responses whose MAC verifies",
                      self.call("audit", "verify", self.out).stdout)

    def test_an_edit_shows_against_the_manifest(self):
        self.record()
        (self.out / "report.html").write_text("All is well.")
        self.assertIn("report.html", self.verify(self.out, status=1)["problems"][0])

    def test_an_edited_response_is_named_wherever_it_is_edited(self):
        self.record()
        line = find(read_trace(self.out), "response", "K_1a", step=6)["n"]
        for index in (8, -8, -1):  # the cryptogram, the MAC, the status outside both
            self.assertIn(f"line {line} (ISO7816_K_1a, BAC, step 6): this response was edited",
                          self.edited(lambda trace, _: trace[line - 1].update(
                              wire=flip(trace[line - 1]["wire"], index))))
        self.assertRegex(
            self.edited(lambda trace, _: set_response(trace[line - 1],
                                                      flip(trace[line - 1]["wire"], 8))),
            f"the response in line {line} is recorded as sound, but .*MAC")

    def test_an_edited_plain_response_changes_the_verdict(self):
        self.record("--no-controls", "--no-repeat")
        self.assertIn("gives ISO7816_H_8 the verdict pass, but the trace leads to fail",
                      self.edited(lambda trace, _: set_response(
                          find(trace, "response", "H_8", step=2), "429000")))

    def test_edits_to_what_the_terminal_did_are_named(self):
        self.record()
        for name, field in (("decrypted", "plain"), ("command", "wire"), ("random", "bytes"),
                            ("session-keys", "mac"), ("signature", "bytes")):
            def edit(trace, _):
                event = find(trace, name, "K_1a")
                event[field] = flip(event[field], 3)

            self.assertRegex(self.edited(edit), r"trace.jsonl line \d+ \(ISO7816_K_1a", name)
        self.assertIn("lines were added or removed", self.edited(lambda trace, _: trace.pop(200)))
        self.assertIn("the trace leads to inconclusive",
                      self.edited(lambda trace, _: trace.__delitem__(slice(200, None))))

    def test_a_failure_turned_into_a_pass_everywhere_is_named(self):
        def edit(trace, results):
            for record in (find(trace, "verdict", "H_3"), case_of(results, "ISO7816_H_3"),
                           find(trace, "step", "H_3", verdict="fail")):
                record["verdict"] = "pass"

        self.record("--fault", "plain-errors", status=1)
        self.assertTrue(self.verify(self.out)["verified"])
        problems = self.edited(edit)
        self.assertRegex(problems, r'\(ISO7816_H_3\): the verdict event has "pass" .* gives "fail"')
        self.assertIn("gives ISO7816_H_3 the verdict pass, but the trace leads to fail", problems)

    def test_other_edits_to_the_results_and_files_are_named(self):
        self.record()
        for edit, problem in (
                (lambda _, results: results["cases"].pop(0), "where LDS_E_"),
                (lambda _, results: results["cases"].append({}), "it has no id"),
                (lambda _, results: results["cases"].append(results["cases"][0]), "more cases"),
                (lambda _, results: results.update(simulated=False), '"simulated"'),
                (lambda _, results: results["summary"].update({"pass": 99}), '"summary"'),
                (lambda _, results: case_of(results, "LDS_F_1").update(passes=[]), '"passes"'),
                (lambda *_: (self.out / "files" / "DG14.bin").write_bytes(b"n"), "files/DG14.bin"),
                (lambda *_: (self.out / "inputs" / "ics.xml").write_text("<ics/>"), "ics.xml")):
            self.assertIn(problem, self.edited(edit))
        (self.original / "trace.jsonl").unlink()
        recompute_manifest(self.original)
        self.assertIn("trace.jsonl is missing", self.verify(self.original, status=1)["problems"])

    def test_a_reading_is_judged_again(self):
        self.original = self.fresh()
        self.call("read", "--mrz", MRZ, "--chip", self.chip(), "--out", self.original)
        self.assertTrue(self.verify(self.original)["replayed"])
        self.assertIn("the trace leads to pass", self.edited(
            lambda _, results: results["cases"][1].update(verdict="fail")))
        self.assertIn("subject", self.edited(lambda trace, _: trace[1].pop("sample")))

    def test_a_folder_without_a_chip_has_only_its_manifest_checked(self):
        out = self.fresh()
        self.call("lds", self.chip(), "--out", out)
        self.assertIn("No chip took part", self.call("audit", "verify", out).stdout)
        self.assertIn("not a run folder", self.refused("audit", "verify", self.scratch))
        results = json.loads((out / "results.json").read_text())
        (out / "results.json").write_text(json.dumps(dict(results, revision=0)))
        self.assertIn("an earlier revision", self.call("audit", "verify", out, status=1).stdout)

    def test_a_run_of_the_first_release_opens_and_says_that_it_cannot_be_replayed(self):
        self.out = self.copy_of(ROOT / "tests/e2e/stored/run-1")
        audit = self.verify(self.out, status=3)
        self.assertEqual((audit["problems"], audit["replayed"]), ([], False))
        self.assertIn("cannot be judged again from its trace", audit["unchecked"][0])
        self.assertIn("cannot be resumed", self.refused("run", "--resume", self.out))
        results = json.loads((self.out / "results.json").read_text())
        case_of(results, "ISO7816_H_1")["verdict"] = "pass"
        (self.out / "results.json").write_text(json.dumps(results))
        self.assertIn("the trace records not-run", self.verify(self.out, status=1)["problems"][0])
