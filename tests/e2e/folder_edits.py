"""Edits of a run folder by someone who covers the tracks: each must still be caught."""
import hashlib
import json
import re

from lab_support import write_trace
from stored_support import results_of
from support import case_of, read_trace


def flip(text, index):
    index %= len(text)
    return f"{text[:index]}{int(text[index], 16) ^ 1:X}{text[index + 1:]}"


def set_response(event, wire):
    """As someone would who knows of the checksum."""
    event.update(wire=wire, check=hashlib.sha256(bytes.fromhex(wire)).hexdigest()[:8].upper())


def write_results(folder, results):
    verdicts = [case["verdict"] for case in results["cases"]]
    results["summary"] = {name: verdicts.count(name) for name in results["summary"]}
    (folder / "results.json").write_text(json.dumps(results))


def replace(path, pattern, new, choose):
    """One of the places, as `choose` picks it."""
    text = path.read_text()
    place = choose(list(re.finditer(pattern, text)))
    path.write_text(text[:place.start()] + place.expand(new) + text[place.end():])


def renumber(folder, trace):
    write_trace(folder, [dict(event, n=number) for number, event in enumerate(trace, 1)])


def pass_in_results(folder, choose):
    """Returns the id of a case that had failed."""
    results = results_of(folder)
    case = choose([case for case in results["cases"] if case["verdict"] == "fail"])
    for part in (case, *case["passes"], *(s for p in case["passes"] for s in p["steps"])):
        if part["verdict"] == "fail":
            part.update(verdict="pass", **({"reason": ""} if "reason" in part else {}))
    write_results(folder, results)
    return case["id"]


def pass_everywhere(folder, choose):
    case_id = pass_in_results(folder, choose)
    trace = read_trace(folder)
    for event in trace:
        if event.get("case") == case_id and event.get("verdict") == "fail":
            event.update(verdict="pass", **({"reason": ""} if "reason" in event else {}))
    write_trace(folder, trace)
    return case_id


def pass_without_the_failed_step(folder, choose):
    failed = {(event["case"], event["pass"], event["step"]) for event in read_trace(folder)
              if event["event"] == "step" and event["verdict"] == "fail"}
    case_id = pass_everywhere(folder, choose)
    trace = [event for event in read_trace(folder) if event.get("case") != case_id
             or (case_id, event.get("pass"), event.get("step")) not in failed]
    results = results_of(folder)
    case = case_of(results, case_id)
    for each in case["passes"]:
        each["steps"].pop()
        case["apdus"] -= 1
        results["apdus"] -= 1
    renumber(folder, trace)
    write_results(folder, results)


def without_a_failed_case(folder, choose):
    case_id = pass_in_results(folder, choose)
    results = results_of(folder)
    results["cases"].remove(case_of(results, case_id))
    write_results(folder, results)
    renumber(folder, [event for event in read_trace(folder) if event.get("case") != case_id])


def as_if_no_chip_took_part(folder, choose):
    pass_in_results(folder, choose)
    results = results_of(folder)
    for name in ("sample", "apdus", "reader", "atr", "checks", "simulated", "power_cycles"):
        del results[name]
    for case in results["cases"]:
        case["apdus"] = 0
    write_results(folder, results)
    (folder / "trace.jsonl").unlink()
    (folder / "inputs").rename(folder / "other")


def in_trace(name, field, fits=lambda _: True):
    def edit(folder, choose):
        trace = read_trace(folder)
        event = choose([event for event in trace if event["event"] == name and field in event
                        and fits(event)
                        and (name != "response" or trace[event["n"]]["event"] == "decrypted")])
        # No MAC covers the status or the Le at the end.
        changed = flip(event[field], choose(range(len(event[field]) - 4 * (field == "wire"))))
        if name == "response":
            set_response(event, changed)
        else:
            event[field] = changed
        write_trace(folder, trace)
    return edit


def in_results(**changes):
    return lambda folder, _: write_results(folder, dict(results_of(folder), **changes))


def flip_byte(path, index):
    content = bytearray(path.read_bytes())
    content[index] ^= 1
    path.write_bytes(content)


def in_a_saved_file(folder, choose):
    path = choose(sorted((folder / "files").iterdir()))
    flip_byte(path, choose(range(path.stat().st_size)))


def in_a_certificate_that_was_sent(folder, choose):
    trace = (folder / "trace.jsonl").read_text()
    flip_byte(choose([path for path in sorted((folder / "inputs" / "certificates").iterdir())
                      if path.read_bytes()[-16:].hex().upper() in trace]), -1)


def in_text(name, pattern, new):
    return lambda folder, choose: replace(folder / name, pattern, new, choose)


# After these, the forger writes the reports anew.
OF_THE_RECORD = {
    "a pass in the results": pass_in_results,
    "a pass everywhere": pass_everywhere,
    "a pass without the failed step": pass_without_the_failed_step,
    "a failed case removed": without_a_failed_case,
    "no chip": as_if_no_chip_took_part,
    "a response": in_trace("response", "wire"),
    "a decrypted response": in_trace("decrypted", "plain"),
    "a command": in_trace("command", "plain"),
    "a protected command": in_trace("command", "wire", lambda event: "plain" in event),
    "a session key": in_trace("session-keys", "mac", lambda event: event["cipher"] != "3DES"),
    "not simulated": in_results(simulated=False),
    "no fault": in_results(fault=None),
    "a saved file": in_a_saved_file,
    "the sample's name": in_text("inputs/ics.xml", "DEMO-0001", "DEMO-0002"),
    "an expectation": in_text("inputs/suites/ISO7816_L.xml", 'expect="checking-error"',
                              'expect="checking-error 9000"'),
}

# These show in the commands that follow from them, and so only where those are played back.
# These show only as long as no later revision has other words in the case.
OF_THE_WORDS = {
    "a purpose": in_text("results.json", '"purpose": "DG3', '"purpose": "Not: DG3'),
    "an action": in_text("trace.jsonl", '"action":"', '"action":"No '),
    "an observation": in_text("results.json", '"observed": "', '"observed": "Nearly '),
}

OF_THE_INPUTS = {
    "the MRZ": in_text("inputs/ics.xml", "UT0000001", "UT000000B"),
    "a random number": in_trace("random", "bytes", lambda event: len(event["bytes"]) == 16),
}

# The engine goes another way then, which a release that declares other commands cannot question.
OF_THE_SET = {"a certificate": in_a_certificate_that_was_sent}

OF_THE_REPORTS = {
    "the banner": in_text("report.html", "At least one case failed", "Every case that ran passed"),
    "the banner's colour": in_text("report.html", '"overall fail"', '"overall pass"'),
    "a count": in_text("report.html", r"(<small>|cases: )\d+ fail, ", r"\1"),
    "a badge": in_text("report.html", '"badge fail">fail', '"badge pass">pass'),
    "a cell": in_text("report.html", '<a class="fail"', '<a class="pass"'),
    "a case hidden": in_text("report.html", r'(?s)<details class="case item" id="\w+" '
                             r'data-verdicts="fail".*?</details>\n(?=<details class="case|</div>)',
                             r"<!--\g<0>-->"),
    "a hash": in_text("report.html", "<td><code>.", "<td><code>x"),
    "a deviation": in_text("report.html", "<li>The chip was simulated.*</li>", ""),
    "a failure": in_text("junit.xml", r"(?s)<failure .*?</failure>", ""),
    "a count of failures": in_text("junit.xml", 'failures="[1-9][0-9]*"', 'failures="0"'),
}

MISSING_REPORTS = {
    "no page": lambda folder, _: (folder / "report.html").unlink(),
    "no junit.xml": lambda folder, _: (folder / "junit.xml").unlink(),
}


def claim_other_tool(folder):
    for name in ("trace.jsonl", "results.json"):
        if (folder / name).exists():
            text = (folder / name).read_text()
            (folder / name).write_text(re.sub(r'"emrtdtest [0-9.]+"', '"emrtdtest 0.1.9"', text))


def claim_layout(folder, layout):
    results = results_of(folder)
    results["report"]["layout"] = layout
    if layout is None:
        del results["report"]["layout"]
    write_results(folder, results)
