"""The files of a simulated chip: those that a statement gives it, and saved ones."""
import hashlib
import json
import re
import shutil
import subprocess

from support import DATA, ROOT, SETS, ProgramTest, having, needs_data

PASSPORT, PACE_ONLY, BAC_ONLY = (ROOT / "ics" / f"{name}.xml"
                                 for name in ("passport", "pace-only", "bac-only"))
TAGS = bytes.fromhex("61 75 63 76 65 66 67 68 69 6A 6B 6C 6D 6E 6F 70")


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.bin")}


def mrz_of(folder):
    return (folder / "DG1.bin").read_bytes()[5:].decode()


class Personalisation(ProgramTest):
    def test_the_full_passport_has_sixteen_data_groups_that_are_listed_and_signed(self):
        files = files_in(self.chip(ics=PASSPORT))
        signed = subprocess.run(["openssl", "cms", "-verify", "-noverify", "-inform", "DER"],
                                input=files["EF_SOD.bin"][4:], check=True, capture_output=True)
        for number, tag in enumerate(TAGS, 1):
            content = files[f"DG{number}.bin"]
            self.assertEqual(content[0], tag)
            self.assertIn(bytes([2, 1, number, 4, 32]) + hashlib.sha256(content).digest(),
                          signed.stdout)
        self.assertTrue(files["EF_COM.bin"].endswith(b"\x5C\x10" + TAGS))
        self.assertEqual(files["EF_DIR.bin"].hex(), "61094f07a0000002471001")
        self.assertIn(b"\x5F\x2B\x0819800101", files["DG11.bin"])

    def test_the_portrait_is_an_image_in_either_encoding(self):
        if not shutil.which("convert"):
            self.skipTest("needs ImageMagick")
        for ics, start in ((BAC_ONLY, b"FAC\x00010\x00"), (PACE_ONLY, b"\x00\x2A\x7F\x2E")):
            content = (self.chip(ics=ics) / "DG2.bin").read_bytes()
            self.assertIn(start, content)
            image = re.search(rb"(?s)\xFF\xD8\xFF.*\xFF\xD9", content).group()
            done = subprocess.run(["convert", "-regard-warnings", "-", "-format", "%m %wx%h",
                                   "info:"], input=image, check=True, capture_output=True)
            self.assertEqual(done.stdout, b"JPEG 144x192")


class SavedFiles(ProgramTest):
    def create(self, source, *options):
        self.made = self.fresh("chip")
        return self.call("chip", "create", self.made, "--from", source, *options).stdout

    def read(self, chip, *options, status=0):
        self.out = self.fresh("read")
        done = self.call("read", "--chip", chip, "--json", "--out", self.out, *options,
                         status=status)
        return json.loads(done.stdout)

    def test_a_reading_makes_a_chip_with_the_same_bytes_but_without_the_keys(self):
        original = self.chip(ics=PASSPORT)
        self.read(original, "--mrz", mrz_of(original))
        saved = files_in(self.out / "files")
        said = self.create(self.out)
        for words in ("Chip Authentication with key 1 of DG14 cannot work", "has no DG3",
                      "Active Authentication cannot work", "Terminal Authentication cannot work",
                      "PACE with chip-authentication mapping"):
            self.assertIn(words, said)
        results = self.read(self.made, "--mrz", mrz_of(original), status=1)
        self.assertEqual(files_in(self.out / "files"), saved)
        self.assertIn("PASSIVE_AUTHENTICATION", having(results, "pass"))
        self.assertIn("ACTIVE_AUTHENTICATION", having(results, "fail"))

    def test_a_statement_adds_what_the_files_do_not_tell(self):
        self.assertNotIn("cannot", self.create(self.chip(ics=PACE_ONLY), "--ics", PACE_ONLY))
        self.assertNotIn("BAC", json.loads((self.made / "chip.json").read_text())["profiles"])
        self.read(self.made, "--ics", self.statement(("<can>", '<can prefer="yes">'),
                                                     source=PACE_ONLY))

    def test_bad_and_partial_folders_get_their_cause(self):
        source = self.chip(ics=BAC_ONLY)
        dg1 = (source / "DG1.bin").read_bytes()

        def refused(*options):
            return self.refused("chip", "create", "new", *options)

        self.assertIn("--ics FILE, --from DIR or both", refused())
        self.assertIn("nowhere", refused("--from", "nowhere"))
        self.assertIn("nothing would open the chip", refused("--from", source, "--ics", PACE_ONLY))
        self.assertIn("signature card",
                      refused("--from", source, "--ics", ROOT / "ics" / "esign.xml"))
        for content, cause in ((b"", "DG1 is not here"), (dg1[:20], "no data object 5F1F"),
                               (dg1[:9] + b"?" + dg1[10:], "DG1: character 5"),
                               (dg1[:-1] + b"\0", "DG1: ")):
            (source / "DG1.bin").write_bytes(content)
            self.assertIn(cause, refused("--from", source))
        self.assertFalse((self.scratch / "new").exists())
        (source / "DG1.bin").write_bytes(dg1.replace(b"8001014", b"8001015"))
        self.assertIn(f"This MRZ opens the chip: {dg1[5:].decode()}", self.create(source))
        (source / "DG14.bin").write_bytes(b"\x6E\x01\x00")
        said = self.create(source, "--ics", BAC_ONLY)
        self.assertIn("The MRZ of the statement opens the chip", said)
        self.assertIn("DG14 is served, but", said)
        self.assertEqual(files_in(self.made), files_in(source))

    @needs_data
    def test_reference_files_make_a_chip_that_probe_and_run_open(self):
        for name, has_keys in (("bsi-2008", False), ("bsi-tr03105-5", True)):
            source, ics = DATA / "lds" / name, self.fresh("ics.xml")
            said = self.create(source, "--certs", SETS / "ecdsa")
            self.assertEqual("cannot work" not in said, has_keys)
            self.call("probe", "--chip", self.made, "--mrz", mrz_of(source), "--certs",
                      SETS / "ecdsa", "--out", ics)
            wanted = ["LDS_E_1", "LDS_G_1"][:1 + has_keys]  # the second needs both authentications
            results = self.results("--chip", self.made, *(f"--only={each}" for each in wanted),
                                   ics=ics)
            self.assertEqual(having(results, "pass"), wanted)
