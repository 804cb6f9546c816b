"""Runs through a real pcscd, and everything that can go wrong on the way to the card."""
import ctypes
import json
import signal
import socket
import subprocess
import threading
import time
import unittest

import private_pcscd
from support import (HANG_SECONDS, PROGRAM, QUICK, ROOT, ProgramTest, having, ids_matching,
                     read_trace, verdicts)

RUN = ("run", "--ics", QUICK, "--reader", "0")


def receive(connection):
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
    length = connection.recv(2, socket.MSG_WAITALL)
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
    return length and connection.recv(int.from_bytes(length, "big"), socket.MSG_WAITALL)


def send(connection, payload):
    connection.sendall(len(payload).to_bytes(2, "big") + payload)


class Relay(threading.Thread):
    """Between the virtual reader and the chip. `intercept` may answer None to disconnect.

    The card then comes back after `absence` seconds, if that is set."""

    def __init__(self, intercept):
        super().__init__(daemon=True)
        self.intercept = intercept
        self.absence = None
        self.count = 0
        self.controls = []
        self.passes_controls = True
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        self.start()

    def ask_chip(self, command):
        send(self.chip, command)
        return receive(self.chip)

    def run(self):
        self.chip, _ = self.listener.accept()
        with self.listener, self.chip:
            try:
                while self.lie_on_reader() and self.absence is not None:
                    time.sleep(self.absence)
            except OSError:
                pass  # the test is over, and has stopped both ends

    def lie_on_reader(self):
        with socket.create_connection(("127.0.0.1", private_pcscd.PORT)) as reader:
            return self.serve(reader)

    def serve(self, reader):
        """Returns whether it was the card that left."""
        while message := receive(reader):
            if message == b"\x04":
                send(reader, self.ask_chip(message))
            elif len(message) == 1:
                self.controls.append(message[0])
                if self.passes_controls:
                    send(self.chip, message)
            else:
                self.count += 1
                answer = self.intercept(self.count, message, self.ask_chip)
                if answer is None:
                    return True
                send(reader, answer)
        return False


@unittest.skipUnless(private_pcscd.is_available(), "needs user namespaces and vsmartcard-vpcd")
class ThroughPcscd(ProgramTest):
    default_ics = QUICK

    def start_daemon(self, with_reader=True, **limits):
        self.addCleanup(private_pcscd.remove_remains)
        self.addCleanup(private_pcscd.stop,
                        private_pcscd.start(self.fresh(), with_reader, **limits))

    def insert_card(self, *arguments, ics=None, intercept=None, **limits):
        self.start_daemon(**limits)
        self.card = self.chip(ics=ics)
        if intercept:
            self.relay = Relay(intercept)
            arguments += ("--port", str(self.relay.port))
        server = subprocess.Popen([PROGRAM, "chip", "serve", self.card, *arguments],
                                  stdout=subprocess.DEVNULL)
        self.addCleanup(private_pcscd.stop, server)
        private_pcscd.wait_for_card(PROGRAM)

    def test_a_signature_card_takes_its_unit_and_is_reset(self):
        ics = ROOT / "ics" / "esign.xml"
        self.insert_card(ics=ics)
        on_card = ("--reader", "0", "--irreversible", "--ledger", self.fresh("ledgers"))
        self.assertEqual(having(self.results(*on_card, ics=ics), "pass"),
                         ids_matching("*", ics=ics))
        self.assertIn("no eSign-PIN and no key",
                      self.call("esign", "reset", "--ics", ics, *on_card).stdout)

    def test_the_whole_suite_gives_the_verdicts_that_it_gives_in_process(self):
        self.insert_card()
        expected = self.results("--simulate")
        guarded = self.results("--reader", "Virtual PCD 00 00")
        self.assertIn("ISO7816_M_1", having(guarded, "not-run"))
        results = self.results("--reader", "0", "--irreversible")
        self.assertEqual(verdicts(results), verdicts(expected))
        self.assertIn("ISO7816_N_1", having(results, "pass"))
        self.assertIn("using this chip", self.refused("run", "--ics", QUICK, "--chip", self.card))

    def test_extended_apdus_pass_both_ways(self):
        ics = ROOT / "ics" / "rsa-pss.xml"
        self.insert_card(ics=ics)
        results = self.results("--reader", "0", "--irreversible", ics=ics)
        self.assertEqual(verdicts(results), verdicts(self.results("--simulate", ics=ics)))

    def test_a_fault_shows_through_the_reader(self):
        self.insert_card("--fault", "key-survives-reset")
        results = self.results("--reader", "0", "--only", "*J_22", status=1)
        self.assertEqual(having(results, "fail"), ["ISO7816_J_22"])

    def test_61xx_and_6cxx_are_handled_in_the_trace_and_the_power_goes_off(self):
        waiting = bytearray()

        def intercept(count, command, ask_chip):
            if command == bytes.fromhex("00B09C0008"):
                return bytes.fromhex("6C06")
            if command[1] != 0xC0:
                waiting[:] = ask_chip(command)
            if len(waiting) <= 34:
                return bytes(waiting)
            piece, waiting[:] = waiting[:32], waiting[32:]
            return bytes(piece) + bytes([0x61, min(len(waiting) - 2, 32)])

        self.insert_card(intercept=intercept)
        self.relay.controls.clear()
        results = self.results("--reader", "0", "--only", "*K_19")
        wire = [event["wire"] for event in read_trace(self.out) if "wire" in event]
        self.assertEqual(wire[:3], ["00B09C0008", "6C06", "00B09C0006"])
        self.assertIn("00C0000020", wire)
        self.assertGreaterEqual(self.relay.controls.count(0), results["power_cycles"])
        self.assertNotIn(2, self.relay.controls)  # a warm reset

    def test_no_daemon(self):
        self.assertIn("systemctl start pcscd", self.refused(*RUN, status=3))
        self.assertIn("daemon is not running", self.refused("readers", status=3))
        self.assertEqual(list(self.scratch.iterdir()), [])

    def test_not_authorised(self):
        """A pcscd whose polkit says no hangs up on the client, which is all that this one does."""
        def hang_up(listener):
            with listener, listener.accept()[0] as client:
                client.recv(1, socket.MSG_PEEK)
                threading.Event().wait(0.2)

        listener = socket.socket(socket.AF_UNIX)
        listener.bind(str(private_pcscd.SOCKET))
        listener.listen()
        self.addCleanup(private_pcscd.remove_remains)
        threading.Thread(target=hang_up, args=(listener,), daemon=True).start()
        self.assertIn("org.debian.pcsc-lite.access_pcsc", self.refused(*RUN, status=3))

    def test_no_reader(self):
        self.start_daemon(with_reader=False)
        self.assertIn("plug one in", self.refused(*RUN, status=3))

    def test_no_card_and_no_such_reader(self):
        self.start_daemon()
        self.assertIn("0  Virtual PCD 00 00: no card", self.call("readers").stdout)
        self.assertIn("put the sample on the reader", self.refused(*RUN, status=3))
        self.assertIn("no reader \"7\"; choose one of 0 (Virtual", self.refused(*RUN[:-1], "7"))
        self.assertIn("several readers match", self.refused(*RUN[:-1], "virtual"))

    def test_card_in_use(self):
        self.insert_card()
        pcsc = ctypes.CDLL("libpcsclite.so.1")
        context, card, protocol = ctypes.c_long(), ctypes.c_long(), ctypes.c_long()
        shared, any_protocol = ctypes.c_long(2), ctypes.c_long(3)
        pcsc.SCardEstablishContext(ctypes.c_long(0), None, None, ctypes.byref(context))
        self.addCleanup(pcsc.SCardReleaseContext, context)
        self.assertEqual(pcsc.SCardConnect(context, b"Virtual PCD 00 00", shared, any_protocol,
                                           ctypes.byref(card), ctypes.byref(protocol)), 0)
        self.assertIn("in use by another program", self.refused(*RUN, status=3))

    def test_card_removed(self):
        self.insert_card(intercept=lambda count, apdu, ask: ask(apdu) if count < 500 else None)
        results = self.results("--reader", "0", status=3)
        self.assertIn("the card was removed", results["stopped"])
        self.assertEqual(having(results, "fail"), [])
        self.assertIn("LDS_G_1", having(results, "pass"))
        self.assertIn("ISO7816_L_16", having(results, "inconclusive"))

    def run_until(self, signal_number, times=1, launcher=()):
        started = threading.Event()

        def intercept(count, command, ask_chip):
            if 500 <= count < 500 + times:
                started.wait()
                process.send_signal(signal_number)
                self.last_command = command.hex().upper()
            return ask_chip(command)

        self.insert_card(intercept=intercept)
        self.out = self.fresh("run")
        # Whoever started the tests may have left signals ignored.
        command = ["env", "--default-signal", *launcher, PROGRAM, *RUN, "--out", self.out]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        started.set()
        return process.wait(HANG_SECONDS), json.loads((self.out / "results.json").read_text())

    def test_ctrl_c_finishes_the_case_and_keeps_every_verdict(self):
        status, results = self.run_until(signal.SIGINT)
        self.assertEqual((status, results["stopped"]), (3, "the run was interrupted"))
        last = [event for event in read_trace(self.out) if event["event"] == "command"][-1]
        self.assertEqual(having(results, "pass")[-1], last["case"])

    def test_a_second_ctrl_c_ends_the_run_at_once(self):
        status, results = self.run_until(signal.SIGINT, times=2)
        self.assertEqual((status, results["complete"]), (-signal.SIGINT, False))

    def test_a_closed_terminal_finishes_the_case_however_often_it_hangs_up(self):
        status, results = self.run_until(signal.SIGHUP, times=2)
        self.assertEqual((status, results["stopped"]), (3, "the run was interrupted"))

    def test_a_run_under_nohup_outlives_its_terminal(self):
        status, results = self.run_until(signal.SIGHUP, launcher=["nohup"])
        self.assertEqual((status, results["stopped"]), (0, None))

    def test_a_crash_leaves_the_trace_whole_up_to_the_last_command(self):
        status, results = self.run_until(signal.SIGKILL)
        trace = read_trace(self.out)
        self.assertEqual((status, results["complete"]), (-signal.SIGKILL, False))
        self.assertEqual((trace[-1]["event"], trace[-1]["wire"]), ("command", self.last_command))
        self.assertGreater(sum(event["event"] == "verdict" for event in trace), 10)
