"""Makes first inputs from what the program and the tests produce: seeds.py FOLDER"""
import base64
import hashlib
import json
import re
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests" / "e2e"))
import pki_samples  # noqa: E402
from pki_objects import tlv  # noqa: E402
from service_support import TODAY, Server, envelope, message  # noqa: E402
from support import PROGRAM, read_trace  # noqa: E402

# In the order of cached_chip.c, and numbered as in target_chip.c and scripted_chip.h.
STATEMENTS = [ROOT / "tests/fuzz/bac.xml", *(ROOT / f"ics/{name}.xml"
                                             for name in ("demo", "mappings", "rsa", "esign"))]
SEND_PROTECTED, SEND_AS_IT_IS, GRANT_SESSION = b"\0", b"\1", b"\3"
ALTER_COUNT, ALTER_FILE, FOR_EVER = 8, 6, 0x80
FILES = {"EF_ATR_INFO": 0, "EF_CardAccess": 1, "EF_CardSecurity": 2, "EF_COM": 3, "EF_SOD": 4,
         "DG14": 19, "DG15": 20}


def call(*arguments):
    subprocess.run([PROGRAM, *map(str, arguments)], stdout=subprocess.DEVNULL)


def sized(data):
    return len(data).to_bytes(2, "big") + data


def armored(der):
    text = base64.b64encode(der).decode()
    lines = textwrap.wrap(text, 64)
    yield "\n".join(["-----BEGIN CERTIFICATE-----", *lines, "-----END CERTIFICATE-----\n"]) * 2
    for name in ("userCertificate;binary", "certificateRevocationList;binary",
                 "pkdMasterListContent"):
        yield f"version: 1\n# a note\n\ndn: cn=a\\, b,c=UT,dc=pkd\n{name}:: " + "\n ".join(lines)
    yield f"dn:: {base64.b64encode(b'o=dsc,c=UT').decode()}\r\nuserCertificate:: {text}\r\n"
    yield from (text, der.hex(" "))


def pki_seeds(scratch):
    for sample in pki_samples.all_samples():
        yield "pki", sample.der + b"".join(sample.issuers[:2])
        yield "tlv", sample.der
        yield "asn1", sample.der
    for text in armored(tlv(0x30, tlv(4, bytes(range(70))))):
        for encoding in ("utf-8", "utf-8-sig", "utf-16"):
            yield "armor", text.encode(encoding)


def seal_seeds(scratch):
    call("seal", "make", "--out", scratch / "kit")
    for path in sorted((scratch / "kit").glob("*.bin")):
        yield "seal", path.read_bytes()
    yield from (("seal", form) for form in (path.read_bytes().hex().encode(),
                                            base64.b64encode(path.read_bytes())))
    form = (scratch / "kit/answers.csv").read_bytes().splitlines()
    yield "seal", b"\r\n".join(form[:3]).replace(b",,", b',reject,"wrong ""date"""')


def small_seeds(scratch):
    for path in sorted((ROOT / "certsets").glob("*/*.cvcert")):
        yield "cvc", path.read_bytes()
        yield "cvc", tlv(0x67, path.read_bytes(), tlv(0x42, b"UTCVCA00001"), b"\x5f\x37\1\0")
    for name in ("ecdsa", "rsa"):
        root = max((ROOT / "certsets" / name).glob("*.cvcert"), key=lambda it: it.stat().st_size)
        yield "lds", b"\x7f\x49" + root.read_bytes().split(b"\x7f\x49")[1].split(b"\x5f\x20")[0]
    for cryptogram in (b"", tlv(0x87, b"\1" + bytes(16)), tlv(0x85, bytes(16))):
        for trailer in (tlv(0x99, b"\x90\0"), tlv(0x97, b"\0"), tlv(0x8E, bytes(8))):
            yield "sm", cryptogram + trailer


def sessions(folder):
    """The commands between two power cycles, as actions of the target "chip"."""
    actions = []
    for event in read_trace(folder):
        if event["event"] == "power-cycle":
            yield b"".join(actions)
            actions = []
        elif event["event"] == "command" and "plain" in event:
            if GRANT_SESSION not in actions:
                actions = [action for action in actions if action[4] == 0xA4] + [GRANT_SESSION]
            actions.append(SEND_PROTECTED + sized(bytes.fromhex(event["plain"])))
        elif event["event"] == "command":
            actions.append(SEND_AS_IT_IS + sized(bytes.fromhex(event["wire"])))
            if len(actions) > 1 and GRANT_SESSION not in actions:
                yield b"".join(actions)


def with_all_rights(folder):
    """Long rows of a signature card's own commands, each session granted as it was asked for."""
    actions = []
    for event in read_trace(folder):
        command = bytes.fromhex(event.get("plain", event.get("wire", "")))
        if event["event"] != "command":
            continue
        if asked := re.search(rb"\x83\x01(.).*\x03\x01\x02(.)\x53", command[:60], re.DOTALL):
            actions.append(bytes([0x0B | (asked[2] == b"\3") << 4 | (asked[1][0] - 1) << 6]))
        elif command[1] in b"\xa4\x20\x24\x2c\x47\xe6" or command[1:3] == b"\x2a\x9e":
            actions.append(SEND_PROTECTED + sized(command))
    return (b"".join(actions[start:start + 48]) for start in range(0, len(actions), 8))


def chip_seeds(scratch):
    for number, ics in enumerate(STATEMENTS):
        chip, run = scratch / f"chip{number}", scratch / f"run{number}"
        call("chip", "create", chip, "--ics", ics)
        call("run", "--ics", ics, "--simulate", "--out", run,
             *([] if number in (1, 4) else ["--only", "*_1"]))
        shapes = {len(actions): actions for actions in sessions(run)}
        yield from (("chip", bytes([number]) + actions) for actions in shapes.values())
        if ics.stem == "esign":
            yield from (("chip", bytes([number]) + actions) for actions in with_all_rights(run))
        for path in chip.glob("*.bin"):
            yield "lds", path.read_bytes()
            for task in (1, 3) if path.stem in FILES else ():
                yield "terminal", bytes([number, task, 0, 0, 0, ALTER_FILE]) + sized(
                    bytes([FILES[path.stem]]) + path.read_bytes())
        for index in range(48 if number in (1, 4) else 8):
            yield "terminal", bytes([number, index % 4 * (index < 8), index % 2 << 7, index * 4,
                                     index % 29, index % ALTER_COUNT | FOR_EVER * (index % 3 == 0)]
                                    ) + sized(b"\1\x90\0")


def trace_seeds(scratch):
    for name, *more in (("run", "--only", "LDS_L_1"), ("read",)):
        call(name, "--ics", STATEMENTS[0], "--simulate", "--out", scratch / name, *more)
        results = json.loads((scratch / name / "results.json").read_text())
        results["cases"] = [case for case in results["cases"] if case["verdict"] == "pass"]
        events = read_trace(scratch / name)
        for event in events:
            del event["time"]
            event.pop("plans", None)  # the target's folder keeps none
        for count in (12, 70):
            lines = [json.dumps(event, separators=",:") + "\n" for event in events[:count]]
            yield "trace", "".join([*lines, "\f", json.dumps(results, separators=",:")]).encode()


def service_seeds(scratch):
    pki = scratch / "pki"
    call("service", "init", pki, "--date", TODAY)
    server = Server(pki, scratch / "log", "--date", TODAY)
    try:
        for role in ("cvca", "dv", "tcc"):
            call("service", "test", f"{server.url}/{role}", "--pki", pki, "--date", TODAY,
                 "--out", scratch / role)
    finally:
        server.stop()
    events = [event for role in ("cvca", "dv", "tcc") for event in read_trace(scratch / role)
              if event.get("body")]
    for body in {len(event["body"]): event["body"] for event in events}.values():
        yield "soap", re.sub(r"(>[\w+/]{16})[\w+/=]{8,}<", r"\1<", body).encode()[:4096]
        for data in map(base64.b64decode, re.findall(r">([\w+/=]{200,9000})<", body)):
            yield "lists" if data[0] == 0x30 else "cvc", data
    yield "soap", envelope("", '<s:Header><a xmlns="b" s:mustUnderstand="1"/></s:Header>')
    yield "soap", message("SendCertificates", "<messageID><![CDATA[a]]>&#38;</messageID><!---->")
    results = (scratch / "tcc" / "results.json").read_text()
    yield "trace", "".join([*(json.dumps(event) + "\n" for event in events[:2]), "\f",
                            json.dumps(dict(json.loads(results),
                                            cases=json.loads(results)["cases"][:2]))]).encode()


def main():
    with tempfile.TemporaryDirectory() as scratch:
        for source in (pki_seeds, seal_seeds, small_seeds, chip_seeds, trace_seeds,
                       service_seeds):
            for target, seed in source(Path(scratch)):
                folder = Path(sys.argv[1], target)
                folder.mkdir(parents=True, exist_ok=True)
                (folder / hashlib.sha1(seed).hexdigest()).write_bytes(seed)


if __name__ == "__main__":
    main()
