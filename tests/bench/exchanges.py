"""What the APDUs in the trace of a run were for."""
import json
from collections import Counter

OWN = ("preconditions", "steps")
LIVENESS = "00B0810000"
CVCA_SFI = 0x1C  # that file changes, so it is read anew
HEADER_SIZE = 8  # as much of a file may be read again, to see that it is there


def purpose_of(event):
    if event["case"] == "checks":
        return "checks before the run"
    if "LDS_" in event["case"]:
        return "files for layer 7"
    if event.get("pass", "").startswith("control"):
        return "controls"
    return "steps" if "step" in event else "preconditions"


def exchanges_of(folder):
    """The commands and power cycles. Each has its "purpose", and a command its plain "answer"."""
    exchanges = []
    for event in map(json.loads, (folder / "trace.jsonl").read_text().splitlines()):
        if event["event"] in ("command", "power-cycle"):
            exchanges.append(dict(event, purpose=purpose_of(event), answer=b""))
        elif event["event"] in ("response", "decrypted"):
            exchanges[-1]["answer"] = bytes.fromhex(event.get("plain", event.get("wire", "")))
    return exchanges


def count(exchanges, kind):
    return Counter(event["purpose"] for event in exchanges if event["event"] == kind)


def print_exchanges(exchanges):
    apdus, cycles = count(exchanges, "command"), count(exchanges, "power-cycle")
    print(f"all: {apdus.total():,} APDUs, {cycles.total()} power cycles")
    for purpose, number in apdus.most_common():
        print(f"{purpose}: {number:,} APDUs ({number / apdus.total():.1%}), "
              f"{cycles[purpose]} power cycles")


def share_beyond_cases(exchanges):
    apdus = count(exchanges, "command")
    return 1 - sum(apdus[purpose] for purpose in OWN) / apdus.total()


def reads(exchanges):
    """Each READ BINARY that gave data, with (in the application, SFI, offset) for its place."""
    in_application, file = False, None
    for event in exchanges:
        if event["event"] == "power-cycle":
            in_application, file = False, None
        if not event["answer"].endswith((b"\x90\x00", b"\x62\x82")):
            continue
        command = bytes.fromhex(event.get("plain", event["wire"]))
        instruction, p1, p2 = command[1:4]
        if instruction == 0xA4 and p1 == 2:
            file = 0x1E if command[5:7] == b"\x2F\x00" else command[6]
        elif instruction == 0xA4:
            in_application, file = p1 == 4, None
        elif instruction == 0xB0 and p1 & 0x80:
            file = p1 & 0x1F
            yield event, (in_application, file, p2)
        elif instruction == 0xB0:
            yield event, (in_application, file, p1 << 8 | p2)
        elif instruction == 0xB1:
            file = p2 or file
            body = command[7:] if command[4] == 0 else command[5:]
            yield event, (in_application, file, int.from_bytes(body[2:2 + body[1]], "big"))


def may_repeat(event):
    """Steps, controls and the liveness command test the reading itself. A file without a MAC is
    read twice on purpose, to see that the link has damaged nothing."""
    return (event["purpose"] == "controls" or "step" in event
            or event.get("plain") in (None, LIVENESS))


def files_read_twice(exchanges):
    seen, twice = set(), Counter()
    for event, (in_application, sfi, offset) in reads(exchanges):
        if may_repeat(event) or (in_application and sfi == CVCA_SFI):
            continue
        name = f"SFI {sfi:02X} of the {'application' if in_application else 'master file'}"
        size = len(event["answer"]) - 2 - (4 if event["plain"][2:4] == "B1" else 0)
        places = {(name, place) for place in range(max(offset, HEADER_SIZE), offset + size)}
        if places & seen:
            twice[f"{name} in {event['purpose']}"] += 1
        seen |= places
    return twice
