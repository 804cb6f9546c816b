"""Behind a real pcscd: the checks on the reader, runs that are cut off, and two readers."""
import json
import signal
import subprocess
import unittest

import private_pcscd
import test_pcsc
from lab_support import MRZ, UNIT_M, LabTest, ledger_of, state_of
from support import DEMO, HANG_SECONDS, PROGRAM, case_of, having, ids_matching


def is_link_certificate(command):
    return command[1] == 0x2A and len(command) > 400


@unittest.skipUnless(private_pcscd.is_available(), "needs user namespaces and vsmartcard-vpcd")
class OnReaders(LabTest):
    def setUp(self):
        super().setUp()
        self.ics = self.quick_statement()
        self.card = self.chip(ics=self.ics)
        self.addCleanup(private_pcscd.remove_remains)
        self.addCleanup(private_pcscd.stop, private_pcscd.start(self.fresh()))

    def wait_for_cards(self, count):
        private_pcscd.wait_for(lambda: self.call("readers").stdout.count("card present") == count,
                               f"{count} cards")

    def insert(self, card, port=private_pcscd.PORT, count=1):
        server = subprocess.Popen([PROGRAM, "chip", "serve", card, "--port", str(port)],
                                  stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.addCleanup(private_pcscd.stop, server)
        self.wait_for_cards(count)
        return server

    def test_a_reader_that_fails_a_check_stops_the_run(self):
        def intercept(count, command, ask_chip):
            is_extended = len(command) > 6 and command[4] == 0
            return refusal if refusal and is_extended else ask_chip(command)

        relay = test_pcsc.Relay(intercept)
        self.insert(self.card, relay.port)
        run = ("--reader", "0", "--only", "*_J_1")
        for refusal, cause in ((b"\x00", "the reader does not pass extended APDUs"),
                               (b"\x67\x00", "the reader or the sample refuses extended APDUs")):
            self.assertIn(cause, self.results(*run, ics=self.ics, status=3)["stopped"])
        self.results("--reader", "0", "--only", "LDS_F_1", ics=self.ics)
        refusal, relay.passes_controls = None, False
        self.assertIn("does not really reset",
                      self.results(*run, ics=self.ics, status=3)["stopped"])
        relay.passes_controls = True
        relay.controls.clear()
        self.assertEqual(having(self.resume("--reset-pause", "1"), "pass"), ["ISO7816_J_1"])
        self.assertEqual(set(relay.controls), {0, 1})  # off and on

    def test_one_run_outlives_ctrl_c_sigkill_and_a_pulled_card(self):
        def intercept(count, command, ask_chip):
            answer = ask_chip(command)
            links.extend([command] * is_link_certificate(command))
            if is_link_certificate(command) and len(links) <= 2:
                process.send_signal((signal.SIGINT, signal.SIGKILL)[len(links) - 1])
            return None if is_link_certificate(command) and len(links) == 4 else answer

        links, ledger_dir, self.out = [], self.fresh("ledgers"), self.fresh("run")
        server = self.insert(self.card, test_pcsc.Relay(intercept).port)
        for arguments, status in (
                (("--ics", self.ics, "--reader", "0", *UNIT_M, "--ledger", ledger_dir, "--out"), 3),
                (("--resume",), -signal.SIGKILL), (("--resume",), 3)):
            process = subprocess.Popen(["env", "--default-signal", PROGRAM, "run", *arguments,
                                        self.out], stdout=subprocess.PIPE, stderr=subprocess.PIPE)
            self.assertEqual((process.communicate(timeout=HANG_SECONDS), process.returncode)[1],
                             status)
        server.wait(HANG_SECONDS)
        self.wait_for_cards(0)
        self.insert(self.card, private_pcscd.PORT + 1)
        results = self.resume("--reader", "1")
        self.assertEqual(having(results, "pass"), ids_matching(UNIT_M[-1], ics=self.ics))
        for case_id, link in (("M_4", "LINK_CERT_8"), ("M_5", "LINK_CERT_11b")):
            self.assertIn(f"the chip took {link}", case_of(results, f"ISO7816_{case_id}")["reason"])
        self.assertEqual([change["action"] for change in ledger_of(ledger_dir)["history"]
                          if "LINK" in change["action"]],
                         [f"LINK_CERT_{name}" for name in ("7", "8", "9", "11b", "13")])
        self.assertEqual(ledger_of(ledger_dir)["state"]["current_date"],
                         state_of(self.card)["current_date"])
        self.assertTrue(self.verify(self.out)["verified"])

    def test_two_readers_at_once_and_the_users_own_ledgers(self):
        second = self.statement(("DEMO-0001", "DEMO/2"), source=DEMO)
        self.insert(self.card)
        self.insert(self.chip(), private_pcscd.PORT + 1, count=2)
        self.assertIn("<pace ", self.call("probe", "--reader", "1", "--mrz", MRZ).stdout)
        both = json.loads(self.call("run", "--ics", self.ics, "--reader", "0", "--ics", second,
                                    "--reader", "1", "--irreversible", "--only", "*_M_4", "--json",
                                    "--out", "both").stdout)
        self.assertEqual([(each["reader"][-2:], len(having(each, "pass"))) for each in both],
                         [("00", 2), ("01", 2)])
        self.assertTrue((self.scratch / "both" / "2-DEMO_2" / "report.html").exists())
        self.assertIn("the trust point is DETESTCADE009",
                      self.call("certs", "renew", "--ics", second, "--out", self.fresh()).stdout)
