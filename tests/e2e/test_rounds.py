"""One sample for a long time: its ledger, resumed runs and renewed sets."""
import fcntl
import os
import re
import resource
import shutil

from lab_support import UNIT_M, LabTest, commands, ledger_of, state_of
from support import QUICK, case_of, having, ids_matching, read_trace, verdicts

TARGET = re.search("<migration-target .*?/>", QUICK.read_text()).group()
QUICK_SET = QUICK.parent / "set"
SMALL_RSA = '<migration-target signature="RSA" bits="1024" hash="SHA-256"/>'


def disk_full_at(size):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))}


def links_sent(folder):
    """Whether or not they were answered. Only a link certificate has the role of a CVCA."""
    return [event["plain"] for event in commands(folder)
            if re.match("002A00BE.*5301C35F25", event.get("plain", ""))]


class Sample(LabTest):
    default_ics = QUICK

    def setUp(self):
        super().setUp()
        self.ics = self.quick_statement((TARGET, ""))
        self.card = self.chip(ics=self.ics)

    def run_on_card(self, *arguments, status=0):
        return self.results("--chip", self.card, *arguments, ics=self.ics, status=status)

    def renew(self, *arguments):
        folder = self.fresh("set")
        done = self.call("certs", "renew", "--ics", self.ics, "--out", folder, *arguments)
        self.ics = folder / "ics.xml"
        return done

    def assert_ledger_is_right(self):
        state, ledger = state_of(self.card), ledger_of(self.card)
        self.assertEqual(ledger["state"], {
            "current_date": state["current_date"],
            "trust_points": [bytes.fromhex(point["name"]).decode()
                             for point in state["trust_points"]]})
        self.assertNotIn("pending", ledger)


class Rounds(Sample):
    def test_three_whole_rounds_with_a_migration_in_each(self):
        first, self.ics = self.fresh("set"), self.quick_statement((TARGET, SMALL_RSA))
        self.call("certs", "generate", "--ics", self.ics, "--out", first, "--cvca",
                  QUICK_SET / "CVCA_CERT_00.cvcert", "--key", QUICK_SET / "CVCA_KEY_00.pkcs8")
        self.card = self.chip("--certs", first, ics=self.ics)
        certificates, seen = ("--certs", first), []
        for number in range(3):
            if number > 0:  # the ledger alone must do
                shutil.rmtree(first, ignore_errors=True)
                self.renew("--chip", self.card, "--migrate-back")
                certificates = ()
            results = self.run_on_card("--irreversible", *certificates)
            self.assertEqual(set(verdicts(results).values()), {"pass", "not-applicable"})
            self.assertEqual((verdicts(results)["ISO7816_N_1"], results["deviations"],
                              results["findings"]), ("pass", [], 0))
            self.assert_ledger_is_right()
            seen.append(("RSA" in results["sample"]["profiles"],
                         state_of(self.card)["current_date"],
                         ledger_of(self.card)["state"]["trust_points"]))
        self.assertEqual(seen, [(False, "2029-07-31", ["DETESTCADE013", "DETESTCADE011"]),
                                (True, "2030-05-31", ["DETESTCADE113", "DETESTCADE111"]),
                                (False, "2031-03-31", ["DETESTCADE213", "DETESTCADE211"])])

    def test_a_sample_that_stopped_inside_unit_m_gets_a_set_too(self):
        for case, warning in (("M_2", ""), ("M_3", "before the sample's date"), ("M_4", "")):
            self.run_on_card("--irreversible", "--only", f"*_{case}")
            self.assert_ledger_is_right()
            stderr = self.renew("--chip", self.card).stderr
            self.assertTrue(warning in stderr if warning else not stderr, stderr)
            results = self.run_on_card("--irreversible", "--only", "*_J_11", "--only", "*_M_1",
                                       "--only", "*_K_6")
            self.assertEqual(len(having(results, "pass")), 3)

    def test_a_sample_without_a_ledger_is_renewed_from_its_old_set(self):
        self.ics = self.quick_statement()
        self.card = self.chip(ics=self.ics)
        self.run_on_card("--irreversible", "--only", "*_M_5", "--ledger", self.fresh("lost"))
        self.assertIn("has no ledger", self.refused("certs", "renew", "--ics", self.ics, "--chip",
                                                    self.card, "--out", "unused"))
        self.assertIn("certs renew", self.run_on_card("--only", "*_J_1", status=3)["stopped"])
        self.assert_ledger_is_right()
        self.assertEqual([link["name"] for link in ledger_of(self.card)["links"]],
                         ["DETESTCADE011"])
        self.ics = self.quick_statement((TARGET, ""))
        self.renew("--cvca", QUICK_SET / "LINK_CERT_11b.cvcert",
                   "--key", QUICK_SET / "CVCA_KEY_11.pkcs8")
        self.run_on_card("--only", "*_J_1")

    def test_nothing_changes_a_chip_off_the_record(self):
        before, plain_file = state_of(self.card), self.fresh("file")
        plain_file.write_text("")
        self.assertIn("ledger cannot be kept",
                      self.run_on_card(*UNIT_M, "--ledger", plain_file, status=3)["stopped"])
        self.assertEqual(state_of(self.card), before)
        self.assertIn("ISO7816_M_6", having(self.resume("--ledger", self.fresh()), "pass"))
        self.assertTrue(self.verify(self.out)["verified"])

    def test_a_ledger_of_a_newer_release_or_in_use_is_left_alone(self):
        self.run_on_card("--irreversible", "--only", "*_M_1")
        path, = self.card.glob("ledgers/*/ledger.json")
        lock = os.open(path.parent, os.O_RDONLY)
        self.addCleanup(os.close, lock)
        fcntl.flock(lock, fcntl.LOCK_EX)
        self.assertIn("another run is using it", self.run_on_card(*UNIT_M, status=3)["stopped"])
        path.write_text('{"format": 2}')
        self.assertIn("needs a newer", self.run_on_card(*UNIT_M, status=3)["stopped"])
        self.assertEqual(path.read_text(), '{"format": 2}')


class Resuming(Sample):
    def cut_off(self, case, step, event, *arguments):
        """Lets the disk fill in the middle of a line of the trace, found on a twin of the chip."""
        run = ("run", "--ics", self.ics, *UNIT_M, *arguments, "--chip", self.card, "--out")
        twin, rehearsal, self.out = self.fresh("twin"), self.fresh("run"), self.fresh("run")
        shutil.copytree(self.card, twin)
        self.call(*run, rehearsal)
        shutil.rmtree(self.card)
        twin.rename(self.card)
        wanted = {"case": f"ISO7816_{case}", "step": step, "event": event}.items()
        line = next(each["n"] for each in read_trace(rehearsal) if wanted <= each.items())
        lines = (rehearsal / "trace.jsonl").read_bytes().splitlines(keepends=True)
        done = self.call(*run, self.out, status=3,
                         **disk_full_at(len(b"".join(lines[:line - 1])) + 60))
        self.assertIn("To go on: emrtdtest run --resume", done.stdout)

    def test_a_full_disk_swallows_the_answer_to_a_link_certificate(self):
        self.cut_off("M_4", 4, "response", "--operator", "Bench 2")
        self.assertEqual(ledger_of(self.card)["pending"]["action"], "LINK_CERT_9")
        self.assertIn("run --resume", self.refused("certs", "renew", "--ics", self.ics, "--chip",
                                                   self.card, "--out", "unused"))
        self.assertEqual(self.verify(self.out, status=3)["problems"], [])
        results = self.resume()
        self.assertEqual(having(results, "pass"), ids_matching("ISO7816_M_*"))
        self.assertEqual(len(links_sent(self.out)), 4)
        self.assertIn("EF.CVCA shows", case_of(results, "ISO7816_M_4")["reason"])
        self.assertIn("resumed", results["deviations"][0])
        self.assertEqual(results["report"]["operator"], "Bench 2")
        self.assert_ledger_is_right()
        self.assertTrue(self.verify(self.out)["verified"])
        self.assertEqual(self.resume(), results)

    def test_only_the_same_chip_and_set_will_do(self):
        self.cut_off("M_1", 6, "command")
        self.assertIn("not the chip that the run began with",
                      self.resume("--chip", self.chip(ics=self.ics), status=3)["stopped"])
        other = self.copy_of_set()
        shutil.copy(other / "DV_CERT_2.cvcert", other / "DV_CERT_1.cvcert")
        for arguments, message in ((("--certs", other), "DV_CERT_1.cvcert is not the one"),
                                   (("--only", "*"), "--only cannot go with --resume")):
            self.assertIn(message, self.refused("run", "--resume", self.out, *arguments))
        cut = self.out
        self.run_on_card("--irreversible", "--only", "*_M_2")
        self.out = cut
        results = self.resume("--chip", self.card, status=3)
        self.assertIn("another run has changed", results["stopped"])
        self.assertEqual(having(results, "fail"), [])

    def test_a_cured_case_lets_the_irreversible_ones_go(self):
        certificates = self.copy_of_set()
        key = (certificates / "IS_KEY_05.pkcs8").rename(self.fresh())
        self.run_on_card("--certs", certificates, "--only", "ISO7816_L_[17]", *UNIT_M,
                         status=3)
        sent = len(commands(self.out))
        key.rename(certificates / "IS_KEY_05.pkcs8")
        self.assertEqual(having(self.resume(), "pass"),
                         ids_matching("ISO7816_L_[17]", "ISO7816_M_*"))
        self.assertNotIn("ISO7816_L_1", {event["case"] for event in commands(self.out)[sent:]})
        self.assertTrue(self.verify(self.out)["verified"])

    def test_a_throwaway_chip_or_an_edited_trace_cannot_be_resumed(self):
        out = self.fresh()
        self.call("demo", "--out", out, status=3, **disk_full_at(150_000))
        self.assertIn("throwaway chip is gone", self.refused("run", "--resume", out))
        trace = out / "trace.jsonl"
        trace.write_text(trace.read_text().replace('"verdict":"pass"', '"verdict":"fail"', 1))
        self.assertIn("trace.jsonl line", self.refused("run", "--resume", out))
        self.assertIn("trace.jsonl", self.refused("run", "--resume", self.scratch))
