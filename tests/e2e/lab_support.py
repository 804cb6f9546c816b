"""What the tests of a sample's life share."""
import hashlib
import json
import re

from support import DEMO, ProgramTest, read_trace

MRZ = re.search(r"CDATA\[(.*?)\]", DEMO.read_text(), re.DOTALL).group(1)
OTHER_NUMBER = ("UT0000001", "UT000000B")  # the same check digits
UNIT_M = ("--irreversible", "--only", "ISO7816_[MN]_*")


def state_of(chip):
    return json.loads((chip / "state.json").read_text())


def ledger_of(ledger_dir):
    path, = ledger_dir.glob("**/ledger.json")
    return json.loads(path.read_text())


def reasons(results, outcome):
    return [check["reason"] for check in results["checks"] if check["outcome"] == outcome]


def write_trace(folder, events):
    (folder / "trace.jsonl").write_text("".join(json.dumps(event) + "\n" for event in events))


def commands(folder):
    return [event for event in read_trace(folder) if event["event"] == "command"]


def recompute_manifest(folder):
    manifest = folder / "manifest.sha256"
    names = [line.split("  ", 1)[1] for line in manifest.read_text().splitlines()]
    manifest.write_text("".join(
        f"{hashlib.sha256((folder / name).read_bytes()).hexdigest()}  {name}\n"
        for name in names if (folder / name).exists()))


class LabTest(ProgramTest):
    def quick_statement(self, *changes):
        """The demo with its cheapest protocols, and a migration that needs no RSA keys."""
        text = self.default_ics.read_text()
        return self.statement(
            (re.search("<pace .*?/>", text).group(), ""),
            (re.search("<key .*?/>", text).group(),
             '<key parameters="secp256r1" cipher="AES-128"/>'), *changes)

    def verify(self, folder, *arguments, status=0):
        return json.loads(self.call("audit", "verify", folder, "--json", *arguments,
                                    status=status).stdout)

    def resume(self, *arguments, status=0, **options):
        return json.loads(self.call("run", "--resume", self.out, "--json", *arguments,
                                    status=status, **options).stdout)
