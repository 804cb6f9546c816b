"""--reader tcp:, on our own chip and on emulators that the tests bring, all on loopback."""
import json
import re
import socket
import subprocess
import threading
import time
import unittest

from lab_support import MRZ, LabTest, commands, recompute_manifest
from private_pcscd import stop
from support import PROGRAM, QUICK, having, verdicts
from test_pcsc import receive, send

CHOSEN = ("--only", "LDS_F_1", "--only", "ISO7816_J_1")
ATR = bytes.fromhex("3B80800101")


def has_ipv6():
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        return False
    return True


class Emulator(threading.Thread):
    """Listens, and gives each connection to `serve`."""

    def __init__(self, serve, host="127.0.0.1"):
        super().__init__(daemon=True)
        self.serve = serve
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        self.listener = socket.create_server((host, 0), family=family)
        self.port = self.listener.getsockname()[1]
        self.reader = f"tcp:[{host}]:{self.port}" if ":" in host else f"tcp:{host}:{self.port}"
        self.start()

    def run(self):
        while True:
            with self.listener.accept()[0] as connection:
                try:
                    self.serve(connection)
                except OSError:
                    pass  # the program has hung up


def card(answer, seen=None):
    """A card that is one function of the command. None closes the connection."""
    def serve(connection):
        while message := receive(connection):
            if seen is not None:
                seen.append(message)
            if message == b"\x04":
                send(connection, ATR)
            elif len(message) > 1:
                if (response := answer(message)) is None:
                    return
                send(connection, response)

    return serve


class OverTcp(LabTest):
    default_ics = QUICK

    def serve_chip(self):
        command = [PROGRAM, "chip", "serve", self.chip(), "--listen", "--port", "0"]
        server = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self.addCleanup(stop, server)
        return re.search(r"tcp:127\.0\.0\.1:\d+", server.stdout.readline()).group()

    def relay(self, hangs_up):
        """To our chip. `hangs_up` gets the number of each message."""
        def serve(connection):
            with socket.create_connection(("127.0.0.1", port)) as chip:
                chip.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                while message := receive(connection):
                    self.messages += 1
                    if hangs_up(self.messages):
                        return
                    send(chip, message)
                    if message == b"\x04" or len(message) > 1:
                        send(connection, receive(chip))

        port, self.messages = int(self.serve_chip().rsplit(":", 1)[1]), 0
        return Emulator(serve)

    def test_every_command_reaches_our_chip(self):
        reader = self.serve_chip()
        chosen = (*CHOSEN, "--only", "*_[MN]_*", "--irreversible")
        self.call("probe", "--reader", reader, "--mrz", MRZ, "--out", self.fresh("draft.xml"))
        self.call("read", "--reader", reader.replace("127.0.0.1", "localhost"), "--ics", QUICK,
                  "--out", self.fresh())
        expected = verdicts(self.results("--simulate", *chosen))
        self.assertEqual(verdicts(self.results("--reader", reader, *chosen, "--ledger",
                                               self.fresh())), expected)
        self.assertTrue(self.verify(self.out)["verified"])

    def check_framing(self, host):
        seen = []
        emulator = Emulator(card(lambda command: b"\x6a\x82", seen), host)
        results = self.results("--reader", emulator.reader, *CHOSEN, status=3)
        self.assertIn("6A82", results["stopped"])
        self.assertEqual(seen[:3], [b"\x00", b"\x01", b"\x04"])
        self.assertEqual([message.hex().upper() for message in seen if len(message) > 1],
                         [event["wire"] for event in commands(self.out)])

    def test_an_emulator_gets_the_framing_of_vpcd(self):
        self.check_framing("127.0.0.1")

    @unittest.skipUnless(has_ipv6(), "needs IPv6 on loopback")
    def test_an_ipv6_address_stands_in_brackets(self):
        self.check_framing("::1")

    def test_a_connection_that_ends_once_changes_no_verdict(self):
        ends = []
        emulator = self.relay(lambda number: number in ends)
        clean = verdicts(self.results("--reader", emulator.reader, *CHOSEN))
        for place in range(60, 72, 2):  # in exchanges, and in a power cycle
            ends.append(self.messages + place)
            self.assertEqual(verdicts(self.results("--reader", emulator.reader, *CHOSEN)), clean)
            self.assertGreater(self.messages, ends[-1])

    def test_a_resumed_run_finds_the_emulator_but_a_folder_leads_to_no_other_machine(self):
        is_down = True
        emulator = self.relay(lambda number: is_down and number >= 70)
        self.assertIn("serves no new one",
                      self.results("--reader", emulator.reader, *CHOSEN, status=3)["stopped"])
        is_down = False
        # This address is no loopback address, but a connection to it would stay on this machine.
        foreign = self.copy_of(self.out)
        for path in filter(lambda path: path.is_file(), foreign.iterdir()):
            path.write_bytes(path.read_bytes().replace(b"tcp:127.0.0.1", b"tcp:0.0.0.0"))
        recompute_manifest(foreign)
        self.assertIn(f"give --reader tcp:0.0.0.0:{emulator.port}",
                      self.refused("run", "--resume", foreign))
        self.assertEqual(having(self.resume(), "pass"), ["LDS_F_1", "ISO7816_J_1"])

    def test_peers_that_are_no_emulators_pass_nothing(self):
        def drip(connection):
            receive(connection)
            connection.sendall(b"\x00\x20")
            for _ in range(32):
                time.sleep(0.2)
                connection.sendall(b"\x3b")

        def answer_twice(connection):
            while receive(connection):
                connection.sendall(b"\x00\x02\x90\x00" * 2)

        def endless(connection):
            while True:
                connection.sendall(b"HTTP/1.1 400 Bad Request\r\n" * 1000)

        for serve, message in ((drip, "has not answered in 1 s"), (answer_twice, "vpcd's framing"),
                               (endless, "vpcd's framing"), (lambda connection: None, "closed"),
                               (card(lambda command: None), "closed|dropped|away"),
                               (card(lambda command: b""), "0 bytes"),
                               (card(lambda command: bytes(65535)), ".")):
            with self.subTest(message=message):
                results = self.results("--reader", Emulator(serve).reader, "--answer-time", "1",
                                       *CHOSEN, status=3)
                self.assertEqual(having(results, "pass") + having(results, "fail"), [])
                self.assertRegex(json.dumps(results["stopped"]), message)

    def test_a_port_where_nothing_listens_is_named(self):
        with socket.socket() as unused:
            unused.bind(("127.0.0.1", 0))
            reader = f"tcp:127.0.0.1:{unused.getsockname()[1]}"
            self.assertIn(f"{reader}: no emulator listens there",
                          self.refused("run", "--ics", QUICK, "--reader", reader, status=3))
        self.assertEqual(list(self.scratch.iterdir()), [])
