"""show, and the same description in the report of read."""
import base64
import hashlib
import json
import struct
import subprocess
import unittest

from support import DATA, QUICK, ProgramTest, needs_data

CONFIG = (QUICK.parents[2] / "config.h").read_text()
needs_jpeg2000 = unittest.skipUnless("#define HAVE_PORTRAITS" in CONFIG, "needs OpenJPEG")
# The specimen of Doc 9303-5 whose document number goes on in the optional data.
LONG_NUMBER = (b"I<UTOD23145890<7349<<<<<<<<<<<3407127M9507122UTO<<<<<<<<<<<2"
               b"STEVENSON<<PETER<JOHN<<<<<<<<<")


def tlv(tag, *parts):
    value = b"".join(parts)
    return bytes.fromhex(tag) + b"\x82" + struct.pack(">H", len(value)) + value


def jpeg(width, height):
    return (bytes.fromhex("FFD8FFC0000B08") + struct.pack(">HH", height, width)
            + bytes.fromhex("01011100FFDA0008010100003F0000FFD9"))


def dg2(block):
    return tlv("75", tlv("7F61", b"\x02\x01\x01", tlv("7F60", tlv("A1"), block)))


def by_19794(image):
    face = struct.pack(">IH", 40 + len(image), 1) + bytes(34) + image
    return dg2(tlv("5F2E", b"FAC\x00010\x00", struct.pack(">IH", 14 + len(face), 1), face))


def by_39794(image):
    block = tlv("80", image)
    for tag in ("A0", "A0", "A1", "30", "A1", "65", "A1", "7F2E"):
        block = tlv(tag, block)
    return dg2(block)


class Show(ProgramTest):
    default_ics = QUICK

    def folder(self, **files):
        (folder := self.fresh()).mkdir()
        for name, content in files.items():
            (folder / f"{name}.bin").write_bytes(content)
        return folder

    def show(self, folder):
        """The values of each file by their names."""
        self.shown = json.loads(self.call("show", folder, "--json").stdout)
        return {file["name"]: {**{field["name"]: field["value"] for field in file["fields"]},
                               "problem": file.get("problem")} for file in self.shown["files"]}

    def portrait(self):
        return (self.scratch / self.shown["portraits"][0]["file"]).read_bytes()

    def has(self, fields, wanted):
        self.assertEqual({name: fields.get(name) for name in wanted}, wanted)

    def test_the_holder_and_the_document(self):
        files = self.show(self.folder(
            DG1=tlv("61", tlv("5F1F", LONG_NUMBER)),
            DG11=tlv("6B", tlv("5F0E", "MÜLLER<<ANNA<MARIA".encode()), tlv("5F2B", b"19740812"),
                     tlv("A0", b"\x02\x01\x01", tlv("5F0F", b"\x1b[2J\x00"))),
            DG12=tlv("6C", tlv("5F26", bytes.fromhex("20020531")))))
        self.has(files["DG1"], {"Document number": "D23145890734", "Given names": "PETER JOHN",
                                "Check digits": "all are right", "Optional data": None})
        self.has(files["DG11"], {"Full name": "MÜLLER, ANNA MARIA", "Other name": r"\x1B[2J\x00",
                                 "Full date of birth": "1974-08-12", "problem": None})
        self.has(files["DG12"], {"Date of issue": "2002-05-31"})

    def test_both_encodings_of_a_face_and_the_limit(self):
        for encode in (by_19794, by_39794):
            self.show(self.folder(DG2=encode(jpeg(3, 4))))
            self.assertEqual(self.portrait(), jpeg(3, 4))
        self.show(self.folder(DG2=by_19794(jpeg(60000, 4))))
        self.assertIn("limit", self.shown["portraits"][0]["problem"])
        self.assertNotIn("file", self.shown["portraits"][0])

    def test_a_reading(self):
        self.call("read", "--ics", QUICK, "--simulate", "--out", run := self.fresh())
        files = self.show(run)
        self.assertIn("(matches)", files["EF.SOD"]["Hash of DG1"])
        report = (run / "report.html").read_text()
        redacted = self.call("audit", "export", run, "--format", "html", "--redact").stdout
        for text in (base64.b64encode(self.portrait()).decode(), files["DG1"]["Surname"],
                     files["EF.SOD"]["Valid until"], files["DG14"]["Chip Authentication"]):
            self.assertTrue(text in report and text not in redacted, text)
        self.assertIn("img-src data:", report)

        self.assertIn("manifest", self.refused("show", run, "--out", run / "new" / "deeper"))
        self.scratch, outside = run / "files", self.scratch
        self.call("show", "..")
        self.scratch = outside
        self.call("audit", "verify", run)

        for share in (0.02, 0.3, 0.6, 0.9):
            cut = self.show(self.folder(**{path.stem: (whole := path.read_bytes())[
                :int(len(whole) * share)] for path in (run / "files").iterdir()}))
            self.assertTrue(all(cut[name]["problem"] for name in ("DG1", "DG2", "DG14", "EF.SOD")))
        self.has(cut["DG1"], {"Surname": files["DG1"]["Surname"]})

    @needs_data
    def test_the_reference_set_of_tr_03105_5(self):
        files = self.show(DATA / "lds" / "bsi-tr03105-5")
        self.has(files["DG1"], {"Document number": "C11T002JM", "Surname": "MUSTERMANN"})
        self.has(files["EF.SOD"], {
            "Signer": "C=DE, O=HJP Consulting, OU=Document Signer, CN=HJP PB DS",
            "Valid until": "2014-12-11 21:43:18", "Signature": "RSA-PSS with SHA-256"})

    @needs_data
    @needs_jpeg2000
    def test_jpeg_2000_in_a_report(self):
        face = (DATA / "lds" / "DG2_39794-5_all_fields.bin").read_bytes()
        chip = self.chip()
        next(chip.rglob("DG2.bin")).write_bytes(face)
        self.call("read", "--ics", QUICK, "--chip", chip, "--out", run := self.fresh(), status=1)
        self.show(run)
        self.assertIn(base64.b64encode(self.portrait()).decode(), (run / "report.html").read_text())
        self.call("audit", "verify", run)

        original = face[face.index(b"\0\0\0\x0cjP  "):][:15000]
        pixels = [hashlib.sha256(subprocess.check_output(
            ["convert", f"{kind}:-", "-depth", "8", "rgb:-"], input=image)).digest()
            for kind, image in (("jp2", original), ("png", self.portrait()))]
        self.assertEqual(*pixels)

        subprocess.run(["convert", run / "portrait.png", "-flop", f"png24:{run}/portrait.png"],
                       check=True)
        self.assertIn("is not the portrait", self.call("audit", "verify", run, status=1).stdout)
