"""What the manual names exists. test_examples.py runs its commands."""
import re
import shlex
import subprocess
import unittest

from install_support import configured, first_column, output_of
from pages import FENCED, PAGES, Code, Quotation, examples_in
from support import PROGRAM, ROOT

OPTION = re.compile(r"--[a-z][a-z-]*")
OF_CONFIGURE = ("--enable-", "--disable-")

# What the library's page leaves to its reader.
AROUND_CODE = """#include <stdio.h>
{includes}
emrtd_exchange_fn exchange; emrtd_power_cycle_fn power_cycle; int my_reader;
void example(void) {{ {statements} }}"""


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def phrases_in_code_font():
    for page in PAGES:
        for phrase in re.findall("`([^`]+)`", FENCED.sub("", page.read_text())):
            yield page.name, " ".join(phrase.split())


def examples_of_kind(kind):
    return [each for page in PAGES for each in examples_in(page) if isinstance(each, kind)]


def words_of(*patterns):
    texts = (path.read_text() for pattern in patterns for path in ROOT.glob(pattern))
    return " ".join(" ".join(texts).split())


class Manual(unittest.TestCase):
    def test_every_link_has_its_file_and_heading(self):
        for page in PAGES:
            for name, anchor in re.findall(r"]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
                with self.subTest(page=page.name, link=f"{name}#{anchor}"):
                    target = page.parent / name if name else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_the_readme_names_every_page(self):
        for page in PAGES[1:]:
            self.assertIn(f"(doc/{page.name})", PAGES[0].read_text())

    def test_no_call_stands_in_the_text_where_it_would_not_be_run(self):
        names = {"--help", *first_column(output_of(PROGRAM, "--help"))}
        for page, phrase in phrases_in_code_font():
            if phrase.startswith("emrtdtest "):
                self.assertIn(phrase.removeprefix("emrtdtest "), names, page)

    def test_every_option_is_one_of_its_command(self):
        usages = {command: output_of(PROGRAM, *command.split(), "--help")
                  for command in first_column(output_of(PROGRAM, "--help"))}
        for page, phrase in phrases_in_code_font():
            named = [usage for command, usage in usages.items()
                     if re.match(f"(emrtdtest )?{command} ", phrase)]
            known = OPTION.findall("".join(named or usages.values()))
            for option in OPTION.findall(phrase):
                with self.subTest(page=page, phrase=phrase):
                    self.assertTrue(option in known or option.startswith(OF_CONFIGURE), option)

    def test_every_function_and_structure_is_in_the_source(self):
        source = words_of("src/**/*.[ch]", "include/*/*.h")
        for page, phrase in phrases_in_code_font():
            if re.fullmatch(r"\w+\(\)|struct \w+", phrase):
                with self.subTest(page=page, phrase=phrase):
                    self.assertTrue(f" {phrase.rstrip(')')}" in source.replace("*", ""))

    def test_every_quotation_is_from_a_shipped_file(self):
        shipped = words_of("suites/*/*.xml", "certsets/*.xml", "ics/*.xml", "src/**/*.[ch]")
        for example in examples_of_kind(Quotation):
            self.assertTrue(" ".join(example.text.split()) in shipped, example.text)

    def test_the_c_code_compiles(self):
        for example in examples_of_kind(Code):
            includes, statements = example.text.split("\n\n", 1)
            subprocess.run([*shlex.split(configured("CC")), "-Werror", "-fsyntax-only", "-xc", "-",
                            "-I", ROOT / "include"], check=True, text=True,
                           input=AROUND_CODE.format(includes=includes, statements=statements))
