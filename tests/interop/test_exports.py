"""The functions of a built library: their values, their checks and their types."""

import inspect
import io
import re
import sys
from dataclasses import make_dataclass
from pathlib import Path

import pytest

import datsrt
from support import ROOT
from support.command import datsc, python

LEAF = "Leaf"


@pytest.fixture(scope="session")
def values(library):
    return library("values")


def test_values_cross_in_both_directions(values):
    scalars = (-(10**30), 2, 0.5, True, "c", "é", b"\xff")
    assert values.scalars(*scalars) == scalars
    assert values.move({"x": 1, "y": 2}, (10, 20)) == {"x": 11, "y": 22}
    assert values.move(from_=make_dataclass("P", "xy")(1, 2), tuple=[0, 0]) == {"x": 1, "y": 2}
    assert values.reversed(range(3)) == values.turned((0, 1, 2)) == [2, 1, 0]
    for options in ((None, None), (0, (None,)), (1, (2,))):
        assert values.options(*options) == options
    assert values.scale(("Rect", 1, 2.5), 2) == ("Rect", 2.0, 5.0)
    assert values.scale("Dot", 2) == "Dot"
    assert values.root(("Node", LEAF, sys, LEAF)) is sys
    assert values.nth(["a", "b"], 1) == "b"
    assert (values.int(2.5), values.len(b"abc"), values.next(1)) == (2, 3, 2)


def cyclic():
    node = ["Node", LEAF, 1, LEAF]
    node[1] = node
    return node


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("sum", [True], "sum: argument n: expected an int, found True"),
        ("sum", [1.0], "expected an int, found 1.0"),
        ("sum", [-1], "needs n >= 0, but n = ~1"),
        ("scalars", [0, -1, 0, True, "c", "", b""], "argument u: .* not negative"),
        ("scalars", [0, 0, 0, 1, "c", "", b""], "argument b: expected a bool"),
        ("scalars", [0, 0, 0, True, "é", "", b""], "argument c: expected a str of one byte"),
        ("greet", [b"x"], "expected a str"),
        ("move", [{"x": 1}, (0, 0)], "expected a record with x, y"),
        ("move", [{"x": 1, "y": 2}, (0,)], "expected a tuple of 2"),
        ("reversed", ["12"], "expected a list"),
        ("reversed", [[1, "2"]], "expected an int, found '2'"),
        ("scale", ["Square", 1], r"expected a shape \(Circle, Rect, Dot\)"),
        ("scale", [("Rect", 1), 1], "expected Rect with 2 fields"),
        ("root", [LEAF], "needs n > 0, but n = 0"),
        ("root", [cyclic()], "contains itself"),
        ("nth", [["a"], 1], "needs i < n, but n = 1, i = 1"),
        ("apply", [abs, 1], "as ATS gave it"),
    ],
)
def test_arguments_are_checked(values, name, arguments, message):
    with pytest.raises(datsrt.ProtocolError, match=message) as caught:
        getattr(values, name)(*arguments)
    assert isinstance(caught.value, TypeError) and isinstance(caught.value, ValueError)


def test_depth_is_no_obstacle_and_the_host_keeps_its_limit(values):
    limit, tree = sys.getrecursionlimit(), LEAF
    for number in range(3000):
        tree = ("Node", tree, number, LEAF)
    assert (values.root(tree), values.sum(50_000)) == (2999, 1_250_025_000)
    assert sys.getrecursionlimit() == limit


def test_a_handle_keeps_its_type(values):
    array = values.zeros(3)
    assert repr(array) == "<datsrt.Handle arrayref(int, 3)>"
    assert (values.item(array, 2), values.apply(values.adder(1), 2)) == (0, 3)
    with pytest.raises(datsrt.ProtocolError, match="needs i < n, but n = 3, i = 3"):
        values.item(array, 3)
    with pytest.raises(datsrt.ProtocolError, match="found arrayref"):
        values.apply(array, 1)


async def test_a_closure_goes_only_to_a_module_that_can_call_it(library, runtime):
    plain, other, blocking = map(library, ("plain_closure", "plain_caller", "blocking_closure"))
    async with runtime():
        assert other.twice(plain.adder(1)) == 2
        assert await blocking.once(blocking.echo()) == 7
        with pytest.raises(datsrt.ProtocolError, match="another module's"):
            other.twice(blocking.echo())
        with pytest.raises(datsrt.ProtocolError, match="another module's"):
            await blocking.once(plain.adder(1))


def test_exceptions_and_failures_reach_python(values):
    with pytest.raises(values.NotFound) as caught:
        values.find("k")
    assert (caught.value.args, caught.value.__notes__) == (("k", [1]), ["raised at values.dats:29"])
    with pytest.raises(datsrt.Failure, match=r"^values.dats:30: division by zero$"):
        values.ratio(1, 0)
    with pytest.raises(datsrt.PythonError) as caught:
        values.side(-1)
    assert isinstance(caught.value.__cause__, ValueError)


def test_a_resource_of_python_is_lent_given_or_released(values):
    file = io.StringIO()
    values.note(file, 2)
    assert file.getvalue() == "3"
    values.finish(file)
    other = io.StringIO()
    with pytest.raises(datsrt.Failure):
        values.note(other, 0)
    assert file.closed and other.closed


def test_what_is_exported_and_what_is_async(values, mod):
    def kinds(module):
        things = {name: getattr(module, name) for name in module.__all__}
        return {
            n: inspect.iscoroutinefunction(f) for n, f in things.items() if inspect.isfunction(f)
        }

    assert not any(kinds(values).values())
    assert not {"hidden", "_bump", "sqrt"} & kinds(values).keys()
    plain = {name for name, is_async in kinds(mod).items() if not is_async}
    assert plain == {"divider", "ticket", "wallet_test"}


def test_modules_pass_mypy_which_then_checks_their_users(values, mod):
    folder = Path(values.__file__).parent
    (folder / "user.py").write_text(
        "import sessions, values\n"
        "async def main() -> int:\n"
        "    async with await sessions.open_account() as ch:\n"
        "        await ch.choose('deposit', k=values.move({'x': 1, 'y': 2}, (1, 2))['x'])\n"
        "    values.scale(('Circle', 'big'), 2)\n"
        "    return sessions.empty(ch)\n"
    )
    cache = f"--cache-dir={ROOT / '.mypy_cache' / 'libraries'}"
    _, output, _ = python("-m", "mypy", "--strict", cache, "user.py", cwd=folder)
    places = [line.split(": ")[0] for line in output.splitlines() if ": error: " in line]
    assert places == ["user.py:5", "user.py:6"]


GUARDS = """stacst prime: int -> bool
typedef prime = [n: int | prime(n)] int(n)
absprop OK (int)
fn unshown {n: int | n > 0} (x: int): int = x // refused
fn square {n: int} (x: int(n * n)): int = x // refused
fn proved {n: int} (pf: OK(n) | x: int(n)): int = x // refused
fn taken (x: List0(prime)): int = 0 // refused
fn given (x: int): Option(prime) = None()
exception Absent of ()
macdef any () = $raise Absent()
fn sent (): chneg(rcv(prime) :: nil) = any() // refused
fn received (): chneg(snd(prime) :: nil) = any()
fn repeated (): chneg(ssrepeat(ssrequest(prime, int), nil)) = any() // refused
fn replied (): chneg(ssrepeat(ssrequest(int, prime), nil)) = any()
fn served (): chpos(sspull(prime)) = any() // refused
fn pulled (): chneg(sspull(prime)) = any()
fn inside (): chneg(sspull(chneg(rcv(prime) :: nil))) = any() // refused
fn passed (ch: chneg(rcv(prime) :: nil)): void = any()
"""


def test_a_guard_that_cannot_be_evaluated_is_a_compile_error(write):
    write("p.dats", GUARDS)
    status, _, errors = datsc("build", "--library", "p.dats")
    assert status == 1 and not Path("p.py").exists()
    refused = re.findall(r"error\[index-unevaluable\]: exporting (\w+)", errors)
    assert refused == re.findall(r"fn (\w+).*// refused", GUARDS)
    assert "needs the guard n > 0 checked at run time, but no value shows what n is" in errors


def test_a_private_function_may_have_any_guard(write):
    write("p.dats", "fn _f {n: int | n > 0} (x: int): int = x\nfn g (x: &int): int = _f{1}(x)")
    status, _, errors = datsc("build", "--library", "p.dats")
    assert status == 0
    assert errors.startswith("p.dats:2:4: warning[unsupported-export]: g is not exported")
