"""`#include`, `staload`, `dynload` and the library."""

import pytest

from datsc.diagnostics.report import Report
from datsc.resolve import tree as t
from datsc.resolve.library import Library
from support.resolving import LIBRARY, codes, declarations, last_value, resolve

FILES = {
    "a.sats": "fun f (int): int overload print with f",
    "a.dats": 'staload "a.sats" implement f (x) = x',
    "b.sats": 'staload "a.sats" #include "more.hats"',
    "more.hats": "fun g (): int",
    "uses.hats": "val y = x",
    "sub/c.sats": 'staload D = "./d.sats" typedef c = $D.d',
    "sub/d.sats": "abstype d",
    "loop.hats": '#include "main.dats"',
    "bad.sats": "fun (",
}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('staload "a.sats" val x = f', []),
        ('staload A = "a.sats" val x = $A.f', []),
        ('staload A = "a.sats" staload $A val x = f', []),
        ("staload A = { val v = 1 } val x = $A.v", []),
        ('staload "b.sats" val x = g', []),
        ('staload "sub/c.sats" typedef t = c', []),
        ('val x = 1 #include "uses.hats" val z = y', []),
        ('staload A = "a.sats" val x = f', ["name-unknown"]),
        ('staload A = "a.sats" val x = $A.add', ["name-unknown"]),
        ('staload "b.sats" val x = f', ["name-unknown"]),
        ('dynload "a.dats" val x = f', ["name-unknown"]),
        ('val x = 1 staload "uses.hats"', ["name-unknown"]),
        ("val x = $A.f", ["name-unknown"]),
        ('staload "none.sats" val x = f', ["name-file-missing"]),
        ('#include "loop.hats"', ["name-file-cycle"]),
        ('staload "bad.sats" val x = f', ["syntax-unexpected"]),
    ],
)
def test_loading(text, expected):
    assert codes(text, FILES) == expected


def test_a_file_is_loaded_once():
    text = 'staload "a.sats" staload _ = "a.dats" dynload "./a.dats" staload "a.sats" val x = print'
    interface, implementation, values = declarations(text, FILES)
    assert interface.is_file
    assert implementation.body[0].target.symbol is interface.body[0].symbol
    assert [symbol.name for symbol, _ in values.bindings[0][1].candidates] == ["f", "print_int"]


def test_include_folders():
    assert declarations('staload "d.sats" typedef t = d', FILES, ["sub"])
    assert codes('staload "d.sats"', FILES) == ["name-file-missing"]


def test_a_syntax_error_leaves_nothing_to_check():
    assert resolve('staload "bad.sats"', FILES)[0].files == []


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ('#include "share/atspre_staload.hats" val x = explode', "explode"),
        ('#include "share/HATS/atspre_staload_libats_ML.hats" val x = explode', "ml_explode"),
        ('staload U = "prelude/SATS/unsafe.sats" val x = $U.cast', "unsafe_cast"),
        ('staload "prelude/SATS/unsafe.sats" val x = cast', "unsafe_cast"),
        ('val cast = 1 staload "prelude/SATS/unsafe.sats" val x = cast', "cast"),
        ('staload M = "libats/libc/SATS/math.sats" val x = $M.add', "add"),
    ],
)
def test_standard_files_mean_the_library(text, name):
    assert last_value(text).symbol.name == name


def test_the_library_is_resolved_on_demand():
    program, report = resolve("val x = broken")
    assert report.errors == 0
    program.library.value("broken").entry.declaration()
    assert [each.span.text for each in report.diagnostics] == ["missing"]


def test_library_entries():
    library = Library([LIBRARY], Report())
    cons, mul, show = map(library.value, ("list_cons", "mul", "show"))
    types = cons.entry.declaration()
    assert types is library.statics("list")[0].entry.declaration()
    assert types.types[0].constructors[1].symbol is cons
    assert mul.entry.declaration().symbol is mul
    assert [each.instance is None for each in show.entry.implementations()] == [True, False]
    assert {cons, mul, show} < set(library.symbols())


def test_a_program_may_shadow_or_implement_the_library():
    assert last_value("datatype t = nil val x = nil").symbol.entry is None
    [implement] = declarations("implement show<int> (x) = x")
    assert isinstance(implement.target.symbol.entry.declaration(), t.Extern)
    assert declarations("implement start (a, b) = a")[0].target.symbol.name == "start2"
