"""`import cart` for cart.dats, and what Python's tools see of it and of `datsc run`."""

import importlib
import json
import sys
import traceback
from pathlib import Path

import pytest

import datsrt
from datsc import cache, importer, pipeline
from support import ROOT
from support.command import datsc, python

CART = """\
#include "prices.hats"
exception Empty of ()

fun share (total: int, people: int): int =
  if people > 100 then
    share(total, people - 100)
  else
    total / people

fn each (count: int, people: int): int = let
  val total = count * price()
in
  share(total, people) + 1
end

fn per_box (count: int): int = 1 + boxes(count)
fn refuse (): int = $raise Empty()
fn parts (count: int): int =
  list_foldleft_cloref<int><int>($list{int}(count), 0, lam (sum, n) =>
    sum + 6 / n)
"""
PRICES = "fn price (): int = 3\n\nfn boxes (count: int): int = 12 / count\n"


@pytest.fixture
def load(write, tmp_path, monkeypatch):
    """`load(name)` imports afresh. `load.compiled` counts the compilations."""
    write("cart.dats", CART)
    write("prices.hats", PRICES)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv(cache.VARIABLE, str(tmp_path / "cache"))
    to_code = pipeline.to_code

    def counting(*arguments, **options):
        load.compiled += 1
        return to_code(*arguments, **options)

    def load(name="cart"):
        importlib.invalidate_caches()
        try:
            return importlib.import_module(name)
        finally:
            sys.modules.pop(name, None)
            sys.modules.pop(name.partition(".")[0], None)

    load.compiled = 0
    monkeypatch.setattr(pipeline, "to_code", counting)
    importer.install()
    yield load
    importer.uninstall()


def test_it_compiles_again_only_after_a_change(load, write, tmp_path, monkeypatch):
    assert (load().each(4, 2), load().each(4, 3), load.compiled) == (7, 5, 1)
    write("prices.hats", PRICES.replace("3", "5"))
    assert (load().each(4, 2), load.compiled) == (11, 2)
    (tmp_path / "prices.hats").unlink()
    write("include/prices.hats", PRICES)
    importer.install(include_dirs=[Path("include")])
    assert (load().each(4, 2), load().each(4, 2), load.compiled) == (7, 7, 3)
    importer.install(include_dirs=["include"], unsafe=True)
    assert (load().each(4, 2), load.compiled) == (7, 4)
    monkeypatch.setattr(cache, "_compiler_files", lambda: ["another version"])
    assert (load().each(4, 2), load.compiled) == (7, 5)
    importer.uninstall()
    with pytest.raises(ModuleNotFoundError):
        load()


def test_faults_and_warnings(load, write):
    path = write("bad.dats", 'fn one (): int = "1"\nfn two (): int = absent\n')
    with pytest.raises(ImportError, match=r"(?s)bad\.dats:1:.*bad\.dats:2:") as caught:
        load("bad")
    assert (caught.value.name, caught.value.path) == ("bad", str(path))
    write("odd.dats", "datatype t = A | B\nfn f (x: t): int = case x of A() => 1\n")
    for _ in ("compiled", "cached"):
        with pytest.warns(SyntaxWarning, match=r"odd\.dats:2:"):
            assert load("odd").f("A") == 1


def test_a_python_module_goes_first_unless_it_was_built(load, write):
    assert datsc("build", "--library", "cart.dats").status == 0
    assert load().__file__.endswith("cart.dats")
    write("cart.py", "mine = True\n")
    assert load().mine
    write("colorsys.dats", "faulty")
    assert load("colorsys").rgb_to_hsv


def test_in_a_package_with_python_beside_it(load, write):
    write("store/__init__.py", "")
    write("store/rates.py", "def rate():\n    return 7\n")
    write("store/tax.dats", 'extern fun rate (): int = "py#rates.rate"\nfn tax (): int = rate()\n')
    assert load("store.tax").tax() == 7


def ats_frames(error):
    frames = traceback.extract_tb(error.__traceback__)
    return [(Path(f.filename).name, f.lineno, f.line) for f in frames if f.filename[-3:] == "ats"]


def test_tracebacks_and_messages(load, tmp_path):
    cart = load()
    with pytest.raises(datsrt.Failure) as caught:
        cart.each(1, 0)
    assert str(caught.value) == f"{tmp_path}/cart.dats:8: division by zero"
    assert ats_frames(caught.value)[-2:] == [
        ("cart.dats", 13, "share(total, people) + 1"),
        ("cart.dats", 8, "total / people"),
    ]
    with pytest.raises(datsrt.Failure, match=r"/prices\.hats:3: division by zero") as caught:
        cart.per_box(0)
    assert ats_frames(caught.value)[-1][:2] in {("cart.dats", 16), ("prices.hats", 3)}
    with pytest.raises(datsrt.Failure, match=r"/cart\.dats:20: division by zero") as caught:
        cart.parts(0)
    assert ats_frames(caught.value)[-1][:2] == ("cart.dats", 20)
    with pytest.raises(cart.Empty) as caught:
        cart.refuse()
    assert ats_frames(caught.value)[-1][:2] == ("cart.dats", 17)


def test_pdb_stops_at_a_line_of_a_run(load, write):
    stop = 'extern fun breakpoint (): void = "py#builtins.breakpoint"\n'
    write("main.dats", f"{CART}{stop}implement main0 () = (breakpoint(); println!(each(4, 102)))")
    commands = b"up 2\nbreak 8\ncontinue\np total, people\ncontinue\n"
    _, output, _ = python("-m", "datsc", "run", "main.dats", stdin=commands)
    assert "main.dats(8)share()\n-> total / people\n(Pdb) (12, 2)" in output


@pytest.mark.parametrize(
    "command", [["use.py"], ["-m", "datsc", "run", "-I", "include", "cart.dats"]]
)
def test_coverage(load, write, command):
    pytest.importorskip("coverage")
    imported = command == ["use.py"]
    write("cart.dats", CART + "implement main0 () = println!(each(4, 2))\n" * (not imported))
    start = "import datsc.importer\ndatsc.importer.install(include_dirs=['include'])\n"
    write("use.py", f"{start}import cart\ncart.each(4, 2)")
    page = (ROOT / "docs" / "development.md").read_text(encoding="utf-8")
    write("pyproject.toml", page.partition("```toml")[2].partition("```")[0])
    write("include/prices.hats", PRICES)
    Path("prices.hats").unlink()
    importer.install(include_dirs=["include"])
    load() if imported else datsc(*command[2:])  # the compiler is slow when it is traced
    assert python("-m", "coverage", "run", *command).status == 0
    assert python("-m", "coverage", "json", "--include=*ats").status == 0
    report = json.loads(Path("coverage.json").read_text())["files"]["cart.dats"]
    assert {5, 8, 13} <= {*report["executed_lines"]}
    assert report["missing_lines"] == [6, 16, 17, 20]
