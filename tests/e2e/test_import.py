"""certs import: the shipped sets under random names, in the forms that openssl writes."""
import base64
import json
import os
import random
import shutil
import subprocess

from support import DEMO, QUICK, ROOT, SETS, ProgramTest, having

SECRET = "pass:our secret"
WITH_SECRET = {**os.environ, "EMRTD_PASSPHRASE": "our secret"}
PKCS12 = ["pkcs12", "-export", "-nocerts", "-passout"]
KEY_FORMS = [
    ["pkey"],
    ["pkey", "-traditional"],
    ["pkey", "-outform", "DER"],
    ["pkey", "-traditional", "-aes128", "-passout", SECRET],
    ["pkcs8", "-topk8", "-outform", "DER", "-passout", SECRET],
    ["pkcs8", "-topk8", "-v1", "PBE-MD5-DES", "-passout", SECRET,
     "-provider", "legacy", "-provider", "default"],
    [*PKCS12, SECRET],
    [*PKCS12, "pass:"],
    [*PKCS12, SECRET, "-legacy", "-keypbe", "PBE-SHA1-RC2-40"],
]


def pem(label, content):
    lines = base64.encodebytes(content).decode()
    return f"-----BEGIN {label}-----\n{lines}-----END {label}-----\n".encode()


CERTIFICATE_FORMS = [
    bytes,
    base64.b64encode,
    base64.encodebytes,
    lambda content: pem("CV CERTIFICATE", content),
    lambda content: content.hex(" ").encode("utf-16"),
]


def openssl(form, pkcs8):
    source = ["-inkey" if form[0] == "pkcs12" else "-in", "/dev/stdin"]
    return subprocess.run(["openssl", *form, *source], input=pem("PRIVATE KEY", pkcs8),
                          capture_output=True, check=True).stdout


def contents(folder, pattern="*"):
    return {str(path.relative_to(folder)): path.read_bytes()
            for path in folder.rglob(pattern) if path.is_file()}


class ImportTest(ProgramTest):
    default_ics = QUICK

    def setUp(self):
        super().setUp()
        self.random = random.Random(17)
        self.parcel = self.fresh("parcel")
        self.set = self.fresh("set")

    def put(self, content):
        folder = self.parcel / self.random.choice(["", "a b", "Schlüssel/.old"])
        folder.mkdir(parents=True, exist_ok=True)
        extension = self.random.choice(["", ".bin", ".pem", ".cvcert", ".pkcs8"])
        (folder / f"{self.random.getrandbits(40):x}{extension}").write_bytes(content)

    def scatter(self, source, without=(), converted=0):
        for number, path in enumerate(sorted(source.glob("*.pkcs8"))):
            if path.stem not in without:
                key = path.read_bytes()
                self.put(openssl(KEY_FORMS[number], key) if number < converted else key)
        for path in sorted(source.glob("*.cvcert")):
            if path.stem not in without:
                self.put(self.random.choice(CERTIFICATE_FORMS)(path.read_bytes()))

    def imported(self, ics=QUICK, status=0, **options):
        return json.loads(self.call("certs", "import", self.parcel, "--ics", ics, "--json",
                                    "--out", self.set, status=status, **options).stdout)

    def test_each_shipped_set_comes_back_from_random_names(self):
        for name, ics in (("ecdsa", "demo"), ("rsa", "rsa"), ("esign", "esign")):
            with self.subTest(name):
                self.parcel, self.set = self.fresh("parcel"), self.fresh("set")
                self.scatter(SETS / name, converted=3 if name == "esign" else len(KEY_FORMS))
                before = contents(self.parcel)
                listing = self.imported(ROOT / "ics" / f"{ics}.xml", env=WITH_SECRET)
                self.assertEqual(listing["missing"] + listing["costs"] + listing["passed_over"], [])
                self.assertEqual(contents(self.set, "*.cvcert"), contents(SETS / name, "*.cvcert"))
                self.assertEqual(contents(self.set).keys(),
                                 contents(SETS / name, "*_*").keys())
                self.assertEqual({path.stat().st_mode & 0o077 for path in self.set.iterdir()}, {0})
                self.assertEqual(contents(self.parcel), before)

    def test_one_file_may_hold_them_all(self):
        files = contents(QUICK.parent / "set", "*_*")
        for join in (bytes, lambda content: base64.b64encode(content) + b"\r\n",
                     lambda content: b"Next:\n" + pem("OBJECT", content)):
            self.parcel, self.set = self.fresh("parcel"), self.fresh("set")
            self.put(b"".join(map(join, files.values())))
            self.assertEqual(len(self.imported()["matched"]), len(files))

    def test_the_costs_are_the_cases_that_a_run_cannot_judge(self):
        lacking = ["CVCA_CERT_00", "CVCA_KEY_00", "DV_CERT_1a", "IS_KEY_04", "DV_CERT_12f"]
        self.scatter(QUICK.parent / "set", without=lacking)
        listing = self.imported(status=1)
        self.assertCountEqual(listing["missing"], lacking[1:])
        results = self.results("--simulate", "--certs", self.set, "--no-controls", status=3)
        self.assertCountEqual(listing["costs"], having(results, "inconclusive"))

    def test_names_tell_twins_apart_and_nothing_else(self):
        self.parcel.mkdir()
        names = {"CVCA_CERT_00": "root", "DV_CERT_3": "dv-06.cv", "DV_CERT_6": "DV_03.cv",
                 "DV_CERT_4": "DV_CERT_5.cvcert"}
        for ours, theirs in names.items():
            shutil.copy(QUICK.parent / "set" / f"{ours}.cvcert", self.parcel / theirs)
        matched = {each["file"]: each["id"] for each in self.imported(status=1)["matched"]}
        self.assertEqual(matched, {"root": "CVCA_CERT_00", "dv-06.cv": "DV_CERT_6",
                                   "DV_03.cv": "DV_CERT_3", "DV_CERT_5.cvcert": "DV_CERT_4"})

    def test_a_gap_takes_no_certificate_from_another_chain(self):
        self.scatter(QUICK.parent / "set", without=["DV_CERT_11a"])
        listing = self.imported(status=1)
        self.assertEqual(listing["missing"], ["DV_CERT_11a"])
        self.assertEqual(listing["passed_over"], [])

    def test_the_statement_chooses_between_two_sets(self):
        self.scatter(SETS / "rsa")
        self.scatter(QUICK.parent / "set")
        self.imported()
        self.assertEqual(contents(self.set, "*.cvcert"), contents(QUICK.parent / "set", "*.cvcert"))

    def test_other_files_are_listed_with_a_reason(self):
        self.scatter(QUICK.parent / "set", without=["CVCA_KEY_00"])
        key = (QUICK.parent / "set" / "CVCA_KEY_00.pkcs8").read_bytes()
        others = {"README": (b"Dear lab,\nhere they are.\n", "no CV certificate"),
                  "list.xlsx": (b"PK\3\4rest", "ZIP"),
                  "empty": (b"", "no CV certificate"),
                  "film": (bytes(2 << 20), "larger than"),
                  "root.p12": (openssl([*PKCS12, SECRET], key), "EMRTD_PASSPHRASE"),
                  "other.key": ((SETS / "rsa" / "IS_KEY_01.pkcs8").read_bytes(), "no certificate")}
        for name, (content, _) in others.items():
            (self.parcel / name).write_bytes(content)
        (self.parcel / "loop").symlink_to(self.parcel)
        os.mkfifo(self.parcel / "pipe")
        others.update(loop=(None, "symbolic link"), pipe=(None, "not a regular file"))
        reasons = {each["file"]: each["reason"] for each in self.imported()["passed_over"]}
        self.assertEqual(reasons.keys(), others.keys())
        for name, (_, words) in others.items():
            self.assertIn(words, reasons[name])

    def test_what_is_refused(self):
        def message(out, ics=DEMO):
            return self.refused("certs", "import", self.parcel, "--ics", ics, "--out", out)

        self.parcel.mkdir()
        self.assertIn("holds no CV certificate", message(self.set))
        self.put((SETS / "ecdsa" / "DV_CERT_1.cvcert").read_bytes())
        self.assertIn("ask the vendor", message(self.set))
        self.assertIn("UTTESTCVCA00001", message(self.set, QUICK))
        self.assertIn("stays as it is", message(self.parcel / "new" / "set"))
        self.assertIn("stays as it is", message(f"none/../{self.parcel.name}/new"))
        self.assertFalse(self.set.exists() or (self.parcel / "new").exists())
