"""seal make, grade and verify: the verifier cases."""
import atexit
import functools
import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path

from seals import ETD, VISA, Seal, Signer, c40, der_signature, field, openssl
from support import HANG_SECONDS, PROGRAM, ProgramTest, case_of, catalogue, having, ids_matching

PREFIX = "VDS-Verifier-"
IDS = ids_matching(PREFIX + "*")
VT_02 = PREFIX + "VISA-VT-02"
ACCEPTED = [PREFIX + f"{unit}-{number:02}" for unit, numbers in (
    ("Header", (1, 3, 4, 6, 8, 11, 12, 13, 14, 16, 18, 20, 22)), ("VISA-MRZ", (1, 2)),
    ("VISA-NoE", (1, 2)), ("VISA-DoS", (1, 6, 7, 8)), ("VISA-PN", (1,)), ("VISA-VT", (1, 2)),
    ("VISA-AF", (1, 2)), ("ETD-MRZ", (1,)), ("Signature", (1,))) for number in numbers]
REJECTED = [case_id for case_id in IDS if case_id not in ACCEPTED]
CA = "basicConstraints=critical,CA:true"


def ids_with(profile):
    return [case["id"] for case in catalogue() if profile in case["profiles"]]


def is_running(process_id):
    try:
        return ") Z " not in Path(f"/proc/{process_id}/stat").read_text()
    except OSError:
        return False


def wait_until(condition):
    deadline = time.monotonic() + HANG_SECONDS
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    return condition()


@functools.cache
def shared_kit():
    folder = Path(tempfile.mkdtemp(prefix="emrtdtest-"))
    atexit.register(shutil.rmtree, folder)
    kit = folder / "a kit; $(touch made-by-a-shell) 'signature'"
    subprocess.run([PROGRAM, "seal", "make", "--out", kit], check=True, capture_output=True)
    return kit


class KitTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.kit = shared_kit()

    def grade(self, *arguments, status=1, kit=None):
        return json.loads(self.call("seal", "grade", kit or self.kit, "--json", *arguments,
                                    status=status).stdout)

    def script(self, text):
        path = self.fresh("verifier.sh")
        path.write_text(text)
        return f"sh {path} {{}}"


class Making(KitTest):
    def seal(self, name):
        return (self.kit / f"{PREFIX}{name}.bin").read_bytes()

    def verifies(self, data, signature, signer="DETS5C"):
        certificate = self.kit / "certs" / f"{signer}.cer"
        key, der = self.scratch / f"{signer}.pem", self.scratch / "signature"
        if not key.exists():
            key.write_bytes(openssl("x509", "-inform", "der", "-in", certificate, "-pubkey"))
        der.write_bytes(der_signature(signature))
        return subprocess.run(["openssl", "dgst", "-sha256", "-verify", key, "-signature", der],
                              input=data, capture_output=True).returncode == 0

    def expected_bodies(self):
        """What the standard asks for. Only the valid MRZs and noise are taken from the kit."""
        b, a, td2 = (self.seal(name)[20:20 + size] for name, size in (
            ("VISA-MRZ-02", 44), ("VISA-MRZ-01", 48), ("ETD-MRZ-01", 48)))
        noise = self.seal("VISA-MRZ-09")[20:68]
        usual = {4: b"\x5a\0\0", 5: c40("P47110815"), 6: b"\2", 7: None, 3: b"\2"}
        base = Seal(country=c40("D<<"), signer=c40("DETS025C"), issued=4012022, signed=4082022)

        def visa(*mrz, tag=None, values=()):
            rest = [field(each, value) for each in usual
                    for value in (values if each == tag else [usual[each]]) if value is not None]
            return base.but(features=(*mrz, *rest))

        def varied(tag, *values):
            return visa(field(2, b), tag=tag, values=values)

        def etd(*values):
            return base.but(definition=0x5E, category=3,
                            features=tuple(field(2, value) for value in values))

        valid, short = varied(None), {"version": 2, "signer": c40("DETS0005C")}
        last = chr(b[-1] - 1)
        units = {
            "Header": [
                valid, valid.but(magic=0xDB), valid.but(**short), valid, valid.but(version=1),
                etd(td2), etd(td2).but(**short), valid.but(country=b"\x6a\xbc"),
                valid.but(country=c40("ABC")), valid.but(country=b"\x6a\xb9"), valid,
                valid.but(version=2, signer=c40("DETS1A2B3")), valid,
                valid.but(signer=c40("DETS287123456789ABCDEF0123456789ABCDEF01234567")),
                valid.but(signer=c40("ABTS025D")), valid.but(issued=0x3E2256),
                valid.but(issued=0xCC7FA6), valid.but(signed=0x3E2256), valid.but(signed=0xCC7FA6),
                valid, valid.but(definition=0x5E), valid, valid.but(category=7)],
            "VISA-MRZ": [
                visa(field(1, a)), valid, visa(), visa(field(1, a), field(2, b)),
                visa(field(1, a), field(1, a)), visa(field(2, b), field(2, b)),
                *(visa(field(1, value)) for value in (a + c40("<<<"), a[:-2], noise, b)),
                *(visa(field(2, value)) for value in (
                    b[:-2] + c40(last + "<<<"), b[:-4] + self.seal("VISA-MRZ-12")[60:62],
                    noise[:44], a))],
            "VISA-NoE": [valid, varied(3), varied(3, b"\2", b"\2"), varied(3, b""),
                         varied(3, b"\2\1")],
            "VISA-DoS": [valid, varied(4), varied(4, usual[4], usual[4]), varied(4, b"\x5a\0"),
                         varied(4, usual[4] + b"\1"),
                         *(varied(4, bytes([byte] * 3)) for byte in (0, 0xFF, 0xFE))],
            "VISA-PN": [valid, varied(5), varied(5, usual[5], usual[5]), varied(5, usual[5][:5]),
                        varied(5, usual[5] + b"\1")],
            "VISA-VT": [valid, varied(6), varied(6, b"\2", b"\2"), varied(6, b""),
                        varied(6, b"\2\1\1\1\1")],
            "VISA-AF": [varied(7, b"\2" + b"\1" * 253), valid, varied(7, b"\2", b"\2"),
                        varied(7, b"\2" + b"\1" * 254)],
            "ETD-MRZ": [etd(td2), etd(), etd(td2, td2), etd(td2 + c40("<<<")), etd(td2[:-2]),
                        etd(noise)],
            "Signature": [valid]}
        return {f"{unit}-{number:02}": seal for unit, seals in units.items()
                for number, seal in enumerate(seals, 1) if seal}

    def test_each_seal_has_just_its_variance_and_a_signature_that_openssl_accepts(self):
        signers = {"Header-12": "DETS1A2B3", "Header-15": "ABTS5D",
                   "Header-14": "DETS7123456789ABCDEF0123456789ABCDEF01234567"}
        bodies = self.expected_bodies()
        self.assertEqual({PREFIX + name for name in bodies},
                         set(IDS) - set(ids_matching("*-Signature-0[2-9]", "*-Signature-10")))
        for name, expected in bodies.items():
            seal = self.seal(name)
            self.assertEqual(seal[:-64].hex(), expected.body().hex() + "ff40", name)
            signer = signers.get(name, "DETS5C")
            self.assertTrue(self.verifies(seal[:-66], seal[-64:], signer), name)

    def test_the_variances_of_the_signature(self):
        body = self.seal("Signature-01")[:-66]
        self.assertEqual(self.seal("Signature-02"), body)
        self.assertEqual(self.seal("Signature-03"), body + b"\xff\0")
        for number, marker, signed in ((4, "fe40", body), (6, "ff41", body), (7, "ff40", None),
                                       (8, "ff40", body[18:]), (9, "ff40", body[:18]),
                                       (10, "ff40", body + b"\xff\x40")):
            seal = self.seal(f"Signature-{number:02}")
            self.assertEqual(seal[:-64].hex(), body.hex() + marker)
            self.assertEqual(self.verifies(signed or body, seal[-64:]), signed is not None)
        early = self.seal("Signature-05")
        self.assertEqual(early[:-67] + early[-3:], body[:-3] + b"\xff\x40" + body[-3:])
        self.assertTrue(self.verifies(body[:-3], early[-67:-3]))

    def test_each_image_holds_its_bytes_and_is_on_the_sheet(self):
        images = sorted(self.kit.glob("*.png"))
        results = json.loads(self.call("seal", "check", "--json", *images, status=1).stdout)
        self.assertCountEqual([image.stem for image in images], IDS)
        self.assertEqual([bytes.fromhex(subject["bytes"]) for subject in results["subjects"]],
                         [image.with_suffix(".bin").read_bytes() for image in images])
        self.assertCountEqual(re.findall('src="(.*?)"', (self.kit / "sheet.html").read_text()),
                              [image.name for image in images])

    def test_openssl_accepts_the_signatures_of_the_csca(self):
        folder, csca = self.kit / "certs", self.fresh("csca.pem")
        openssl("x509", "-inform", "der", "-in", folder / "csca.cer", "-out", csca)
        openssl("crl", "-inform", "der", "-in", folder / "csca.crl", "-CAfile", csca, "-noout")
        for path in folder.glob("*.cer"):
            der = path.read_bytes()
            end = 8 + int.from_bytes(der[6:8], "big")
            (signature := self.fresh()).write_bytes(der[end + 15:])
            (key := self.fresh()).write_bytes(openssl("x509", "-in", csca, "-pubkey", "-noout"))
            openssl("dgst", "-sha256", "-verify", key, "-signature", signature, data=der[4:end])

    def test_the_csca_passes_part_5(self):
        self.call("pki", "--state", "DE", self.kit / "certs" / "csca.cer")

    def test_nothing_is_overwritten_or_graded_after_a_change(self):
        self.assertIn("not empty", self.refused("seal", "make", "--out", self.kit))
        copy = Path(shutil.copytree(self.kit, self.fresh()))
        shutil.copy(copy / f"{PREFIX}Header-01.png", copy / f"{PREFIX}Header-02.png")
        self.assertIn("Header-02.png: not the image",
                      self.refused("seal", "grade", copy, "--verifier", "true {}"))


class Grading(KitTest):
    def own(self, kit):
        return shlex.join([PROGRAM, "seal", "verify", "{}", "--trust", str(kit / "certs")])

    def test_our_verifier_passes_with_the_right_reasons(self):
        results = self.grade("--verifier", self.own(self.kit), "--timeout", HANG_SECONDS, "--out",
                             out := self.fresh(), status=0)
        self.assertEqual(having(results, "pass"), IDS)
        self.assertEqual([case["id"] for case in results["cases"] if "names the defect"
                          not in case["passes"][0]["steps"][0]["observed"]], ACCEPTED)
        self.assertIn("departs from the printed text", case_of(results, VT_02)["reason"])
        self.assertTrue((out / "report.html").exists())
        self.assertFalse((self.scratch / "made-by-a-shell").exists())

    def test_verifiers_of_one_kind_of_document(self):
        self.call("seal", "make", "--out", kit := self.fresh(), "--profile", "etd")
        results = self.grade("--verifier", self.own(kit), "--timeout", HANG_SECONDS, kit=kit,
                             status=0)
        self.assertEqual(set(IDS) - set(having(results, "pass")),
                         {*ids_with("MRV-Verifier"), PREFIX + "Header-12"})
        results = self.grade("--verifier", "true {}", "--profile", "mrv")
        self.assertEqual(having(results, "not-applicable"), ids_with("ETD-Verifier"))
        self.assertIn("another profile", self.refused("seal", "grade", self.kit, "--verifier",
                                                      "true {}", "--profile", "etd"))

    def test_verifiers_that_always_say_the_same(self):
        results = self.grade("--verifier", "false {}")
        self.assertEqual(having(results, "fail"), ACCEPTED)
        self.assertEqual(having(results, "inconclusive"), REJECTED)
        results = self.grade("--verifier", "true {}")
        self.assertEqual(having(results, "pass"), ACCEPTED)
        self.assertEqual(having(results, "fail"), REJECTED)
        results = self.grade("--verifier", "true {}", "--as-printed")
        self.assertEqual(set(ACCEPTED) - set(having(results, "pass")), {VT_02})

    def test_breakdowns_and_reasons(self):
        results = self.grade("--verifier", self.script("""case $1 in
            *-01.png | *MRZ-02.png) exit 0;;
            *Header-02.png) kill -KILL $$;;
            *Header-03.png) exit 2;;
            *Header-05.png) echo 'Traceback (most recent call last):' >&2;;
            *Header-07.png) echo READ_ERROR;;
            *Header-09.png) echo INVALID_SIGNATURE;;
            *Header-10.png) echo 'Fehler 17';;
            *Header-15.png) echo 'font cache is stale' >&2;;
            *Header-17.png) yes '' | head -c 300000; echo 'bad issue date';;
            *MRZ-03.png) echo "$1: rejected";;
            *MRZ-04.png) echo 'no certificate' >&2;;
            *Signature-07.png) echo "$1: <b>wrong magic";;
            esac; exit 1"""))
        for name, verdict, words in (
                ("Header-03", "fail", "exit status 2"), ("Header-02", "fail", "signal 9"),
                ("Header-05", "fail", "crash"), ("Header-07", "fail", "not decoded"),
                ("Header-09", "fail", "not the defect"), ("Header-15", "pass", "no reason"),
                ("Header-10", "inconclusive", "not understood"),
                ("Header-17", "pass", "names the defect"), ("VISA-MRZ-03", "pass", "no reason"),
                ("VISA-MRZ-04", "fail", "not the defect"), ("Signature-07", "fail", "<b>wrong")):
            case = case_of(results, PREFIX + name)
            self.assertEqual(case["verdict"], verdict, name)
            self.assertIn(words, case["passes"][0]["steps"][0]["observed"])

    def hanging(self):
        return self.script("case $1 in *Header-02.png) sleep 900 & echo $! >id.new; "
                           "mv id.new id; wait;; esac; exit 1")

    def test_the_time_limit_ends_all_that_the_verifier_started(self):
        results = self.grade("--verifier", self.hanging(), "--timeout", "2")
        self.assertIn("time-out after 2 s", case_of(results, PREFIX + "Header-02")["reason"])
        sleeper = int((self.scratch / "id").read_text())
        self.assertTrue(wait_until(lambda: not is_running(sleeper)))

    def test_so_does_ending_the_grading(self):
        with subprocess.Popen([PROGRAM, "seal", "grade", self.kit, "--verifier", self.hanging(),
                               "--timeout", "900"], cwd=self.scratch) as grading:
            self.assertTrue(wait_until((self.scratch / "id").exists))
            os.kill(grading.pid, signal.SIGTERM)
            self.assertEqual(grading.wait(HANG_SECONDS), -signal.SIGTERM)
        sleeper = int((self.scratch / "id").read_text())
        self.assertTrue(wait_until(lambda: not is_running(sleeper)))

    def test_wrong_calls(self):
        for arguments, message in ((["--verifier", "true"], "put {}"), ([], "give either"),
                                   (["--verifier", "true '{}"], "not closed"),
                                   (["--verifier", "./absent {}"], "cannot be started"),
                                   (["--verifier", "true {}", "--timeout", "0"], "above 0")):
            self.assertIn(message, self.refused("seal", "grade", self.kit, *arguments))


class Answers(KitTest):
    def rows(self):
        ids = [line.split(",")[0] for line in (self.kit / "answers.csv").read_text().split()[1:]]
        return [[each, "accept" if each in ACCEPTED else "reject", ""] for each in ids]

    def saved(self, rows, separator=",", end="\n", encoding="utf-8", above=""):
        path = self.fresh("answers.csv")
        lines = [separator.join(row) for row in [["case", "answer", "reason"], *rows]]
        path.write_bytes((above + end.join(lines)).encode(encoding))
        return path

    def test_as_spreadsheets_save_it(self):
        rows = self.rows()
        rows[1][1:] = [' " Rejected\u00a0"', '"falsche ""magic"";\n0xDB, ungültig"']
        for options in ({}, {"separator": ";", "end": "\r\n", "encoding": "utf-8-sig"},
                        {"separator": "\t", "encoding": "utf-16"}, {"end": "\r"},
                        {"separator": ";", "encoding": "cp1252", "above": "sep=;\nRun 7, A;;\n"}):
            results = self.grade("--answers", self.saved([*rows[::-1], ["", "", ""]], **options),
                                 status=0)
            self.assertIn('"magic"; 0xDB, ungültig": the reason names',
                          results["cases"][1]["passes"][0]["steps"][0]["observed"])

    def test_what_is_left_open_is_no_pass(self):
        self.assertEqual(len(having(self.grade("--answers", self.kit / "answers.csv", status=3),
                                    "inconclusive")), len(IDS))
        rows = self.rows()
        rows[1][1], rows[4][2] = "unreadable", "invalid signature"
        results = self.grade("--answers", self.saved(rows[:-1]))
        self.assertEqual(having(results, "fail"), [rows[1][0], rows[4][0]])
        self.assertEqual(having(results, "inconclusive"), [rows[-1][0]])

    def test_refusing_a_variance_proves_nothing_if_its_valid_seal_is_refused(self):
        rows = [[case, "reject" if case.endswith("MRZ-01") else answer, reason]
                for case, answer, reason in self.rows()]
        results = self.grade("--answers", self.saved(rows))
        self.assertEqual([each.removeprefix(PREFIX) for each in having(results, "inconclusive")],
                         ["Header-07", *(f"VISA-MRZ-{number:02}" for number in (5, 7, 8, 9, 10)),
                          *(f"ETD-MRZ-{number:02}" for number in range(2, 7))])
        self.assertIn("VISA-MRZ-01", case_of(results, PREFIX + "VISA-MRZ-05")["reason"])

    def test_refusing_every_additional_feature_passes_none_of_its_cases(self):
        rows = [[case, "reject" if case.endswith("AF-01") else answer, reason]
                for case, answer, reason in self.rows()]
        results = self.grade("--answers", self.saved(rows))
        self.assertEqual(having(results, "fail"), [PREFIX + "VISA-AF-01"])
        self.assertEqual(having(results, "inconclusive"), ids_matching(PREFIX + "VISA-AF-0[34]"))

    def test_a_kit_and_a_form_of_release_0_2_0_lack_one_case(self):
        kit, newer = Path(shutil.copytree(self.kit, self.fresh())), PREFIX + "VISA-AF-01"
        index = json.loads((kit / "kit.json").read_text())
        del index["cases"][newer]
        (kit / "kit.json").write_text(json.dumps(index))
        (kit / f"{newer}.png").unlink()
        form = self.saved([row for row in self.rows() if row[0] != newer])
        for results in (self.grade("--answers", form, kit=kit, status=0),
                        self.grade("--answers", form, status=0),
                        self.grade("--verifier", "true {}", kit=kit)):
            self.assertEqual(having(results, "not-run"), [newer])

    def test_mistakes_are_named_with_their_line(self):
        first = self.rows()[0]
        for row, message in (([PREFIX + "Header-02", "1"], 'the answer is "1"'),
                             (["Header-2", "reject"], "no verifier case"),
                             (first, "already answered"), (['"open'], "not closed")):
            self.assertRegex(self.refused("seal", "grade", self.kit, "--answers",
                                          self.saved([first, row])), f"csv:3: .*{message}")


class Policy(ProgramTest):
    def setUp(self):
        super().setUp()
        self.csca = Signer(self.scratch, "csca", "/C=UT/CN=CSCA", 1, extensions=CA)
        self.signer = Signer(self.scratch, "signer", issuer=self.csca)

    def verify(self, seal, *arguments, status=1):
        (path := self.fresh("seal")).write_bytes(seal)
        arguments = [getattr(each, "certificate", each) for each in arguments]
        return self.call("seal", "verify", path, "--trust", *arguments, status=status).stdout

    def test_valid_seals(self):
        self.assertRegex(self.verify(VISA.by(self.signer), self.csca, self.signer, status=0),
                         "^VALID: ")
        self.assertRegex(self.verify(ETD.plus(field(9, b"x")).by(self.signer), self.csca,
                                     "--signer", self.signer, status=0), "^VALID UNKNOWN_FEATURE")
        self.assertIn("without a CSCA", self.verify(VISA.by(self.signer), self.signer, status=0))

    def test_the_signer_must_be_known_and_certified(self):
        seal = VISA.by(self.signer)
        namesake = Signer(self.scratch, "namesake", "/C=UT/CN=CSCA", 1, extensions=CA)
        bystander = Signer(self.scratch, "bystander", "/C=UT/CN=XY")
        self.assertIn("UNKNOWN_CERTIFICATE", self.verify(seal, self.csca))
        self.assertIn("UNTRUSTED_CERTIFICATE", self.verify(seal, namesake, self.signer))
        self.assertIn("UNTRUSTED_CERTIFICATE",
                      self.verify(seal, bystander, "--signer", self.signer, "--signer", self.csca))

    def test_a_master_list_is_trusted_like_its_certificates(self):
        def sequence(tag, value):
            return field(tag, value, b"\x82" + len(value).to_bytes(2, "big"))

        csca = openssl("x509", "-in", self.csca.certificate, "-outform", "der")
        content = sequence(0x30, b"\2\1\0" + sequence(0x31, csca))
        signed = openssl("cms", "-sign", "-binary", "-nodetach", "-econtent_type",
                         "2.23.136.1.1.2", "-signer", self.signer.certificate, "-inkey",
                         self.signer.key, "-outform", "der", data=content)
        altered = signed.replace(csca, csca[:-1] + bytes([csca[-1] ^ 1]))
        for data, status in ((signed, 0), (content, 0), (altered, 2), (signed[:-9], 2)):
            (folder := self.fresh()).mkdir()
            (folder / "list").write_bytes(data)
            shutil.copy(self.signer.certificate, folder)
            self.verify(VISA.by(self.signer), folder / "list", "--signer", self.signer,
                        status=status)
            self.assertNotIn("without a CSCA",
                             self.verify(VISA.by(self.signer), folder, status=status))
            (folder / "seal").write_bytes(VISA.by(self.signer))
            said = self.call("seal", "verify", folder / "seal", "--trust", folder, status=status)
            self.assertEqual("list: the master list is bare" in said.stderr, data == content)

    def test_what_the_configuration_of_openssl_refuses_is_still_verified(self):
        (settings := self.fresh("openssl.cnf")).write_text(
            "openssl_conf=init\n[init]\nalg_section=algorithms\nrandom=random\n"
            "[algorithms]\ndefault_properties=provider=none\n"
            "[random]\nproperties=provider=default\nseed_properties=provider=default\n")
        strict = {**os.environ, "OPENSSL_CONF": str(settings)}
        self.assertNotEqual(subprocess.run(["openssl", "sha1", settings], env=strict,
                                           capture_output=True).returncode, 0)
        seal = VISA.by(self.signer)
        for content, status in ((seal, 0), (seal[:-1] + bytes([seal[-1] ^ 1]), 1)):
            (path := self.fresh("seal")).write_bytes(content)
            self.call("seal", "verify", path, "--trust", self.csca.certificate,
                      self.signer.certificate, env=strict, status=status)

    def test_what_cannot_be_verified_is_not_invalid(self):
        binary = Signer(self.scratch, "binary", issuer=self.csca, curve="sect233r1", size=30)
        self.assertRegex(self.verify(VISA.by(binary), self.csca, binary, status=3),
                         "^UNDECIDED: .*could not be verified")
        der = openssl("x509", "-in", self.csca.certificate, "-outform", "der")
        curve = bytes.fromhex("2B2403030208010107")
        (unknown := self.fresh("csca")).write_bytes(der.replace(curve, curve[:-1] + b"\x7f"))
        self.assertIn("a named curve",
                      self.verify(VISA.by(self.signer), unknown, self.signer, status=3))

    def test_dates(self):
        for day in ("2000-01-01", "2400-01-01"):
            self.assertIn("EXPIRED_CERTIFICATE",
                          self.verify(VISA.by(self.signer), self.csca, self.signer, "--at", day))

    def test_document_types(self):
        only_visas = Signer(self.scratch, "visas", issuer=self.csca,
                            extensions="2.23.136.1.1.6.2=DER:30080201003103130156")
        self.verify(VISA.by(only_visas), self.csca, only_visas, status=0)
        self.assertIn("INVALID_DOCUMENTTYPE",
                      self.verify(ETD.by(only_visas), self.csca, only_visas))

    def crl(self, issuer, serial):
        index, settings, crl = self.fresh(), self.fresh(), self.fresh("list.crl")
        index.write_text(f"R\t490101000000Z\t220101000000Z\t{serial}\tunknown\t/CN=TS\n")
        settings.write_text(f"[ca]\ndefault_ca=own\n[own]\ndatabase={index}\ndefault_md=sha256\n")
        openssl("ca", "-gencrl", "-config", settings, "-cert", issuer.certificate, "-keyfile",
                issuer.key, "-crldays", 30, "-out", crl)
        return crl

    def test_revocation(self):
        given = (VISA.by(self.signer), self.csca, self.signer)
        namesake = Signer(self.scratch, "namesake", "/C=UT/CN=CSCA", 1, extensions=CA)
        self.verify(*given, self.crl(self.csca, "5C"), status=0)
        self.assertIn("REVOKED_CERTIFICATE", self.verify(*given, self.crl(self.csca, "5B")))
        self.verify(*given, self.crl(namesake, "5B"), status=2)

    def test_a_damaged_crl_in_a_folder_is_not_passed_over(self):
        text = self.crl(self.csca, "5B").read_bytes()
        der = openssl("crl", "-outform", "der", data=text)
        for name, data, status in (("list.pem", text[:-40], 2), ("old/list.CRL", der[:-1], 2),
                                   ("key.pem", self.csca.key.read_bytes(), 0)):
            (folder := self.fresh()).mkdir()
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_bytes(data)
            shutil.copy(self.csca.certificate, folder)
            self.verify(VISA.by(self.signer), folder, self.signer, status=status)

    def test_an_image_without_a_bar_code_is_a_read_error(self):
        blank = subprocess.run(["convert", "-size", "99x99", "xc:white", "png:-"], check=True,
                               capture_output=True).stdout
        subject = json.loads(self.verify(blank, self.csca, "--json"))["subjects"][0]
        self.assertEqual([subject[name] for name in ("status", "sub_indication", "trust_level")],
                         ["INVALID", "READ_ERROR", "medium fraud potential"])
