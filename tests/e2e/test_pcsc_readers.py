"""What real readers do, on a mock reader behind a real pcscd."""
import socket
import struct
import subprocess
import threading
import unittest

import private_pcscd
import test_pcsc
from lab_support import MRZ, LabTest, commands, reasons, state_of
from support import PROGRAM, QUICK, ROOT, having, read_trace, verdicts

RSA = ROOT / "ics" / "rsa.xml"
WRONG_LENGTH = bytes.fromhex("6700")


def longest(folder, in_checks):
    return max(len(event["wire"]) // 2 for event in commands(folder)
               if (event["case"] == "checks") == in_checks)


@unittest.skipUnless(private_pcscd.is_available(), "needs user namespaces and vsmartcard-vpcd")
class MockReader(LabTest):
    default_ics = QUICK

    start_daemon = test_pcsc.ThroughPcscd.start_daemon
    insert_card = test_pcsc.ThroughPcscd.insert_card

    def stopped(self, *arguments, ics=None):
        results = self.results("--reader", "0", *arguments, ics=ics, status=3)
        self.assertEqual(having(results, "fail") + having(results, "pass"), [])
        self.assertEqual({event["case"] for event in commands(self.out)}, {"checks"})
        self.assertTrue(self.verify(self.out)["verified"])
        return results["stopped"]

    def test_a_chip_that_falls_mute_where_it_should_refuse_does_not_pass(self):
        def intercept(count, command, ask_chip):
            answer = ask_chip(command)
            is_refused_read = command[:2] == b"\x00\xb0" and answer[-2] == 0x69
            return status if is_refused_read else answer

        self.insert_card(intercept=intercept)
        for status in map(bytes.fromhex, ("6F01", "6F02", "6400", "6401")):
            with self.subTest(status=status.hex()):
                results = self.results("--reader", "0", "--only", "*6_H_[78]", status=3)
                self.assertEqual(having(results, "inconclusive"), ["ISO7816_H_7", "ISO7816_H_8"])
                self.assertEqual(results["findings"], 2)
        ics = self.statement(("<commands", '<commands own-statuses="6F01"'))
        status = b"\x6f\x01"
        self.assertEqual(having(self.results("--reader", "0", "--only", "*6_H_8", ics=ics), "pass"),
                         ["ISO7816_H_8"])

    def test_a_reader_that_fails_on_long_commands_is_named_before_any_case(self):
        self.insert_card(ics=RSA, command=502, declared=502)
        before = state_of(self.card)
        self.assertRegex(self.stopped("--irreversible", ics=RSA),
                         r"the reader does not carry the \d+ bytes.*declares at most 502")
        self.assertEqual(state_of(self.card), before)
        self.results("--reader", "0", "--only", "ISO7816_I_1", "--only", "LDS_F_1", ics=RSA)

    def test_a_reader_that_answers_long_commands_itself_is_named(self):
        self.insert_card(ics=RSA, declared=261, intercept=lambda count, command, ask_chip:
                         status if len(command) > carried else ask_chip(command))
        for carried, status in ((261, WRONG_LENGTH), (502, WRONG_LENGTH), (502, b"\x63\x00"),
                                (502, b"\x6f\x00"), (502, b"\x6f\x01")):
            with self.subTest(carried=carried, status=status.hex()):
                self.assertRegex(self.stopped("--only", "*_J_1", ics=RSA),
                                 "^the reader (declares that it carries at most 261|does not)")

    def test_the_trial_is_as_long_as_the_longest_command_whatever_the_reader_declares(self):
        self.insert_card(declared=261)
        results = self.results("--reader", "0", "--only", "*_J_44")
        size = longest(self.out, in_checks=False)
        self.assertEqual(longest(self.out, in_checks=True), size)
        self.assertIn(f"the reader carries the longest command, of {size} bytes",
                      reasons(results, "ok"))

    def test_one_glitch_in_the_trial_stops_nothing(self):
        glitches = []
        self.insert_card(intercept=lambda count, command, ask_chip: glitches.pop()
                         if glitches and command[1] == 0x2A else ask_chip(command))
        for status in ("6F00", "6700", "6F01"):
            glitches.append(bytes.fromhex(status))
            results = self.results("--reader", "0", "--only", "*_J_44")
            self.assertIn("carries the longest command", " ".join(reasons(results, "ok")))
            self.assertEqual(glitches, [])

    def test_a_chip_that_refuses_the_trial_in_plain_stops_nothing(self):
        def intercept(count, command, ask_chip):
            answer = ask_chip(command)
            if command[1] == 0xA4 and len(command) > 400:
                return b"\x67\x00"
            return b"\x69\x82" if command[1] == 0x2A and b"\x99\x02\x69\x82" in answer else answer

        self.insert_card(intercept=intercept)
        results = self.results("--reader", "0", "--only", "*_J_44")
        self.assertIn("does not show whether it arrived", reasons(results, "undecided")[0])

    def test_a_reader_that_loses_long_answers_is_named(self):
        ics = self.statement(('extended-length="yes"', 'extended-length="yes" read-size="1000"'))
        self.insert_card(answer=700)
        self.assertIn("the reader does not carry the answers of 1000 bytes",
                      self.stopped("--only", "LDS_F_1", ics=ics))

    def test_a_card_that_drops_off_for_a_moment_changes_no_verdict(self):
        drops = []
        self.insert_card(intercept=lambda count, command, ask_chip:
                         None if count in drops else ask_chip(command))
        run = ("--reader", "0", "--only", "*_J_[13]")
        clean = self.results(*run)
        for self.relay.absence, place in ((0.1, 5), (1, clean["apdus"] - 40)):
            drops.append(self.relay.count + place)
            self.assertEqual(verdicts(self.results(*run)), verdicts(clean))
            self.assertIn("reader-error", [event["event"] for event in read_trace(self.out)])
            self.assertTrue(self.verify(self.out)["verified"])

    def test_another_card_in_its_place_ends_the_run(self):
        def intercept(count, command, ask_chip):
            if count < 80:
                return ask_chip(command)
            threading.Timer(1, self.serve_chip, (other, private_pcscd.PORT)).start()
            return None

        other = self.chip()
        self.insert_card(intercept=intercept)
        results = self.results("--reader", "0", "--only", "*_J_[1-6]", status=3)
        self.assertIn("to be the same", results["stopped"])
        self.assertEqual(having(results, "fail"), [])

    def serve_chip(self, chip, port):
        self.addCleanup(private_pcscd.stop, subprocess.Popen(
            [PROGRAM, "chip", "serve", chip, "--port", str(port)], stdout=subprocess.DEVNULL))

    def test_the_reader_that_holds_the_card_is_named_or_used(self):
        run = ("run", "--ics", QUICK, "--only", "LDS_F_1")
        self.start_daemon()
        self.assertIn("no reader holds a card", self.refused(*run))
        self.serve_chip(self.chip(), private_pcscd.PORT + 1)
        private_pcscd.wait_for_card(PROGRAM)
        self.assertIn("give --reader 1 (Virtual PCD 00 01)",
                      self.refused(*run, "--reader", "0", status=3))
        self.assertIn("on Virtual PCD 00 01", self.call(*run).stdout)
        self.call("probe", "--mrz", MRZ, "--out", self.fresh("draft.xml"))
        self.serve_chip(self.chip(), private_pcscd.PORT)
        private_pcscd.wait_for_card(PROGRAM, count=2)
        self.assertIn("several readers hold a card: --reader 0 (Virtual PCD 00 00) or --reader 1",
                      self.refused(*run))

    def test_a_daemon_of_another_version_has_its_own_message(self):
        def refuse_version(listener):
            service_stopped = 0x8010001E
            with listener, listener.accept()[0] as client:
                client.recv(20, socket.MSG_WAITALL)
                client.sendall(struct.pack("iiI", 99, 0, service_stopped))

        listener = socket.socket(socket.AF_UNIX)
        listener.bind(str(private_pcscd.SOCKET))
        listener.listen()
        self.addCleanup(private_pcscd.remove_remains)
        threading.Thread(target=refuse_version, args=(listener,), daemon=True).start()
        self.assertIn("differ in version", self.refused("readers", status=3))
