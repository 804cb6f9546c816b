"""Certificate sets: ours before OpenPACE, others' before us, and the checks on a vendor's."""
import functools
import json
import re
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree
from pathlib import Path

from seals import der_signature
from support import (DATA, DEMO, EXAMPLES, PROGRAM, QUICK_SESSIONS, SETS, ProgramTest, having,
                     needs_data)

ECDSA = 'signature="ECDSA" curve="brainpoolP256r1" hash="SHA-256"'
TARGET = '<migration-target signature="RSA-PSS" bits="2048" hash="SHA-256"/>'
RECIPES = {element.get("id"): element
           for element in ElementTree.parse(SETS / "eac1.xml").iter("certificate")}


def inherited(name, attribute):
    return RECIPES[name].get(attribute) or inherited(RECIPES[name].get("like"), attribute)


def is_well_formed(name):
    dates = inherited(name, "effective") + inherited(name, "expiry")
    return len(RECIPES[name]) == 0 and ":" not in dates and name != "DV_CERT_1h"


def field(shown, name):
    return re.search(rf"^  {re.escape(name)} +(.*)$", shown, re.MULTILINE).group(1)


@functools.cache
def algorithm_of(path):
    shown = subprocess.check_output([PROGRAM, "certs", "show", path], text=True)
    return re.match(r"(\S+) with SHA-(\d+)", field(shown, "algorithm")).groups()


def openssl(*arguments):
    return subprocess.run(["openssl", *arguments], check=True, capture_output=True).stdout


def take_cv_object(data):
    """The value of the first object, whose tag has two bytes, and what follows it."""
    start = 3 + max(data[2] - 0x80, 0)
    end = start + int.from_bytes(data[3:start] or data[2:3], "big")
    return data[start:end], data[end:]


class Others(ProgramTest):
    def cvc_print(self, folder, name):
        """Its last line, on a day on which the certificate is valid, with its chain at hand."""
        trusted = self.fresh("trusted")
        trusted.mkdir()
        issuer = inherited(name, "issuer")
        while not (trusted / self.shown[issuer]["holder"]).exists():
            shutil.copy(folder / f"{issuer}.cvcert", trusted / self.shown[issuer]["holder"])
            issuer = inherited(issuer, "issuer")
        done = subprocess.run(["faketime", f"{self.shown[name]['effective']} 12:00", "cvc-print",
                               "--cvc", folder / f"{name}.cvcert", "--cvc-dir", trusted],
                              capture_output=True, text=True)
        return done.stdout.splitlines()[-1]

    def test_openpace_verifies_our_well_formed_certificates(self):
        for folder in (SETS / "ecdsa", SETS / "rsa", SETS / "rsa-pss"):
            paths = sorted(folder.glob("*.cvcert"))
            texts = self.call("certs", "show", *paths).stdout.split("\n\n")
            self.shown = {path.stem: {"holder": field(text, "holder (CHR)"),
                                      "effective": field(text, "effective")}
                          for path, text in zip(paths, texts)}
            for name in filter(is_well_formed, self.shown):
                # A short point without its curve is on no curve that a verifier could know.
                if folder.name == "ecdsa" and name in ("DV_CERT_14b", "IS_CERT_14a", "IS_CERT_14b"):
                    continue
                with self.subTest(folder=folder.name, name=name):
                    self.assertEqual(self.cvc_print(folder, name), "certificate verified")
            self.assertEqual(self.cvc_print(folder, "DV_CERT_12f"), "certificate not verified")

    def openssl_verifies(self, path):
        """Whether the issuer's key signed the body, whatever is in it."""
        issuer = inherited(path.stem, "issuer")
        kind, bits = algorithm_of(path.with_stem(issuer))
        content = take_cv_object(path.read_bytes())[0]
        after_body = take_cv_object(content)[1]
        signature, saved = take_cv_object(after_body)[0], self.fresh("signature")
        saved.write_bytes(der_signature(signature) if kind == "ECDSA" else signature)
        pss = ["-sigopt", "rsa_padding_mode:pss", "-sigopt", "rsa_pss_saltlen:digest"]
        done = subprocess.run(
            ["openssl", "dgst", f"-sha{bits}", "-keyform", "DER", "-signature", saved, "-prverify",
             path.with_name(inherited(issuer, "key") + ".pkcs8"), *pss * (kind == "RSA-PSS")],
            input=content[:-len(after_body)], capture_output=True)
        return done.returncode == 0

    def test_openssl_rejects_just_the_signatures_that_are_damaged_on_purpose(self):
        """A second flaw in the signature would let a chip pass that misses the intended one."""
        for folder in (SETS / "ecdsa", SETS / "rsa", SETS / "rsa-pss"):
            # With a wrong length, it is open where the body and the signature end.
            paths = [path for path in folder.glob("*.cvcert")
                     if RECIPES[path.stem].find("*[@length-error]") is None]
            self.assertGreater(len(paths), 60)
            for path in paths:
                with self.subTest(folder=folder.name, name=path.stem):
                    self.assertEqual(self.openssl_verifies(path),
                                     RECIPES[path.stem].find("signature[@damage]") is None)

    @needs_data
    def test_we_read_every_certificate_and_request_of_others(self):
        paths = [path for path in (DATA / "cvc").rglob("*.*")
                 if path.suffix in (".cvcert", ".cvreq", ".req", ".cvc")]
        self.assertGreater(len(paths), 40)
        for path in paths:
            shown = self.call("certs", "show", path).stdout
            self.assertRegex(field(shown, "key"), r"^(\d+ bits|brainpoolP|secp)", path)
            self.assertNotRegex(shown, "malformed|does not verify|unknown", path)
            self.assertEqual("CV request" in shown, path.suffix in (".cvreq", ".req"), path)
        shown = self.call("certs", "show", DATA / "cvc/de-cvca/DECVCAEPASS00102.cvcert").stdout
        self.assertEqual(field(shown, "authorization"), "C1 (CVCA, DG3)")
        self.assertEqual(field(shown, "own signature"), "verifies")

    @needs_data
    def test_a_set_under_a_vendors_root_takes_a_chip_through_the_suite(self):
        folder, vendor = self.fresh("set"), DATA / "cvc" / "eac2-example-ecdh"
        root = DATA / "cvc" / "openscdp-is" / "UTISCVCA00001"
        generate = ("certs", "generate", "--ics", DEMO, "--out", folder, "--cvca")
        self.assertIn("--key", self.refused(*generate, f"{root}.selfsigned.cvcert"))
        self.assertIn("ICS declares", self.refused(*generate, f"{root}.selfsigned.cvcert", "--key",
                                                   vendor / "terminal_key.der"))
        self.call(*generate, f"{root}.selfsigned.cvcert", "--key", f"{root}.pkcs8")
        results = self.results("--simulate", "--certs", folder, ics=self.statement(*QUICK_SESSIONS))
        self.assertIn("ISO7816_N_1", having(results, "pass"))


class Generation(ProgramTest):
    def test_the_shipped_sets_are_sound_marked_and_cover_all_recipes(self):
        names = set()
        for ics in EXAMPLES:
            for name in re.findall('certificates="(.*?)"', ics.read_text()):
                folder = ics.parent / name
                checked = self.call("certs", "check", folder, "--ics", ics)
                self.assertIn("The set is sound", checked.stdout)
                self.assertIn("TEST KEYS", (folder / "set.json").read_text())
                names.update(path.stem for path in folder.glob("*.cvcert"))
        self.assertEqual(names, {element.get("id") for path in SETS.glob("*.xml")
                                 for element in ElementTree.parse(path).iter("certificate")})

    def test_new_sets_pass_on_a_chip(self):
        for algorithm, target, links in (
                ('signature="ECDSA" curve="secp192r1" hash="SHA-1"', ECDSA, "no"),
                ('signature="RSA-PSS" bits="1280" hash="SHA-512"', ECDSA, "no"),
                ('signature="RSA" bits="1024" hash="SHA-1"',
                 'signature="RSA-PSS" bits="1024" hash="SHA-1"', "yes")):
            ics = self.statement(
                (f"<algorithm {ECDSA}", f"<algorithm {algorithm}"),
                (TARGET, f'{TARGET}<migration-target {target}/>'
                         '<trust-point name="UT_LONGEST_00001" effective="2028-12-31" '
                         'expiry="2029-02-28"/>'),
                ('link-domain-parameters="yes"', f'link-domain-parameters="{links}"'),
                *QUICK_SESSIONS)
            folder = self.fresh("set")
            self.call("certs", "generate", "--ics", ics, "--target", 2, "--out", folder)
            results = self.results("--simulate", "--certs", folder, ics=ics)
            self.assertIn("ISO7816_N_1", having(results, "pass"))

    def test_a_root_key_may_come_as_pem_but_not_wrong_or_locked(self):
        ics = self.statement((TARGET, ""))
        root = ("certs", "generate", "--ics", ics, "--cvca", SETS / "ecdsa/CVCA_CERT_00.cvcert")
        key, pem = SETS / "ecdsa/CVCA_KEY_00.pkcs8", self.fresh("key.pem")

        pem.write_bytes(openssl("ecparam", "-name", "brainpoolP256r1") +
                        openssl("ec", "-inform", "DER", "-in", key, "-conv_form", "compressed"))
        self.call(*root, "--key", pem, "--out", self.fresh())
        pem.write_bytes(openssl("pkcs8", "-topk8", "-inform", "DER", "-in", key,
                                "-passout", "pass:x"))
        self.assertIn("passphrase", self.refused(*root, "--key", pem, "--out", "unused"))
        pem.write_text("-----BEGIN PRIVATE KEY-----", encoding="utf-16")
        self.assertIn("UTF-16", self.refused(*root, "--key", pem, "--out", "unused"))
        self.assertIn("does not belong", self.refused(
            *root, "--key", SETS / "ecdsa/DV_KEY_01.pkcs8", "--out", "unused"))
        self.assertFalse((self.scratch / "unused").exists())

    def test_a_set_is_never_overwritten(self):
        self.assertIn("not empty", self.refused("certs", "generate", "--ics", DEMO, "--out",
                                                self.copy_of_set()))


class Checking(ProgramTest):
    def problems(self, folder):
        checked = self.call("certs", "check", folder, "--json", status=1)
        return json.loads(checked.stdout)["problems"]

    def test_a_flawed_certificate_must_have_its_flaw(self):
        for name in ("ecdsa", "rsa"):
            folder = self.copy_of_set(name)
            flawed = [path for path in folder.glob("*.cvcert") if not is_well_formed(path.stem)]
            for path in flawed:
                shutil.copy(folder / f"{RECIPES[path.stem].get('like')}.cvcert", path)
            self.assertEqual(sorted(problem.split(": ")[0] for problem in self.problems(folder)),
                             sorted(map(str, flawed)))

    def test_no_changed_byte_of_a_certificate_goes_unnoticed(self):
        folder = self.copy_of_set()
        paths = [path for path in folder.glob("*.cvcert")
                 if path.stem != "CVCA_CERT_00" and RECIPES[path.stem].find("signature") is None]
        originals = {path: path.read_bytes() for path in paths}
        for offset in range(6, 220, 15):
            for path, content in originals.items():
                changed = bytearray(content)
                changed[offset % len(changed)] ^= 1
                path.write_bytes(changed)
            self.assertLessEqual(set(map(str, paths)),
                                 {problem.split(": ")[0] for problem in self.problems(folder)})

    def test_missing_and_mixed_up_files_are_named(self):
        folder = self.copy_of_set()
        (folder / "DV_CERT_1a.cvcert").unlink()
        shutil.copy(folder / "IS_KEY_03.pkcs8", folder / "IS_KEY_01.pkcs8")
        shutil.copy(folder / "IS_CERT_3a.cvcert", folder / "IS_CERT_3b.cvcert")
        text = "\n".join(self.problems(folder))
        self.assertIn("DV_CERT_1a.cvcert is missing", text)
        self.assertIn("IS_KEY_01.pkcs8: this is not the key that IS_CERT_1 certifies", text)
        self.assertIn("IS_CERT_3b.cvcert: the authorization is 01, not 02", text)

    def test_a_key_used_twice_is_not_independent(self):
        folder = self.copy_of_set()
        first, second = (folder / f"DV_CERT_{n}.cvcert" for n in (4, 5))
        point = re.compile(b"\x86\x41\x04.{64}", re.DOTALL)
        second.write_bytes(point.sub(lambda _: point.search(first.read_bytes()).group(),
                                     second.read_bytes()))
        self.assertIn("DV_KEY_05 is the same key as DV_KEY_04", "\n".join(self.problems(folder)))

    def test_a_root_with_an_altered_date_is_refused(self):
        folder = self.copy_of_set()
        root = folder / "CVCA_CERT_00.cvcert"
        in_2026, in_2027 = bytes.fromhex("5F2506 0206"), bytes.fromhex("5F2506 0207")
        root.write_bytes(root.read_bytes().replace(in_2026, in_2027))
        self.assertIn("own signature", self.refused("certs", "check", folder))
        self.assertIn("own signature", self.refused(
            "certs", "generate", "--ics", DEMO, "--cvca", root, "--key",
            folder / "CVCA_KEY_00.pkcs8", "--out", self.fresh()))

    def test_a_chain_in_one_file_is_shown_whole_and_is_no_single_certificate(self):
        paths = sorted(next(SETS.glob("*/DV_CERT_1.cvcert")).parent.glob("??_CERT_1.cvcert"))
        (chain := self.fresh("chain")).write_bytes(b"".join(map(Path.read_bytes, paths)) + bytes(9))
        shown = self.call("certs", "show", chain).stdout
        self.assertEqual(len(paths), 2)
        self.assertEqual(re.findall("(?m)^  .*", shown),
                         re.findall("(?m)^  .*", self.call("certs", "show", *paths).stdout))
        self.assertIn("9 bytes of padding", shown)
        self.assertIn("more CV certificates follow", self.refused(
            "certs", "request", "--holder", "UTA00001", "--authority", chain,
            "--out", self.fresh()))

    def test_show_names_flaws_and_refuses_other_files(self):
        shown = self.call("certs", "show", SETS / "ecdsa/DV_CERT_12d.cvcert").stdout
        self.assertEqual(field(shown, "malformed"), "the length of the body is off by -1")
        self.assertIn("not a CV certificate", self.refused("certs", "show", DEMO))
        self.assertIn("not a certificate set", self.refused("certs", "check", self.scratch))
