"""The library's own sources: they check, their primitives exist, and they keep their layout."""

import importlib
import inspect
import re

import pytest

from datsc.check.program import check_library
from datsc.diagnostics.render import render_text
from datsc.diagnostics.report import Report
from datsc.files import library_sources
from datsc.guard import guarded
from datsc.resolve.library import Library
from datsc.verify.program import Stage, verify

SOURCES = library_sources()
TEXT = "\n".join(source.text for source in SOURCES)


@pytest.mark.usefixtures("second_opinion")
def test_every_declaration_checks_and_verifies():
    report = Report()
    library = Library(SOURCES, report)
    modules = [library.load(name) for name in library.optional if name.endswith(".dats")]
    symbols = [symbol for part in (library, *modules) for symbol in part.symbols()]
    code = guarded(lambda: check_library(library, symbols, report), report, "<library>")
    assert not report.diagnostics, render_text(report.diagnostics)
    verify(code, Stage.CHECKED)


def test_every_python_helper_exists():
    for kind, module, name in set(re.findall(r'"(rt|io|ioasync)#(\w+)\.(\w+)"', TEXT)):
        package = "lib" if kind == "rt" else "io"
        helper = getattr(importlib.import_module(f"datsrt.{package}.{module}"), name)
        assert callable(helper) and inspect.iscoroutinefunction(helper) == (kind == "ioasync")


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.path)
def test_layout(source):
    assert source.text.startswith("// "), "a file starts by saying what it holds"
    assert "(*" not in source.text
    assert [line for line in source.text.splitlines() if len(line) > 100] == []


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.path)
def test_public_declarations_are_documented(source):
    commented_or_private = re.compile(r"//|[^\n(]* _\w")
    blocks = source.text.split("\n\n")
    assert [block for block in blocks if not commented_or_private.match(block)] == []


def test_no_shared_container_lends_a_linear_item():
    shared = r"(?<![!\w])(arrayref|arrszref|array0|matrixref|mtrxszref|matrix0|[qs]listref)\(a\b"
    lends = (
        r"_[ir]?(foreach|fold|map|find|exists|forall|bsearch|quicksort|is_ordered)|print_|prerr_"
    )
    found = re.findall(r"^fn\S*\{a: storable\}\S* ([a-z]\w+)(.*?) =\s", TEXT, re.M | re.S)
    names = [name for name, signature in found if re.search(shared, signature)]
    assert "arrayref_exch_at_gint" in names
    assert [name for name in names if re.search(lends, name)] == []
