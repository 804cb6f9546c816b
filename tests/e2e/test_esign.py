"""Signature cards: the unit, its certificates, its secrets, and the care for the card."""
import csv
import json
import os
import pty
import resource
import shutil
import subprocess
import termios
import time

from install_support import lasting_folder
from support import (DEMO, HANG_SECONDS, PROGRAM, QUICK_SESSIONS, ROOT, SETS, ProgramTest, case_of,
                     having, ids_matching, read_trace, verdicts)

# The example card with its sessions on a fast curve. The test "run" takes it as it is shipped.
ESIGN = lasting_folder() / "esign.xml"
ESIGN.write_text((ROOT / "ics" / "esign.xml").read_text().replace("../certsets", str(SETS))
                 .replace(*QUICK_SESSIONS[0]))
IDS = ids_matching("*", ics=ESIGN)
PRINTED_STEPS = "111331111342232112311221"
SECRETS = {"eid-pin": "739251", "puk": "8406173952", "esign-pin": "470693",
           "second-esign-pin": "2859174"}
SIGNING = ('84 01 84">\n    <algorithm signature="ECDSA" curve="brainpoolP256r1" hash="SHA-256"/>')


def case(number):
    return f"ESIGN_ISO7816_S_{number}"


def card_of(chip):
    return json.loads((chip / "card.json").read_text())["memory"]


def ledger_of(chip):
    path, = chip.glob("ledgers/*/ledger.json")
    return path


def commands(folder, start):
    return [event for event in read_trace(folder) if event["event"] == "command"
            and event.get("plain", event["wire"]).startswith(start)]


def wait_for_silence(terminal):
    while termios.tcgetattr(terminal)[3] & termios.ECHO:
        time.sleep(0.01)


class CardTest(ProgramTest):
    def changed(self, *changes):
        return self.statement(*changes, source=ESIGN)

    def on_card(self, chip, *arguments, ics=ESIGN, status=0):
        return self.results("--chip", chip, "--irreversible", *arguments, ics=ics, status=status)

    def reset(self, chip):
        return self.call("esign", "reset", "--ics", ESIGN, "--chip", chip, "--irreversible",
                         "--out", self.fresh("reset"))

    def alter(self, chip, **values):
        card = json.loads((chip / "card.json").read_text())
        card["memory"].update(values)
        (chip / "card.json").write_text(json.dumps(card))

    def stop_of(self, results):
        self.assertEqual(having(results, "fail") + having(results, "pass"), [])
        return next(check["reason"] for check in results["checks"] if check["outcome"] == "stops")


class Unit(CardTest):
    def test_the_cases_run_in_order_and_nested_ones_really_run(self):
        results = self.results("--simulate", ics=ESIGN)
        self.assertEqual(having(results, "pass"), IDS)
        self.assertEqual([c["id"] for c in results["cases"] if c.get("controls")], [])
        sent = {name: [(int(e["case"].rpartition("_")[2]), e.get("step", 0))
                       for e in commands(self.out, start) if e["case"] in IDS]
                for name, start in (("set", "002401"), ("generate", "0047"), ("sign", "002A9E"),
                                    ("terminate", "00E610"), ("verify", "0020"))}
        self.assertEqual(sent["set"], [(1, 1), (10, 1), (10, 3), (11, 1), (24, 1)])
        self.assertEqual(sent["generate"], [(2, 1), (8, 1), (13, 1), (13, 2), (20, 1)])
        self.assertEqual(sent["terminate"], [(6, 1), (24, 0)])
        self.assertIn((22, 2), sent["sign"])
        self.assertLessEqual({(10, 2), (18, 2)}, set(sent["verify"]))
        self.assertEqual([place for place in sent["verify"] if place[0] == 15],
                         [(15, 1), (15, 2), (15, 2)])
        self.assertEqual(commands(self.out, "002401")[1]["plain"], "0024018105" + b"28591".hex())
        audit = self.call("audit", "verify", self.out).stdout
        self.assertIn(f"the same verdicts for {len(IDS)} cases", audit)
        self.assertNotIn("did not use", audit)

    def test_the_catalogue_has_the_printed_steps_and_a_fault_for_each_case(self):
        listed = json.loads(self.call("list", "--json", "--only", "ESIGN*").stdout)
        listed = listed[:len(PRINTED_STEPS)]
        self.assertEqual([(c["id"], c["steps"], c["irreversible"]) for c in listed],
                         [(case(n), int(steps), True) for n, steps in enumerate(PRINTED_STEPS, 1)])
        self.assertEqual([c["id"] for c in listed if "eID" in c["profiles"]],
                         [case(n) for n in (2, 8, 13, 19, 20)])
        faults = json.loads(self.call("chip", "faults", "--json").stdout)
        self.assertLessEqual(set(IDS), {i for fault in faults for i in fault["detected_by"]})

    def test_other_algorithms_and_counters(self):
        for signing in ('84 01 84" digest-info="yes"><algorithm signature="RSA" bits="1024" '
                        'hash="SHA-384"/>',
                        '84 01 84"><algorithm signature="RSA-PSS" bits="1280" hash="SHA-256"/>',
                        '84 01 84"><algorithm signature="ECDSA" curve="secp521r1" hash="SHA-1"/>'):
            ics = self.changed((SIGNING, signing), ('retry-counter="3"', 'retry-counter="5"'),
                               ('<key parameters="secp256r1" cipher="AES-128"',
                                '<key parameters="modp1024-160" cipher="3DES"'))
            results = self.results("--simulate", "--only", case(4), "--only", case(16), ics=ics)
            self.assertEqual(having(results, "pass"), [case(n) for n in (1, 2, 3, 4, 15, 16)])

    def test_a_failure_costs_one_case_and_the_state_is_made_anew(self):
        for fault, number in (("key-without-pin", 8), ("blocked-pin-changes", 17)):
            results = self.results("--simulate", "--fault", fault, ics=ESIGN, status=1)
            self.assertEqual(verdicts(results),
                             {i: "fail" if i == case(number) else "pass" for i in IDS})
            self.assertEqual(case_of(results, case(number + 1))["controls"][0]["name"], "state")

    def test_a_key_of_another_algorithm_than_declared_is_no_failure(self):
        ics = self.changed((SIGNING, SIGNING.replace("brainpoolP256r1", "secp384r1")))
        results = self.on_card(self.chip(ics=ESIGN), "--only", case(2), ics=ics, status=3)
        self.assertIn("the ICS declares another", case_of(results, case(2))["reason"])

    def test_a_suite_cannot_touch_a_pin_in_a_repeatable_case(self):
        suite = self.fresh("own.xml")
        suite.write_text('<suite format="1" standard="own"><case id="OWN_1" profiles="eSign">'
                         '<purpose>p</purpose><terminate-pin n="1" expect="9000"/></case></suite>')
        self.assertIn('needs irreversible="true"',
                      self.refused("run", "--ics", ESIGN, "--simulate", "--suite", suite))


class Care(CardTest):
    def test_a_cut_spends_no_second_use_of_the_puk(self):
        for start, is_taken in (("002C", True), ("002C", False), ("0020", True)):
            with self.subTest(command=start, is_taken=is_taken):
                chip = self.chip(ics=ESIGN)
                uses = card_of(chip)["puk_uses_left"]
                self.on_card(chip, "--only", case(18))
                self.cut_off(chip, next(event for event in commands(self.out, start)
                                        if event["case"] == case(18)))
                if not is_taken:
                    self.alter(chip, esign_pin_tries=0, puk_uses_left=uses)
                self.assertEqual(case_of(self.resumed(), case(18))["verdict"], "pass")
                self.assertEqual(card_of(chip)["puk_uses_left"], uses - 1)
                self.call("audit", "verify", self.out)

    def test_nothing_is_used_up_without_leave(self):
        chip = self.chip(ics=ESIGN)
        before = card_of(chip)
        results = self.results("--chip", chip, ics=ESIGN, status=3)
        self.assertEqual(having(results, "not-run"), IDS)
        self.assertEqual(card_of(chip), before)
        self.assertEqual(len(commands(self.out, "0022C1A4")), 1)  # with the CAN
        self.assertIn("--irreversible",
                      self.refused("esign", "reset", "--ics", ESIGN, "--chip", chip))

    def test_a_finished_card_is_reset_for_another_round_until_its_puk_is_spent(self):
        ics = self.changed(('puk-use-counter="10"', 'puk-use-counter="2"'))
        chip = self.chip(ics=ics)
        for left in (2, 1):
            text = self.call("run", "--ics", ics, "--chip", chip, "--irreversible", "--out",
                             self.fresh()).stdout
            self.assertIn(f"spends 1 of the {left} uses", text.partition(case(1))[0])
            self.assertEqual(card_of(chip)["puk_uses_left"], left - 1)
            self.assertIn("no eSign-PIN and a key",
                          self.stop_of(self.on_card(chip, ics=ics, status=3)))
            self.assertIn("no eSign-PIN and no key", self.reset(chip).stdout)
            self.assertEqual((card_of(chip)["esign_pin"], card_of(chip)["key"]), ("", ""))
        self.assertIn("has had its 2 uses", self.stop_of(self.on_card(chip, ics=ics, status=3)))
        results = self.on_card(chip, "--skip", case(18), ics=ics)
        self.assertEqual(having(results, "pass"), [i for i in IDS if i != case(18)])

    def test_a_pin_and_key_that_the_ledger_does_not_know_are_left_alone(self):
        chip = self.chip(ics=ESIGN)
        self.on_card(chip, "--only", case(2))
        shutil.rmtree(chip / "ledgers")
        before = card_of(chip)
        self.assertIn("does not know of", self.stop_of(self.on_card(chip, status=3)))
        results = self.on_card(chip, "--ignore-checks", status=1)
        self.assertEqual((having(results, "fail"), card_of(chip)), ([case(1)], before))
        self.reset(chip)
        self.on_card(chip, "--only", case(1))

    def test_a_wrong_eid_pin_costs_one_try_and_never_a_second_unasked(self):
        chip = self.chip(ics=ESIGN)
        wrong = self.changed((SECRETS["eid-pin"], "111111"))
        results = self.on_card(chip, ics=wrong, status=3)
        self.assertEqual(having(results, "inconclusive"), IDS)
        self.assertIn("the card refuses the eID-PIN", results["cases"][0]["reason"])
        self.call("run", "--resume", self.out, "--ignore-checks", status=3)
        self.assertIn("--retry-password", self.stop_of(self.on_card(chip, status=3)))
        self.assertEqual(card_of(chip)["eid_pin_tries"], 2)
        self.on_card(chip, "--retry-password", "--only", case(1))
        self.assertEqual(card_of(chip)["eid_pin_tries"], 3)
        self.reset(chip)
        for tries, word in ((1, "suspended"), (0, "blocked")):
            self.alter(chip, eid_pin_tries=tries)
            self.assertIn(word, self.stop_of(self.on_card(chip, "--retry-password", status=3)))
            self.assertEqual(card_of(chip)["eid_pin_tries"], tries)

    def test_a_wrong_puk_stops_the_run_which_goes_on_once_it_is_corrected(self):
        chip = self.chip(ics=ESIGN)
        ics = self.changed((f"<puk>{SECRETS['puk']}</puk>", '<puk env="OUR_PUK"/>'))
        out, right = self.fresh("run"), {**os.environ, "OUR_PUK": SECRETS["puk"]}
        self.call("run", "--ics", ics, "--chip", chip, "--irreversible", "--out", out, status=3,
                  env={**os.environ, "OUR_PUK": "1234567890"})
        self.assertEqual(having(json.loads((out / "results.json").read_text()), "pass"), IDS[:17])
        self.assertIn("PUK was refused",
                      self.call("run", "--resume", out, status=3, env=right).stderr)
        done = self.call("run", "--resume", out, "--retry-password", "--json", env=right)
        self.assertEqual(having(json.loads(done.stdout), "pass"), IDS)
        self.call("audit", "verify", out)

    def resumed(self):
        results = json.loads(self.call("run", "--resume", self.out, "--json").stdout)
        self.call("audit", "verify", self.out)
        return results

    def test_a_run_that_dies_goes_on_from_where_it_was(self):
        for limit in (150_000, 400_000):  # bytes of trace, after which the system ends it
            chip, self.out = self.chip(ics=ESIGN), self.fresh("run")
            done = subprocess.run(
                [PROGRAM, "run", "--ics", ESIGN, "--chip", chip, "--irreversible", "--out",
                 self.out], capture_output=True, timeout=HANG_SECONDS,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
            self.assertNotEqual(done.returncode, 0)
            self.assertEqual(having(self.resumed(), "pass"), IDS)
            self.assertEqual(len([e for e in commands(self.out, "002401") if e["case"] == case(1)]),
                             1)

    def test_a_run_resumes_whether_or_not_the_card_took_the_unanswered_command(self):
        for start, place, undone in (("002401", 1, {}), ("002401", 1, {"esign_pin": ""}),
                                     ("0047", 2, {}), ("0047", 2, {"key": ""}), ("002400", 5, {})):
            with self.subTest(command=start, undone=undone):
                chip = self.chip(ics=ESIGN)
                self.on_card(chip, "--only", case(place))
                self.cut_off(chip, next(event for event in commands(self.out, start)
                                        if event["case"] == case(place)))
                self.alter(chip, **undone)
                result = case_of(self.resumed(), case(place))
                self.assertEqual(result["verdict"], "pass")
                if start == "002C":  # VERIFY shows that the PIN is still blocked
                    self.assertEqual(len(commands(self.out, start)), 2)
                else:
                    self.assertEqual(result["controls"][0]["name"], "state")

    def cut_off(self, chip, command):
        """Leaves trace and ledger as if the process had died after sending the command."""
        lines = (self.out / "trace.jsonl").read_text().splitlines(keepends=True)
        (self.out / "trace.jsonl").write_text("".join(lines[:command["n"]]))
        (self.out / "manifest.sha256").unlink()
        ledger = json.loads(ledger_of(chip).read_text())
        about_key = command["plain"].startswith("0047")
        ledger["pending"] = {"values": {"key" if about_key else "esign_pin": "unknown"}}
        ledger_of(chip).write_text(json.dumps(ledger))

    def test_a_change_is_in_the_ledger_before_it_is_sent(self):
        chip = self.chip(ics=ESIGN)
        self.on_card(chip, "--only", case(2))
        ledger = json.loads(ledger_of(chip).read_text())
        sent = commands(self.out, ("002401", "0047"))
        self.assertEqual([(change["case"], change["outcome"]) for change in ledger["history"]],
                         [(case(1), "taken"), (case(2), "taken")])
        for change, command in zip(ledger["history"], sent):
            self.assertLessEqual(change["time"], command["time"])
        self.assertEqual((ledger["state"]["esign_pin"], ledger["state"]["key"]),
                         ("first", "present"))
        ledger["state"]["key"] = "lost"
        ledger_of(chip).write_text(json.dumps(ledger))
        self.assertIn("not that of a signature card",
                      self.refused("run", "--ics", ESIGN, "--chip", chip, status=3))


class Secrets(CardTest):
    def without(self, *names):
        return self.changed(*((f"<{name}>{SECRETS[name]}</{name}>", "") for name in names))

    def test_no_report_export_or_ledger_holds_a_pin(self):
        chip, out = self.chip(ics=ESIGN), self.fresh("run")
        done = self.call("run", "--ics", ESIGN, "--chip", chip, "--irreversible", "--out", out,
                         "--fault", "refused-change-stored", status=1)
        texts = {name: (out / name).read_bytes()
                 for name in ("results.json", "report.html", "junit.xml")}
        texts.update(console=done.stdout.encode(), ledger=ledger_of(chip).read_bytes())
        for form in ("text", "csv", "pcapng", "html", "junit"):
            path = self.fresh(form)
            self.call("audit", "export", out, "--format", form, "--redact", "--out", path)
            texts[form] = path.read_bytes()
        texts["unredacted"] = self.call("audit", "export", out).stdout.encode()
        rows = list(csv.DictReader(texts["csv"].decode().splitlines()))
        self.assertTrue(any("VERIFY" in row["summary"] for row in rows))
        for name, text in texts.items():
            for secret in SECRETS.values():
                as_hex = secret[:5].encode().hex(" ").encode()
                # Six digits also turn up by chance, inside long hex and times.
                self.assertNotRegex(text, rb"(?<![0-9A-F.])%s(?![0-9A-F])" % secret.encode(), name)
                self.assertNotIn(as_hex, text, name)
                self.assertNotIn(as_hex.replace(b" ", b""), text, name)
                self.assertTrue(name != "pcapng" or secret[:5].encode() not in text)

    def test_they_come_from_the_environment_and_the_audit_needs_none(self):
        ics, out = self.without(*SECRETS), self.fresh("run")
        self.assertIn("EMRTD_EID_PIN", self.refused("run", "--ics", ics, "--simulate"))
        environment = {"EMRTD_" + name.upper().replace("-", "_"): digits
                       for name, digits in SECRETS.items()}
        self.call("run", "--ics", ics, "--chip", self.chip(ics=ESIGN), "--irreversible", "--only",
                  case(5), "--out", out, env={**os.environ, **environment})
        self.call("audit", "verify", out)
        self.call("list", "--ics", ics)

    def test_one_is_asked_for_twice_without_an_echo(self):
        arguments = ["run", "--ics", self.without("eid-pin"), "--chip", self.chip(ics=ESIGN),
                     "--irreversible", "--only", case(1), "--out", self.fresh("run")]
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        with subprocess.Popen([PROGRAM, *arguments], stdin=theirs, stderr=theirs,
                              stdout=subprocess.DEVNULL, start_new_session=True) as process:
            shown = b""
            for asked in (1, 2):
                while shown.count(b"eID-PIN of ESIGN-0001") < asked:
                    shown += os.read(ours, 200)
                wait_for_silence(theirs)
                os.write(ours, SECRETS["eid-pin"].encode() + b"\n")
            self.assertEqual(process.wait(HANG_SECONDS), 0)
        self.assertNotIn(SECRETS["eid-pin"].encode(), shown)

    def test_an_unusable_one_is_named_but_not_quoted(self):
        for old, new, message in (("739251", "73x251", "eID-PIN must be 1 to 32 digits"),
                                  ("470693", "47069", "eSign-PIN must be 6 to 32 digits"),
                                  ("2859174", "470693", "two eSign-PINs must differ")):
            text = self.refused("list", "--ics", self.changed((old, new)))
            self.assertIn(message, text)
            self.assertNotIn(new, text)


class Certificates(CardTest):
    def test_the_set_has_the_printed_names_and_rights(self):
        st, at = "7F4C0E060904007F0007030102035301", "7F4C12060904007F0007030102025305"
        for name, holder, chat in (("S_DV_CERT_01", "DV0001", st + "83"),
                                   ("S_ST_CERT_01", "ST0001", st + "03"),
                                   ("S_ST_CERT_01a", "ST0001", st + "01"),
                                   ("S_DV_CERT_02", "DV0002", at + "801FFFFFC0"),
                                   ("S_AT_CERT_02", "AT0002", at + "001FFFFFC0"),
                                   ("S_AT_CERT_02a", "AT0002", at + "001FFFFF40")):
            self.assertIn(f"\x5F\x20\x10DETESTSIGN{holder}".encode() + bytes.fromhex(chat),
                          (SETS / "esign" / f"{name}.cvcert").read_bytes())

    def test_a_set_under_the_vendors_roots_opens_the_vendors_card(self):
        st, at = (["--cvca", SETS / "esign" / f"S_{kind}_CVCA_CERT_0{n}.cvcert",
                   "--key", SETS / "esign" / f"S_{kind}_CVCA_KEY_0{n}.pkcs8"]
                  for kind, n in (("ST", 1), ("AT", 2)))
        generate = ["certs", "generate", "--ics", ESIGN, "--out"]
        self.assertIn("two roots", self.refused(*generate, self.fresh(), *st))
        self.assertIn("no CVCA for id-ST", self.refused(*generate, self.fresh(), *at, *st))
        ours, other, chip = self.fresh("set"), self.fresh("set"), self.chip(ics=ESIGN)
        self.call(*generate, other)
        self.assertIn("the card trusts",
                      self.stop_of(self.on_card(chip, "--certs", other, status=3)))
        self.call(*generate, ours, *st, *at)
        self.on_card(chip, "--certs", ours, "--only", case(2))

    def test_an_rsa_set_works_and_a_missing_file_costs_its_case(self):
        ics = self.changed(('signature="ECDSA" curve="brainpoolP256r1"',
                            'signature="RSA-PSS" bits="1024"'))
        folder = self.fresh("set")
        self.call("certs", "generate", "--ics", ics, "--out", folder)
        (folder / "S_AT_CERT_02a.cvcert").unlink()
        results = self.results("--simulate", "--certs", folder, "--only", case(13), ics=ics,
                               status=3)
        self.assertEqual(having(results, "pass"), IDS[:2])
        self.assertIn("it needs S_AT_CERT_02a", case_of(results, case(13))["reason"])

    def test_the_signer_of_ef_cardsecurity_is_held_against_the_csca(self):
        chip = self.chip(ics=ESIGN)

        def trusting(source):
            """A simulated card's signer has certified itself."""
            path = self.fresh("csca.pem")
            subprocess.run(["openssl", "cms", "-verify", "-noverify", "-inform", "DER", "-in",
                            next(source.glob("*CardSecurity*")), "-certsout", path], check=True,
                           capture_output=True)
            return self.changed(("<esign ", f'<passive-authentication csca="{path}"/><esign '))

        self.assertIn("not certified by the given CSCA", self.stop_of(
            self.on_card(chip, ics=trusting(self.chip(ics=ESIGN)), status=3)))
        self.on_card(chip, "--only", case(1), ics=trusting(chip))

    def test_cards_and_passports_are_not_mixed_up(self):
        self.assertIn("it is for passports", self.refused("run", "--ics", ESIGN, "--simulate",
                                                          "--certs", SETS / "ecdsa"))
        self.assertIn("it is for signature cards", self.refused("run", "--ics", DEMO, "--simulate",
                                                                "--certs", SETS / "esign"))
        self.assertIn("no Chip Authentication 2",
                      self.stop_of(self.on_card(self.chip(), status=3)))
