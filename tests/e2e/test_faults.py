"""Every case fails on a chip that has its defect, and at the step that is there to catch it."""
import json

from support import DEMO, EXAMPLES, QUICK, ROOT, ProgramTest, case_of, catalogue, having


def failed_steps(case):
    return {step["step"] for one_pass in case["passes"] for step in one_pass["steps"]
            if step["verdict"] == "fail"}


def statement_for(fault, case_id):
    """A fault's first case runs with the listed statement, and the others on a faster curve."""
    listed = ROOT / fault["ics"]
    return QUICK if listed == DEMO and case_id != fault["detected_by"][0] else listed


class Faults(ProgramTest):
    def setUp(self):
        super().setUp()
        self.faults = json.loads(self.call("chip", "faults", "--json").stdout)

    def test_the_faults_reach_every_chip_case(self):
        cases = {case["id"] for ics in EXAMPLES for case in catalogue(ics)}
        self.assertTrue(cases)
        self.assertEqual({i for fault in self.faults for i in fault["detected_by"]}, cases)

    def test_no_name_is_given_twice(self):
        names = [fault["name"] for fault in self.faults]
        self.assertCountEqual(names, set(names))

    def test_each_fault_fails_the_cases_that_it_names_at_their_steps(self):
        for fault in self.faults:
            self.assertTrue(fault["detected_by"], fault["name"])
            for case_id in fault["detected_by"]:
                with self.subTest(fault=fault["name"], case=case_id):
                    results = self.results("--simulate", "--fault", fault["name"], "--only",
                                           case_id, ics=statement_for(fault, case_id), status=1)
                    self.assertEqual(having(results, "fail"), [case_id])
                    self.assertEqual(min(failed_steps(case_of(results, case_id))),
                                     fault["steps"][case_id])
