"""Every case fails on a chip that has its defect, and at the step that is there to catch it."""
import json
import os

from support import (DEMO, EXAMPLES, QUICK, QUICK_PASSPORT, ROOT, TAKES_SAMPLES, ProgramTest,
                     catalogue, having)

# A fault that fails more cases shows nothing about any one of them, and must be marked as broad.
MOST_FAILURES = 60
# A whole run for each fault takes minutes. Without this, only the widest few get one.
RUNS_ALL_FAULTS = bool(os.environ.get("EMRTD_TEST_ALL_FAULTS"))
WIDEST = 1 if TAKES_SAMPLES else 6
FASTER = {DEMO: QUICK, ROOT / "ics" / "passport.xml": QUICK_PASSPORT}


def first_failed_step(case):
    return min((step["step"] for one_pass in case["passes"] for step in one_pass["steps"]
                if step["verdict"] == "fail"), default=None)


class Faults(ProgramTest):
    def setUp(self):
        super().setUp()
        self.faults = json.loads(self.call("chip", "faults", "--json").stdout)
        self.counted = [fault for fault in self.faults if not fault["broad"]]

    def failing_run(self, fault, *arguments):
        listed = ROOT / fault["ics"]
        return self.results("--simulate", "--fault", fault["name"], *arguments,
                            ics=FASTER.get(listed, listed), status=1)

    def failures(self, fault, case_ids):
        """The step at which each case fails first, in one run of them all."""
        results = self.failing_run(fault, *(word for i in case_ids for word in ("--only", i)))
        return {case["id"]: first_failed_step(case) for case in results["cases"]
                if case["verdict"] == "fail"}

    def test_a_counted_fault_reaches_every_chip_case(self):
        cases = {case["id"] for ics in EXAMPLES for case in catalogue(ics)}
        self.assertTrue(cases)
        self.assertEqual({i for fault in self.counted for i in fault["detected_by"]}, cases)

    def test_each_fault_has_its_own_name_and_a_counted_one_has_a_case(self):
        names = [fault["name"] for fault in self.faults]
        self.assertCountEqual(names, set(names))
        self.assertEqual([fault["name"] for fault in self.counted if not fault["detected_by"]], [])

    def test_each_fault_fails_the_cases_that_it_names_at_their_steps(self):
        for fault in filter(lambda fault: fault["detected_by"],
                            self.faults[::4 if TAKES_SAMPLES else 1]):
            with self.subTest(fault["name"]):
                found = self.failures(fault, fault["detected_by"])
                # A case that the chip gets wrong may spoil it for the next, so that one runs alone.
                for case_id, step in fault["steps"].items():
                    if found.get(case_id) != step and len(fault["steps"]) > 1:
                        found.update(self.failures(fault, [case_id]))
                self.assertEqual(found, fault["steps"])

    def test_no_counted_fault_fails_too_many_cases_of_a_whole_run(self):
        faults = sorted(self.counted, key=lambda fault: -len(fault["detected_by"]))
        for fault in faults if RUNS_ALL_FAULTS else faults[:WIDEST]:
            with self.subTest(fault["name"]):
                results = self.failing_run(fault, "--no-controls")
                self.assertLessEqual(len(having(results, "fail")), MOST_FAILURES)
