"""The table of primitives agrees with the library's declarations, and with the compiler."""

import re

from datsc.core import ir
from datsc.core.analysis.primitives import PRIMITIVES, Mode
from datsc.core.validate import validate
from datsc.diagnostics.report import Report
from datsc.files import library_sources
from datsc.syntax import surface
from datsc.syntax.parser import parse
from support import ROOT
from support.ir_builder import prim

# These only change a type, and no call to one outlives the first pass.
CASTS = ("prim#identity", "prim#ignore")


def declared():
    """Each primitive that the library declares, with the text of each parameter."""
    for source in library_sources():
        for declaration in parse(source, Report()) if '"prim#' in source.text else ():
            for each in declaration.definitions if isinstance(declaration, surface.Externs) else ():
                if each.body and (name := each.body.span.text.strip('"')).startswith("prim#"):
                    parameters = each.header.items[-1]
                    yield name, [item.span.text for item in parameters.items[parameters.proofs :]]


def test_the_table_has_just_the_primitives_in_use():
    texts = [source.text for source in library_sources()]
    texts += [path.read_text("utf-8") for path in (ROOT / "compiler").rglob("*.py")]
    named = {name for text in texts for name in re.findall(r'"(prim#\w+)"', text)}
    assert named == PRIMITIVES.keys()


def test_the_modes_are_those_of_the_librarys_types():
    found = set()
    for name, parameters in declared():
        row = PRIMITIVES[name]
        assert row.accepts(len(parameters)), name
        for parameter, mode in zip(parameters, row.modes, strict=False):
            if re.search(r": *!", parameter) and name not in CASTS:
                assert mode is Mode.BORROW, (name, parameter)
                found.add(mode)
            elif re.search(r": *ch(pos|neg)\([^)]*\)$|lincloptr", parameter):
                assert mode is Mode.TAKE, (name, parameter)
                found.add(mode)
    assert found == {Mode.BORROW, Mode.TAKE}


def test_the_validator_refuses_what_is_not_in_the_table():
    def faults(name, *arguments):
        return validate(ir.Program([], prim(name, *arguments), "main.dats"))

    assert faults("add", 1, 2) == []
    assert faults("add", 1) == ["no prim#add takes 1 arguments"]
    assert faults("plus", 1, 2) == ["no prim#plus takes 2 arguments"]
