"""Every case fails on a chip that has its defect, and at the step that is there to catch it."""
import json

from support import ROOT, ProgramTest, case_of, having


def failed_steps(case):
    return {step["step"] for one_pass in case["passes"] for step in one_pass["steps"]
            if step["verdict"] == "fail"}


class Faults(ProgramTest):
    def setUp(self):
        super().setUp()
        self.faults = json.loads(self.call("chip", "faults", "--json").stdout)

    def test_the_faults_reach_all_cases(self):
        ids = {case["id"] for case in json.loads(self.call("list", "--json").stdout)
               if case["id"].startswith(("LDS_", "ISO7816_"))}
        self.assertTrue(ids)
        self.assertEqual(ids - {i for fault in self.faults for i in fault["detected_by"]}, set())
        self.assertEqual(len({fault["name"] for fault in self.faults}), len(self.faults))

    def test_each_fault_fails_the_cases_that_it_names_at_their_steps(self):
        for fault in self.faults:
            self.assertTrue(fault["detected_by"], fault["name"])
            for case_id in fault["detected_by"]:
                with self.subTest(fault=fault["name"], case=case_id):
                    results = self.results("--simulate", "--fault", fault["name"], "--only",
                                           case_id, ics=ROOT / fault["ics"], status=1)
                    self.assertEqual(having(results, "fail"), [case_id])
                    self.assertEqual(min(failed_steps(case_of(results, case_id))),
                                     fault["steps"][case_id])
