"""Pastes the commands of each page into a shell, with simulated chips behind pcscd as samples."""
import base64
import os
import re
import select
import shlex
import shutil
import signal
import ssl
import subprocess
import unittest

import private_pcscd
from install_support import BUILD, ENVIRONMENT, make_in
from lab_support import OTHER_NUMBER
from pages import MAN_PAGES, PAGES, Command, File, examples_in
from pki_objects import NEXT_KEY, certificate, crl, signed_list
from support import DEMO, HANG_SECONDS, PROGRAM, ROOT, SETS, ProgramTest

# The only commands that are not run here, by their start, and why.
NOT_RUN = {
    "./bootstrap": "it is what builds and starts these tests; see also the test bootstrap",
    ".ci/run": "it is what calls bootstrap",
    "autoreconf": "bootstrap calls it",
    "(cd build && ../configure": "the test dist configures the tarball, in a folder of its own",
    "make -C build install": "the test install does, and overrides every configured folder",
    "make -C build format": "it rewrites the source",
    "tests/fuzz/run": "it takes minutes, and a build by clang",
    "BUILD_DIR=$PWD/build-coverage": "it takes a second build and all tests",
    "python3 tests/coverage.py": "it needs that build",
}


class Shell:
    """One bash for a page, so that variables and background jobs last as they do for a reader."""

    def __init__(self, folder, private):
        private.mkdir()
        self.private, self.count = private, 0
        environment = dict(ENVIRONMENT, PATH=f"{BUILD}:{os.environ['PATH']}", HOME=str(private),
                           XDG_STATE_HOME=str(private))
        self.process = subprocess.Popen(["bash", "-o", "pipefail"], cwd=folder, env=environment,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
                                        start_new_session=True)

    def enter(self, text):
        """The status, and the files that take the output and the errors."""
        self.count += 1
        out, errors = (self.private / f"{self.count}.{name}" for name in ("out", "errors"))
        print(f"{{ {text}\n}} </dev/null >{shlex.quote(str(out))} 2>{shlex.quote(str(errors))}; "
              "echo $?", file=self.process.stdin, flush=True)
        assert select.select([self.process.stdout], [], [], HANG_SECONDS)[0], f"{text} hangs"
        return int(self.process.stdout.readline()), out, errors

    def close(self):
        os.killpg(self.process.pid, signal.SIGKILL)
        self.process.communicate()


@unittest.skipUnless(private_pcscd.is_available(), "needs user namespaces and vsmartcard-vpcd")
class Examples(ProgramTest):
    """There is a test for each page. A method given_PAGE provides what that page presumes."""

    def follow(self, page, examples):
        for name in ("certsets", "ics", "tests"):
            (self.scratch / name).symlink_to(ROOT / name)
        (self.scratch / "build").symlink_to(BUILD)
        self.shell = Shell(self.scratch, self.fresh("shell"))
        self.addCleanup(self.shell.close)
        getattr(self, f"given_{name_of(page)}", lambda: None)()
        for example in examples:
            if isinstance(example, File):
                (self.scratch / example.name).write_text(example.text)
            else:
                self.paste(example)

    def paste(self, command):
        status, out, errors = self.shell.enter(command.text)
        if command.words[-1] == "&":  # a busy machine may need longer than the page's "sleep"
            private_pcscd.wait_for(lambda: out.stat().st_size + errors.stat().st_size, command.text)
            if "on the virtual reader" in out.read_text():
                self.wait_for_cards(1)
        shown = out.read_text(errors="replace")
        self.assertEqual(status, command.status, command.text + shown[-1500:] + errors.read_text())
        if command.output:
            self.assertRegex(shown, re.compile(command.output_pattern, re.DOTALL), command.text)

    def start_pcscd(self):
        self.addCleanup(private_pcscd.remove_remains)
        self.addCleanup(private_pcscd.stop, private_pcscd.start(self.fresh()))

    def wait_for_cards(self, count):
        private_pcscd.wait_for(lambda: self.call("readers").stdout.count("card present") == count,
                               "the cards")

    def put_on_readers(self, *statements):
        self.start_pcscd()
        for slot, name in enumerate(statements):
            server = subprocess.Popen([PROGRAM, "chip", "serve", self.chip(ics=self.scratch / name),
                                       "--port", str(private_pcscd.PORT + slot)],
                                      stdout=subprocess.DEVNULL)
            self.addCleanup(private_pcscd.stop, server)
        self.wait_for_cards(len(statements))

    def provide_root(self, name, root, key):
        shutil.copyfile(root, self.scratch / f"{name}.cvcert")
        shutil.copyfile(key, self.scratch / f"{name}.pkcs8")

    def provide_sample(self, certificates="vendor", curve="secp256r1"):
        """sample.xml, its set and its CVCA: the demo on a fast curve, without costly options."""
        text = re.sub(r"<(pace|migration-target|active-authentication) .*?/>", "", DEMO.read_text())
        for old, new in (("brainpoolP256r1", curve), ("../certsets/ecdsa", certificates),
                         ('odd-ins="yes"', 'odd-ins="no"')):
            text = text.replace(old, new)
        (self.scratch / "sample.xml").write_text(text)
        self.call("certs", "generate", "--ics", "sample.xml", "--out", certificates)
        self.provide_root("cvca", self.scratch / certificates / "CVCA_CERT_00.cvcert",
                          self.scratch / certificates / "CVCA_KEY_00.pkcs8")
        return text

    def provide_sample_on_reader(self):
        self.provide_sample()
        self.put_on_readers("sample.xml")

    given_samples = given_emrtdtest_1_in = provide_sample_on_reader
    given_certificates = provide_sample
    given_simulated_chip = start_pcscd

    def given_readme(self):
        """A passport without EAC, on which the guesses of the draft are right."""
        self.put_on_readers(ROOT / "ics" / "pace-only.xml")

    def given_testing(self):
        second = self.provide_sample("certs").replace(*OTHER_NUMBER).replace("DEMO-0001", "SECOND")
        (self.scratch / "second.xml").write_text(second)
        self.put_on_readers("sample.xml", "second.xml")

    def given_reading(self):
        self.provide_sample("certs")
        self.put_on_readers("sample.xml")

    def given_esign(self):
        self.statement(source=ROOT / "ics" / "esign.xml").rename(self.scratch / "card.xml")
        self.put_on_readers("card.xml")
        for name, stem in (("st", "S_ST_CVCA_{}_01"), ("at", "S_AT_CVCA_{}_02")):
            self.provide_root(name, SETS / "esign" / f"{stem.format('CERT')}.cvcert",
                              SETS / "esign" / f"{stem.format('KEY')}.pkcs8")

    def provide(self, files):
        for name, content in files.items():
            (self.scratch / name).write_bytes(content)

    def given_pki(self):
        signer = certificate("DS")
        entry = b"dn: o=dsc,c=NL,dc=pkd\nuserCertificate;binary:: " + base64.b64encode(signer)
        self.provide({"csca.cer": certificate("CSCA-Root"), "csca.crl": crl(),
                      "ds.pem": ssl.DER_cert_to_PEM_cert(signer).encode(),
                      "masterlist.ml": signed_list("ML"), "icaopkd.ldif": entry})

    def given_lists(self):
        self.provide({"signer.cer": certificate("DS"), "entries.txt": b"01" * 32,
                      "replacement.cer": certificate("DS", NEXT_KEY)})
        self.provide_sample_on_reader()

    def given_library(self):
        make_in(prefix := self.fresh("prefix"), "install", libdir="lib")
        self.shell.enter(f"PREFIX={shlex.quote(str(prefix))}")


def name_of(page):
    return re.sub(r"\W", "_", page.name.removesuffix(".md").lower())


def add_test(page):
    examples = [example for example in examples_in(page) if isinstance(example, File) or
                isinstance(example, Command) and not example.text.startswith(tuple(NOT_RUN))]
    if examples:
        setattr(Examples, f"test_{name_of(page)}", lambda self: self.follow(page, examples))


for each in PAGES + MAN_PAGES:
    add_test(each)
