"""Every case of Part 5 passes one generated object and fails another, step by step."""
import collections
import json
import re

from pki_samples import all_samples
from support import ProgramTest, catalogue

TIME_CASES = "CERT_VAL_2 CRL_TUP_2 CRL_NUP_2 CRL_REC_3 ML_SAT_3 DL_SAT_3".split()
# doc/pki.md gives the reasons.
CANNOT_FAIL = {"CERT_BKU_3.3", "CERT_ECDSA_6.1", "CERT_ECDSA_7.1", "CRL_TUP_2.5", "CRL_REC_3.5",
               "ML_SAT_3.5", "DL_SAT_3.5"}
ONLY_DIAGNOSED = {"CERT_SER_2.3", "CERT_ALG_2.4", "CERT_ALG_3.4", "CRL_ALG_2.4", "ML_ALG_3.5",
                  "DL_ALG_3.5"} | {f"{case}.{step}" for case in TIME_CASES for step in (1, 2)}


class Cases(ProgramTest):
    def file(self, der):
        path = self.fresh("object")
        path.write_bytes(der)
        return str(path)

    def judge(self, samples):
        """Each sample with its subject and cases. Those that cannot be issuers share a call."""
        batches = collections.defaultdict(list)
        for sample in samples:
            alone = sample.der if sample.profile.startswith("CSCA") else None
            batches[sample.issuers, sample.forced and sample.profile, alone].append(sample)
        for (issuers, profile, _), batch in batches.items():
            options = [f"--issuer={self.file(der)}" for der in issuers]
            options += [f"--profile={profile}"] * bool(profile)
            done = self.call("pki", "--json", "--state=NL", *options,
                             *(self.file(sample.der) for sample in batch),
                             status=int(any(sample.fails for sample in batch)))
            results, cases = json.loads(done.stdout), collections.defaultdict(list)
            for case in results["cases"]:
                cases[case["subject"]].append(case)
            self.assertEqual(len(results["subjects"]), len(batch))
            for sample, subject in zip(batch, results["subjects"]):
                yield sample, subject, cases[subject["name"]]

    def failed_steps(self, case, size):
        for run in case["passes"]:
            self.assertEqual([step["step"] for step in run["steps"]],
                             list(range(1, case["steps"] + 1)), case["id"])
            for step in run["steps"]:
                if step["verdict"] == "fail":
                    self.assertTrue(step["action"] and step["expected"], step)
                    offset = re.search(r". at offset (\d+)$", step["observed"])[1]
                    self.assertLess(int(offset), size)
                    yield f"{case['id']}.{step['step']}"

    def test_each_sample_fails_its_steps_and_no_others(self):
        step_counts, passed, failed, diagnosed, clean = {}, set(), set(), set(), set()
        samples = list(all_samples())
        for sample, subject, cases in self.judge(samples):
            with self.subTest(profile=sample.profile, fails=sample.fails):
                self.assertEqual(subject["profile"], sample.profile)
                steps = {step for case in cases
                         for step in self.failed_steps(case, len(sample.der))}
                self.assertEqual(steps, set(sample.fails.split()))
                findings = {case["id"] + "." + control["observed"].split()[1]
                            for case in cases for control in case.get("controls", ())}
                self.assertEqual(findings, set(sample.finding.split()))
                step_counts |= {case["id"]: case["steps"] for case in cases}
                passed |= {case["id"] for case in cases if case["verdict"] == "pass"}
                failed |= steps
                diagnosed |= findings
                if not steps:
                    self.assertNotIn("inconclusive", [case["verdict"] for case in cases])
                    clean.add(sample.profile)
        every_step = {f"{case}.{step + 1}" for case, count in step_counts.items()
                      for step in range(count)}
        self.assertEqual(step_counts, {case["id"]: case["steps"] for case in catalogue()
                                       if "Part 5" in case["standard"]})
        self.assertEqual(clean, {sample.profile for sample in samples})
        self.assertEqual(passed, set(step_counts))
        self.assertEqual({step.split(".")[0] for step in failed}, set(step_counts))
        self.assertEqual(every_step - failed, CANNOT_FAIL | ONLY_DIAGNOSED)
        self.assertLessEqual(ONLY_DIAGNOSED, diagnosed)
