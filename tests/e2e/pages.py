"""The pages of the manual, and the examples in them, as doc/development.md describes those."""
import re
import shlex
from dataclasses import dataclass

from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "doc").glob("*.md"))]
MAN_PAGES = sorted((ROOT / "doc" / "man").glob("*.[0-9]*"))
FENCED = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)


@dataclass
class Command:
    text: str
    output: str = ""

    @property
    def words(self):
        return shlex.split(self.text, comments=True)

    @property
    def status(self):
        stated = re.search(r"# exit status (\d+)", self.text)
        return int(stated[1]) if stated else 0

    @property
    def output_pattern(self):
        return r"\A" + ".*".join(map(re.escape, re.split(r"\.\.\.\n?", self.output))) + r"\Z"


@dataclass
class File:
    name: str
    text: str


@dataclass
class Quotation:
    text: str


@dataclass
class Code:
    text: str


def is_whole(text):
    try:
        shlex.split(text, comments=True)
    except ValueError:
        return False
    return not text.endswith("\\\n")


def commands_in(block):
    text = ""
    for line in block.splitlines(keepends=True):
        text += line
        if is_whole(text):
            if text.strip():
                yield Command(text)
            text = ""
    assert not text, f"this command has no end: {text}"


def examples_in_markdown(text):
    found = []
    for block in FENCED.finditer(text):
        kind, content = block.groups()
        saved = re.search(r"\sas\s`([\w.-]+)`:\s*\Z", text[:block.start()])
        if kind == "sh":
            found += commands_in(content)
        elif kind == "text":
            assert found and isinstance(found[-1], Command), f"output of no command: {content}"
            found[-1].output = content
        elif kind in ("xml", "json"):
            found.append(File(saved[1], content) if saved else Quotation(content))
        else:
            assert kind == "c", f"a block of no known kind: {content}"
            found.append(Code(content) if content.startswith("#include") else Quotation(content))
    return found


def examples_in_roff(text):
    blocks = "".join(re.findall(r"^\.EX\n(.*?)^\.EE$", text, re.MULTILINE | re.DOTALL))
    return list(commands_in(blocks.replace(r"\-", "-").replace(r"\(aq", "'").replace(r"\e", "\\")))


def examples_in(page):
    return (examples_in_markdown if page.suffix == ".md" else examples_in_roff)(page.read_text())
