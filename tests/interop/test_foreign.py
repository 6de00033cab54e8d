"""ATS calls Python."""

from pathlib import Path

import pytest

from support.cases import assert_marked_diagnostics
from support.command import datsc, python

HELPER = """
import functools, trio

def literal(text): return eval(text)
def echo(value): return value

@functools.lru_cache  # recurses through C
def endless(n): return endless(n + 1)

async def endless_later(n):
    await trio.sleep(0)
    return endless(n)

class File:
    def __init__(self, name): self.name = name
    def fail(self): raise OSError("disk full")
    def close(self): print("closed", self.name)

class Socket(trio.abc.AsyncResource):
    async def aclose(self): print("closed socket")
"""
TYPES = """
datatype tree = Leaf of () | Node of (tree, int, tree)
extern fun literal {a: t@ype} (text: string): a = "py#helper.literal"
extern fun repr {a: t@ype} (value: a): string = "py#repr"
absvtype file
extern fun open_file (name: string): file = "py#helper.File"
extern fun fail (f: !file): void = "py#helper.File.fail"
extern fun close_file (f: file): void = "py#helper.File.close"
"""


@pytest.fixture
def run(write):
    """Runs a program from another folder than its own, which holds helper.py."""
    write("src/helper.py", HELPER)

    def run_program(body, declarations=""):
        write("src/p.dats", f"{TYPES}{declarations}\nimplement main0 () = (\n{body}\n)")
        return datsc("run", "src/p.dats")

    return run_program


ROUND_TRIPS = {
    "(int, double, bool)": "(-1180591620717411303424, 0.5, True)",
    "(char, string, bytes)": r"('c', 'é', b'\\x00')",
    "@{ a = int, b = '(int, int) }": "{'a': 1, 'b': (2, 3)}",
    "List0(list0(int))": "[[], [1, 2]]",
    "(Option(int), Option(int), Option(Option(int)))": "(None, 0, (None,))",
    "tree": "('Node', 'Leaf', 1, ('Node', 'Leaf', 2, 'Leaf'))",
    "[n: nat | n < 3] (int(n), list(natLt(5), n))": "(2, [0, 4])",
    "pyobject": "range(0, 3)",
}


def test_values_cross_in_both_directions(run):
    body = [
        f'println!(repr{{{type}}}(literal{{{type}}}("{text}")));'
        for type, text in ROUND_TRIPS.items()
    ]
    expected = "".join(f"{text}\n" for text in ROUND_TRIPS.values()).replace("\\\\", "\\")
    assert run("\n".join(body)) == (0, expected, "")


WRONG_RESULTS = [
    ("int", "True", "expected an int, found True"),
    ("string", "None", "expected a str, found None"),
    ("natLt(10)", "10", "needs i < 10, but i = 10"),
    ("list(int, 2)", "[1]", "expected 2, found 1"),
    ("[n: nat] (int(n), string(n))", "(1, 'é')", "expected 1, found 2"),
    ("tree", "('Node', 'Leaf', 1.5, 'Leaf')", "expected an int, found 1.5"),
]


def test_results_are_checked_and_no_handler_can_catch_a_wrong_one(run):
    body = [
        f'thread_create(llam () => try ignoret(literal{{{type}}}("{text}")) with _ => ());'
        for type, text, _ in WRONG_RESULTS
    ]
    assert run("\n".join(body)) == (
        1,
        "",
        "".join(
            f"src/p.dats:{line}: error: wrong result from helper.literal: {message}\n"
            for line, (_, _, message) in enumerate(WRONG_RESULTS, 11)
        ),
    )


def test_a_result_is_checked_against_the_indices_of_the_arguments(run):
    declarations = """
    extern fun sorted {n: nat} (xs: list(int, n)): list(int, n) = "py#sorted"
    extern fun above {n: int} (n: int(n)): [m: int | m > n] int(m) = "py#abs"
    """
    body = "println!(sorted($list{int}(2, 1))); println!(above(~3)); println!(above(3))"
    status, output, errors = run(body, declarations)
    assert (status, output) == (1, "1, 2\n3\n")
    assert errors.endswith("wrong result from abs: needs m > 3, but m = 3\n")


def test_an_exception_of_python_can_be_caught(run):
    declarations = """
    extern fun sqrt (x: double): double = "py#math.sqrt"
    extern fun missing (): int = "py#no_such_module.f"
    extern fun sleep (x: double): void = "pyasync#trio.sleep"
    extern fun endless (n: int): int = "py#helper.endless"
    extern fun endless_later (n: int): int = "pyasync#helper.endless_later"
    fun deep (n: int): int = if n = 0 then endless(0) else 1 + deep(n - 1)
    macdef attempt (e) = try ignoret(,(e)) with ~PythonError(kind, _) => println!(kind)
    """
    body = """attempt(sqrt(~1.0)); attempt(missing()); attempt((sleep(~1.0); 0));
    attempt(deep(0)); attempt(deep(50000)); attempt(endless_later(0)); literal{void}("1 / 0")"""
    status, output, errors = run(body, declarations)
    assert (
        output.split()
        == ["ValueError", "ModuleNotFoundError", "ValueError"] + ["RecursionError"] * 3
    )
    assert (status, errors.partition("Traceback")[0]) == (
        1,
        "src/p.dats:20: error: uncaught exception "
        "PythonError('ZeroDivisionError', 'division by zero')\n",
    )


def test_other_threads_go_on_during_an_await(run):
    declarations = """
    extern fun event (): pyobject = "py#trio.Event"
    extern fun wait (e: pyobject): void = "pyasync#trio.Event.wait"
    extern fun set (e: pyobject): void = "py#trio.Event.set"
    """
    body = """let val e = event() in
      thread_create(llam () => (println!("setting"); set(e))); wait(e); println!("woken")
    end"""
    assert run(body, declarations) == (0, "setting\nwoken\n", "")


def test_the_wrong_prefix_is_pointed_out(run):
    declarations = """
    extern fun sleep (x: double): void = "py#trio.sleep"
    extern fun absolute (x: int): int = "pyasync#abs"
    """
    _, _, errors = run(
        "thread_create(llam () => sleep(0.0)); thread_create(llam () => println!(absolute(1)))",
        declarations,
    )
    assert "trio.sleep is a coroutine function: declare it with pyasync#" in errors
    assert "abs gave nothing to await: declare it with py#" in errors


def test_a_linear_object_is_released_exactly_once(run):
    declarations = """
    extern fun connect (): pyresource = "py#helper.Socket"
    extern fun hang_up (s: pyresource): void = "pyasync#helper.Socket.aclose"
    fn use (name: string): void = let val f = open_file(name) in fail(f); close_file(f) end
    """
    body = """close_file(open_file("by the program"));
    (try use("by unwinding") with ~PythonError(_, why) => println!(why));
    let val f = open_file("after a handler") in
      (try fail(f) with ~PythonError(_, why) => println!(why)); close_file(f)
    end;
    thread_create(llam () =>
      let val f = open_file("at the end") in thread_sleep(99.0); close_file(f) end);
    thread_sleep(0.0);
    let val s = connect() in assertloc(false); hang_up(s) end"""
    status, output, _ = run(body, declarations)
    *ordered, one, other = output.splitlines()
    assert (status, {one, other}) == (1, {"closed at the end", "closed socket"})
    assert ordered == [
        *["closed by the program", "closed by unwinding", "disk full"],
        *["disk full", "closed after a handler"],
    ]


def test_check_and_build_import_nothing_and_a_built_module_finds_its_neighbours(write):
    write("src/filter.py", "open('imported', 'w').close()\ndef twice(x): return 2 * x")
    write("src/package/inner.py", "def half(x): return x / 2")
    write(
        "src/statistics.dats",
        """extern fun twice (x: double): double = "py#filter.twice"
        extern fun half (x: double): double = "py#package.inner.half"
        extern fun mean (xs: List(double)): double = "py#statistics.fmean"
        implement main0 () = println!(mean($list{double}(twice(2.0), half(2.0))))""",
    )
    Path("out").mkdir()
    assert datsc("check", "src/statistics.dats") == (0, "", "")
    assert datsc("build", "src/statistics.dats", "-o", "out/statistics.py") == (0, "", "")
    assert not Path("imported").exists()
    assert python("statistics.py", cwd="out") == (0, "2.500000\n", "")


@pytest.mark.parametrize("name", ["declarations", "signatures"])
def test_what_is_refused(name):
    assert_marked_diagnostics(Path(__file__).parent / "programs" / f"refused_{name}.dats")
