"""seal check: the 34 generator cases, and the forms in which seals arrive."""
import base64
import json
import struct
import subprocess
import zlib
from pathlib import Path

from seals import ETD, MRV_A, MRV_B, TD2, VISA, VISA_3, VISA_A, Signer, c40, field
from support import DATA, ProgramTest, ids_matching, needs_data

SAMPLES = DATA / "vds"
V, E = "VISA-MessageZone-", "ETD-MessageZone-"


def changed(text, place, new):
    return c40(text[:place] + new + text[place + len(new):])


def long_form(seal, tag):
    return seal.having(field(tag, seal.value(tag), bytes([0x81, len(seal.value(tag))])))


# Each is signed well, and fails just the cases named.
FAULTY = [
    (VISA_3.plus(field(7, b"", b"\xf0")), ["Header-01", "Signature-01"]),
    (VISA.but(magic=0xDB), ["Header-02"]),
    (VISA.but(version=4), ["Header-03"]),
    (VISA_3.but(version=1), ["Header-03"]),
    (ETD.but(version=2, signer=VISA_3.signer), ["Header-03"]),
    *((VISA.but(country=code), ["Header-04"])
      for code in (c40("ABC"), c40("D<"), c40("DEU"), c40("XXA"), b"DE", b"\xff\xff")),
    *((VISA_3.but(signer=c40(text)), ["Header-05"])
      for text in ("UTTS00000", "UTTS0005G", "ABTS0005B", "UTTS005B", "UT<S0005B")),
    *((VISA.but(signer=c40(text)), ["Header-06"])
      for text in ("UTTS0200", "UTTS025G", "ABTS025B", "UTTS035B", "UTTS00", "UTTSZZ5B")),
    (VISA.but(issued=2292021), ["Header-07"]),
    (ETD.but(signed=13012020), ["Header-08"]),
    (VISA.but(definition=0x5E), ["Header-09"]),
    (ETD.but(definition=0x5D), ["Header-10"]),
    (VISA.but(category=7), ["Header-11"]),
    (ETD.but(category=1), ["Header-12"]),
    (VISA.but(definition=1, category=0x5D), ["Header-09", "Header-11"]),
    (ETD.but(definition=3, category=0x5E), ["Header-10", "Header-12"]),
    (VISA.but(definition=0, category=0), ["Header-09", "Header-11"]),
    (VISA.but(definition=0x5C).having(field(2, c40(MRV_B[:63]))),
     ["Header-09", V + "MRZ-02-MRV-B", V + "MRZ-03-MRV-B"]),
    (VISA.but(category=2).without(2), ["Header-11", V + "MRZ-01"]),
    (VISA.but(definition=0x5C).without(2, 4), ["Header-09", V + "MRZ-01", V + "DoS-01"]),
    (ETD.but(category=4).plus(field(3, b"x")), ["Header-12", E + "01"]),
    (ETD.but(definition=0x5F).having(field(2, bytes(47))),
     ["Header-10", E + "MRZ-02", E + "MRZ-03"]),
    (VISA.plus(field(8, b"x")), [V + "01"]),
    (VISA.plus(field(3, b"\2")), [V + "02"]),
    (VISA.without(2), [V + "MRZ-01"]),
    (VISA.plus(field(1, c40(MRV_A))), [V + "MRZ-01"]),
    (long_form(VISA_A, 1), [V + "MRZ-02-MRV-A"]),
    (long_form(VISA, 2), [V + "MRZ-02-MRV-B"]),
    (VISA_A.having(field(1, c40(MRV_B))), [V + "MRZ-02-MRV-A", V + "MRZ-03-MRV-A"]),
    (VISA_A.having(field(1, changed(MRV_A, 53, "5"))), [V + "MRZ-03-MRV-A"]),
    *((VISA.having(field(2, changed(MRV_B, place, new))), [V + "MRZ-03-MRV-B"])
      for place, new in ((0, "P"), (1, "1"), (2, "ABC"), (7, "1"), (15, "<"), (20, "<"),
                         (46, "ABC"), (55, "9"), (56, "X"), (57, "9613102"), (63, "8"),
                         (64, "<<"))),
    (VISA.having(field(3, b"\0\2")), [V + "NoE-01"]),
    (long_form(VISA, 3), [V + "NoE-01"]),
    (VISA.without(4), [V + "DoS-01"]),
    (VISA_3.having(field(4, b"\1\2")), [V + "DoS-02"]),
    (VISA.without(5), [V + "PN-01"]),
    (long_form(VISA, 5), [V + "PN-02"]),
    (VISA.having(field(5, c40("ABC424"))), [V + "PN-02", V + "PN-03"]),
    (VISA.having(field(5, c40("<" * 9))), [V + "PN-03"]),
    (VISA.having(field(5, b"\0\1" * 3)), [V + "PN-03"]),
    (VISA.having(field(6, b"")), [V + "VT-01"]),
    (VISA.having(field(6, b"12345")), [V + "VT-01"]),
    (ETD.plus(field(3, b"x")), [E + "01"]),
    (ETD.plus(*ETD.features), [E + "02"]),
    (ETD.without(2), [E + "MRZ-01"]),
    (long_form(ETD, 2), [E + "MRZ-02"]),
    (ETD.having(field(2, changed(TD2, 71, "7"))), [E + "MRZ-03"]),
    *((ETD.having(field(2, changed(TD2, 0, code))), [E + "MRZ-03"])
      for code in ("V", "IV", "AV", "CV", "AC", "P1")),
]

SOUND = [VISA, VISA_A, VISA_3, ETD, VISA.without(3, 6), VISA.plus(field(7, bytes(254))),
         VISA_3.plus(field(7, bytes(200), b"\xc8")), VISA.but(country=c40("D<<"), issued=2292020),
         VISA.but(signer=c40("UTTS0A000000005B")), VISA.having(field(4, b"\xff\xff\xff")),
         VISA.without(6).having(field(4, b"\6\0\0")),
         VISA.having(field(2, changed(MRV_B, 49, "40<<<<8"))),
         *(ETD.having(field(2, changed(TD2, 0, code))) for code in ("IC", "A1", "PU"))]


def convert(*arguments):
    subprocess.run(["convert", *map(str, arguments)], check=True)


def png_header(width, height):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I",
                                                                        zlib.crc32(kind + data))
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 0, 0,
                                                              0, 0)) + chunk(b"IDAT", b"x"))


class SealTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.signers = self.fresh("signers")
        self.signers.mkdir()
        self.signer = Signer(self.signers, "signer")

    def saved(self, content, name="seal"):
        path = self.fresh(name)
        path.write_bytes(content)
        return path

    def check(self, *arguments, status=0):
        return json.loads(self.call("seal", "check", "--json", *arguments, status=status).stdout)

    def judge(self, contents, *options, status=0):
        """For each seal, its cases by verdict."""
        paths = [self.saved(content) for content in contents]
        results = self.check("--signer", self.signer.certificate, *options, *paths, status=status)
        found = {str(path): {} for path in paths}
        for case in results["cases"]:
            found[case["subject"]].setdefault(case["verdict"], []).append(case["id"][9:])
        return list(found.values())


class Cases(SealTest):
    def test_every_case_fails_on_its_defect_and_passes_without(self):
        body, signature = VISA.body(), self.signer.sign(VISA.body())
        faulty = [(seal.by(self.signer), failed) for seal, failed in FAULTY] + [
            (body, ["Signature-01"]),
            (body + field(0xFF, signature) + b"\0", ["Signature-02"]),
            (body + field(0xFF, signature, b"\x41"), ["Signature-02"]),
            (body + field(0xFF, signature, b"\x81\x40"), ["Signature-02"]),
            (body + field(0xFF, signature[::-1]), ["Signature-03"]),
            (body + field(0xFF, b""), ["Signature-03"])]
        failing, passing = set(), set()
        for (content, failed), found in zip(faulty, self.judge(dict(faulty), status=1)):
            self.assertEqual(found.get("fail"), failed, content.hex())
            failing.update(failed)
        for found in self.judge([seal.by(self.signer) for seal in SOUND]):
            self.assertEqual(set(found), {"pass", "not-applicable"})
            passing.update(found["pass"])
        self.assertEqual(failing, {case_id[9:] for case_id in ids_matching("VDS-Seal-*")})
        self.assertEqual(passing, failing)

    def test_a_header_of_the_wrong_size_is_still_a_visas(self):
        seal = VISA_3.but(signer=c40("UTTS00000005B")).by(self.signer)
        case = self.check(self.saved(seal), status=1)["cases"][0]
        self.assertEqual((case["id"], case["verdict"]), ("VDS-Seal-Header-01", "fail"))
        self.assertIn("22 bytes before the features", case["reason"])

    def test_no_truncation_passes(self):
        seal = VISA.by(self.signer)
        for found in self.judge([seal[:size] for size in range(2, len(seal))], status=1):
            self.assertIn("fail", found)

    def test_the_features_outweigh_the_swapped_bytes_of_the_other_profile(self):
        seals = VISA.but(definition=3, category=0x5E), ETD.but(definition=1, category=0x5D)
        found = self.judge([seal.by(self.signer) for seal in seals], status=1)
        self.assertEqual([each["fail"] for each in found],
                         [["Header-09", "Header-11"], ["Header-10", "Header-12"]])

    def test_a_given_profile_stands(self):
        other = VISA.but(definition=0xF0, category=0x20).by(self.signer)
        self.assertNotIn("fail", self.judge([other], status=3)[0])
        self.assertEqual(self.judge([other], "--profile", "visa", status=1)[0]["fail"],
                         ["Header-09", "Header-11"])
        self.assertEqual(self.judge([VISA.by(self.signer)], "--profile=MRV-A", status=1)[0]["fail"],
                         [V + "MRZ-02-MRV-A", V + "MRZ-03-MRV-A"])

    def test_a_visa_must_be_of_the_given_version(self):
        three, four = VISA_3.by(self.signer), VISA.by(self.signer)
        longer = VISA.but(signer=c40("UTTS0400005B")).by(self.signer)
        self.judge([three], "--profile", "VISA Version 3", "--profile", "mrv-b")
        self.judge([four], "--profile", "visa-version-4")
        found = self.judge([four, longer], "--profile", "VISA_Version_3", status=1)
        self.assertEqual([each["fail"] for each in found],
                         [["Header-03", "Header-05"], ["Header-01", "Header-03", "Header-05"]])
        self.assertEqual(self.judge([three], "--profile", "visa-version-4", status=1)[0]["fail"],
                         ["Header-03", "Header-06"])
        self.assertIn("contradicts", self.refused("seal", "check", "--profile", "etd", "--profile",
                                                  "visa-version-4", self.saved(four)))

    def test_a_seal_that_no_case_judged_shows_among_others_with_its_damage(self):
        other = ETD.but(definition=0x60, category=5).plus(field(3, bytes(128), b"\x80"))
        paths = [self.saved(seal.by(self.signer)) for seal in (VISA, other)]
        results = self.check("--signer", self.signers, *paths, status=3)
        self.assertEqual([(case["id"], case["subject"]) for case in results["cases"]
                          if case["verdict"] == "inconclusive"], [("VDS-Profile", str(paths[1]))])
        self.assertEqual([each["tag"] for each in results["subjects"][1]["features"]], [2])
        self.assertIn("cannot be read past tag 03",
                      self.call("seal", "check", paths[1], status=3).stdout)

    def test_defects_without_a_printed_step_are_findings(self):
        for seal in (VISA.plus(field(7, bytes(255))), long_form(VISA, 6)):
            path = self.saved(seal.by(self.signer))
            self.assertEqual(self.check("--signer", self.signers, path)["findings"], 1)

    def test_the_signer_is_found_by_name_and_serial_number(self):
        (others := self.fresh()).mkdir()
        for name, options in (("serial", {"serial": 0x5C}), ("name", {"subject": "/C=UT/CN=TT"})):
            Signer(others, name, **options)
        path = self.saved(VISA.by(self.signer))
        case = self.check("--signer", others, path, status=3)["cases"][-1]
        self.assertIn("C=UT, CN=TS and the serial number 5B", case["reason"])
        Signer(others, "namesake")
        self.check("--signer", others, path, status=1)
        self.check("--signer", others, "--signer", self.signers, path)
        self.assertIn("not an X.509", self.refused("seal", "check", "--signer", path, path))

    def test_the_hash_follows_the_curve(self):
        for curve, digest, size, status in (
                ("secp224r1", "sha224", 28, 0), ("brainpoolP320r1", "sha384", 40, 0),
                ("brainpoolP512r1", "sha512", 64, 0), ("secp384r1", "sha256", 48, 1),
                ("secp521r1", "sha512", 66, 1)):
            signer = Signer(self.scratch, curve, curve=curve, digest=digest, size=size)
            self.check("--signer", signer.certificate, self.saved(VISA_3.by(signer)), status=status)

    def test_fields_and_reports(self):
        out = self.fresh()
        text = self.call("seal", "check", "--signer", self.signers, "--out", out,
                         self.saved(VISA.by(self.signer))).stdout
        for part in ("VISA-MRV-B", MRV_B[:36], MRV_B[36:], "ABC424242", "90 days", "2020-06-13"):
            self.assertIn(part, text)
        self.assertIn("ABC424242", (out / "report.html").read_text())
        self.assertEqual([path.name for path in sorted(out.glob("*/*-*"))],
                         ["1-3-seal", "2-signer.pem.der"])


class Forms(SealTest):
    def bytes_in(self, *paths, status=3):
        return [bytes.fromhex(subject["bytes"])
                for subject in self.check(*paths, status=status)["subjects"]]

    def test_text(self):
        seal = VISA.having(field(4, b"\xff\xff\xff"), field(6, b"\xfb\xef\xbe")).by(self.signer)
        forms = [seal.hex().encode(), seal.hex(" ").upper().encode("utf-16"),
                 seal.hex(":").encode("utf-8-sig") + b"\r\n", seal.hex("-").encode(),
                 b"0x" + seal.hex().encode(), ", ".join(f"0x{byte:02X}" for byte in seal).encode(),
                 base64.encodebytes(seal), base64.urlsafe_b64encode(seal).rstrip(b"=")]
        self.assertEqual(self.bytes_in(*map(self.saved, forms)), [seal] * len(forms))

    def test_what_is_no_seal_is_refused(self):
        convert("-size", "200x200", "xc:white", blank := self.fresh("blank.jpg"))
        for content, message in (
                (b"", "empty"), (b"DC0", "neither whole bytes"), (b"Dear lab!", "neither"),
                (b"%PDF-1.7\n\0", "no seal"), (b"\xdc" + bytes(5000), "limit of 4096"),
                (b' {"data": {"hdr": {"t": "icao.vacc"}}}', "VDS-NC.*Part 6 does not cover"),
                ('{"data": {"hdr": {}}}'.encode("utf-16"), "VDS-NC"), (b"RDB1ANK6GCEQ", "an IDB"),
                (b"NDB1BNK6A".hex().encode(), "an IDB"),
                (blank.read_bytes(), "no Data Matrix, QR or Aztec"),
                (blank.read_bytes()[:-40], "damaged JPEG"),
                (png_header(10000, 10000), "damaged PNG")):
            path = self.saved(content)
            self.assertRegex(self.refused("seal", "check", path), f"{path.name}: .*{message}")

    def test_huge_images_are_refused_by_their_headers(self):
        convert("-size", "8x8", "xc:white", small := self.fresh("small.jpg"))
        jpeg = small.read_bytes()
        size_at = jpeg.index(b"\xff\xc0") + 5
        jpeg = jpeg[:size_at] + struct.pack(">HH", 10001, 10000) + jpeg[size_at + 4:]
        for content in (png_header(10001, 10000), png_header(2 ** 31 - 1, 2 ** 31 - 1), jpeg):
            self.assertIn("100 megapixels", self.refused("seal", "check", self.saved(content)))

    def test_scans_of_each_symbology(self):
        treatments = [("turned.png", "-rotate", 33), ("upside-down.jpg", "-rotate", 184),
                      ("blurred.jpg", "-rotate", 5, "-blur", "0x3.5", "-resize", "60%"),
                      ("inks.jpg", "-colorspace", "CMYK", "-interlace", "Plane"),
                      ("clear.png", "-transparent", "white", "-interlace", "PNG"),
                      ("tinted.png", "+level-colors", "navy,palegreen", "-depth", 16)]
        for symbology in ("datamatrix", "qr", "aztec"):
            self.call("seal", "make", "--out", kit := self.fresh(), "--symbology", symbology,
                      "--profile", "etd")
            source = kit / "VDS-Verifier-Header-01.png"
            paths = [self.fresh(name) for name, *_ in treatments]
            for path, (_, *options) in zip(paths, treatments):
                convert(source, *options, path)
            paths.append(self.page_with(source))
            self.assertEqual(self.bytes_in(*paths),
                             [source.with_suffix(".bin").read_bytes()] * len(paths))

    def page_with(self, *symbols):
        """A4 at 150 dpi, with bars for lines of print."""
        bars = " ".join(f"rectangle {x},{y} {x + 50},{y + 12}"
                        for x in range(100, 1100, 64) for y in range(100, 900, 30))
        arguments = ["-size", "1240x1754", "xc:gray90", "-draw", bars]
        for index, symbol in enumerate(symbols):
            arguments += ["(", symbol, "-resize", "45%", "-rotate", -8, ")", "-geometry",
                          f"+{880 - 500 * index}+1400", "-composite"]
        convert(*arguments, page := self.fresh("page.jpg"))
        return page

    def test_each_seal_of_a_page_is_judged(self):
        self.call("seal", "make", "--out", kit := self.fresh(), "--profile", "etd")
        sources = [kit / f"VDS-Verifier-Header-0{number}.png" for number in (1, 2)]
        self.assertCountEqual(self.bytes_in(self.page_with(*sources), status=1),
                              [source.with_suffix(".bin").read_bytes() for source in sources])


@needs_data
class OtherPeoplesSeals(SealTest):
    def test_the_five_images_give_their_bytes(self):
        images = sorted(SAMPLES.glob("*.png"))
        subjects = self.check("--signer", SAMPLES / "certs", *images, status=3)["subjects"]
        self.assertEqual(len(images), 5)
        self.assertEqual([bytes.fromhex(subject["bytes"]) for subject in subjects],
                         [image.with_suffix(".bin").read_bytes() for image in images])

    def test_visas_and_etds_pass_and_the_rest_is_outside_part_6(self):
        results = self.check("--signer", SAMPLES / "certs", *sorted(SAMPLES.glob("*.bin")),
                             status=3)
        subjects = {Path(subject["name"]).stem: subject for subject in results["subjects"]}
        signed = [Path(case["subject"]).stem for case in results["cases"]
                  if case["id"] == "VDS-Seal-Signature-03" and case["verdict"] == "pass"]
        self.assertEqual(signed, ["9303-7-visa", "9303-8-etd", "tr03137-visa", "vdstools-etd",
                                  "vdstools-visa-224"])
        self.assertEqual({subjects[name]["profile"] for name in subjects if name not in signed},
                         {"outside Part 6"})
        permit = subjects["vdstools-residence-permit"]
        self.assertEqual((permit["document"], permit["signature"]),
                         ("Germany's residence permit", "valid"))
        self.assertEqual(subjects["9303-7-visa"]["features"][2]["text"], "ABC424242")

    def test_our_verifier_accepts_the_examples_of_doc_9303(self):
        for name in ("9303-7-visa.png", "9303-8-etd.png"):
            self.call("seal", "verify", SAMPLES / name, "--trust", SAMPLES / "certs" / "UTTS5B.crt",
                      "--at", "2021-01-01")
