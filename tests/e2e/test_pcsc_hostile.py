"""Behind a real pcscd: a card that never answers, never stops, or answers with noise."""
import json
import random
import threading
import unittest

import private_pcscd
import test_pcsc
from support import HANG_SECONDS, QUICK, ProgramTest, having, read_trace, verdicts

CHOSEN = ("--reader", "0", "--only", "LDS_F_1", "--only", "ISO7816_J_1")


@unittest.skipUnless(private_pcscd.is_available(), "needs user namespaces and vsmartcard-vpcd")
class HostileCard(ProgramTest):
    example = QUICK

    start_daemon = test_pcsc.ThroughPcscd.start_daemon
    insert_card = test_pcsc.ThroughPcscd.insert_card

    def test_a_silent_card_ends_the_run_which_can_be_resumed(self):
        def intercept(count, command, ask_chip):
            if count == 20:
                woken.wait(HANG_SECONDS)
            return ask_chip(command)

        woken = threading.Event()
        self.addCleanup(woken.set)
        self.insert_card(intercept=intercept)
        results = self.results(*CHOSEN, "--answer-time", "2", status=3)
        self.assertIn("has not answered in 2 s", results["stopped"])
        self.assertEqual(having(results, "inconclusive"), ["LDS_F_1", "ISO7816_J_1"])
        self.assertIn("reader-error", [event["event"] for event in read_trace(self.out)])
        woken.set()
        private_pcscd.wait_for_card(test_pcsc.PROGRAM)
        resumed = json.loads(self.call("run", "--resume", self.out, "--json").stdout)
        self.assertEqual(having(resumed, "pass"), ["LDS_F_1", "ISO7816_J_1"])
        self.call("audit", "verify", self.out)
        self.assertIn("give 1 to", self.refused("run", "--resume", self.out, "--answer-time", "0"))

    def test_endless_answers_and_noise_pass_nothing(self):
        noise = random.Random(1).randbytes(65533)
        self.insert_card(intercept=lambda count, command, ask_chip: answer)
        for answer, most_apdus in ((b"\x61\x00", 200), (noise[:255] + b"\x61\x00", 5000),
                                   (b"\x6c\x10", 100), (noise + b"\x90\x00", 300),
                                   (noise + b"\xfe\xed", 100)):
            with self.subTest(answer=answer[-2:].hex(), size=len(answer)):
                results = self.results(*CHOSEN, status=3)
                self.assertEqual(set(verdicts(results).values()) - {"not-run", "not-applicable"},
                                 {"inconclusive"})
                self.assertLessEqual(results["apdus"], most_apdus)
