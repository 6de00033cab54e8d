"""Each way to make the checker's work explode meets a limit, and a modest use of it does not."""

import json

import pytest

from datsc.check.solver import smt
from datsc.check.terms import counters
from datsc.check.whole import instances
from support.command import datsc


def each(count, line):
    """The line for 0, 1, ..., with `#` for the number and `@` for the next one."""
    return "".join(line.replace("#", str(n)).replace("@", str(n + 1)) for n in range(count))


def tuples(n):
    return "val x0 = 1 " + each(n, "val x@ = (x#, x#) ")


def calls(n):
    return "fn f0 {a: t0p} (x: a) = (x, x) " + each(n, "fn f@ {a: t0p} (x: a) = f#(f#(x)) ")


def aliases(n):
    return "typedef t0 = int " + each(n, "typedef t@ = (t#, t#) ")


def assumptions(n):
    chain = each(n + 1, "abstype t# ") + each(n, "assume t# = (t@, t@) ")
    return chain + "fn f (x: t0): t0 = x"


def equalities(n):
    proofs = each(n, "p#: EQ(a#, (a@, a@)), ")
    return (
        "datatype EQ (type, type) = {a: type} Same (a, a) "
        f"fn f {each(n + 1, '{a#: type}')} ({proofs} x: a0): void = "
        f"let {each(n, 'val Same() = p# ')} val y = x in end"
    )


def invariance(n):
    nested = "ref(() -> " * n + "int" + ")" * n
    return f"fn f (x: {nested}): {nested} = x"


def equivalences(n):
    return f"prfn f {{b: bool}} (): [{'(' * n}b{' == ~b)' * n} || true] void = ()"


def templates(n):
    line = "fn{a: t0p} f@ (): int = f#<list0(a)>() + f#<ref(a)>() "
    return "fn{a: t0p} f0 (): int = 1 " + each(n, line) + f"val x = f{n}<int>()"


def combinations(n):
    flags = "typedef flags = '{" + each(n, "a# = bool, b# = bool, ") + "z = bool}"
    clauses = each(n, "| '{a# = true, b# = true, ...} => 1 ")
    last = "| '{z = true, ...} => 1 | '{z = false, ...} => 0"
    return f"{flags} fn f (r: flags): int = case+ r of {clauses} {last}"


def pigeons(n):
    apart = "".join(each(m, f"x# != x{m}; ") for m in range(n + 1))
    guards = each(n + 1, f"x# < {n}; ") + apart + "true"
    return f"prfn f {each(n + 1, '{x#: nat}')} {{{guards}}} (): [false] void = ()"


def constants(n):
    return "#define A0 99999999\n" + "".join(f"#define A{m + 1} %(A{m} * A{m})\n" for m in range(n))


def strings(n):
    doubled = "".join(f"#define S{m + 1} %(S{m} + S{m})\n" for m in range(n))
    return f'#define S0 "{"a" * 50_000}"\n{doubled}'


def squares(n, fact="a@ == a# * a#; ", first=0):
    facts = f"a{first} == 99999999; {each(n, fact)} true"
    goal = f"a{n - first} mod 2 == 1"
    return f"prfn f {each(n + 1, '{a#: int}')} {{{facts}}} (): [{goal}] void = ()"


def roots(n):
    return squares(n, "a# == a@ * a@; ", first=n)


@pytest.mark.parametrize(
    ("program", "excessive", "code"),
    [
        (tuples, 15, "limit-type-size"),
        (calls, 6, "limit-type-size"),
        (aliases, 15, "limit-type-size"),
        (assumptions, 60, "limit-type-size"),
        (equalities, 60, "limit-type-size"),
        (invariance, 60, "limit-type-size"),
        (equivalences, 60, "limit-type-size"),
        (templates, 60, "limit-instances"),
        (combinations, 20, "limit-match"),
        (pigeons, 12, "limit-solver"),
        (constants, 30, "limit-literal"),
        (strings, 30, "limit-macro"),
        (squares, 40, "limit-solver"),
        (roots, 40, "limit-solver"),
    ],
)
def test_growth_is_limited(write, monkeypatch, program, excessive, code):
    # The real limits take a second or two each to reach.
    monkeypatch.setattr(counters, "MOST_STEPS", 20_000)
    monkeypatch.setattr(instances, "MOST_INSTANCES", 500)
    monkeypatch.setattr(smt, "EFFORT", 100_000)
    write("modest.dats", program(2))
    write("excessive.dats", program(excessive))
    assert datsc("check", "modest.dats") == (0, "", "")
    assert f"error[{code}]" in datsc("check", "excessive.dats").stderr


LONG = "9" * 2900


@pytest.mark.parametrize(
    "program",
    [
        f"fn f (): int(0) = let val a = {LONG} in a * a end",
        f"prfn f {{b: bool}} (): [ifint(b, {LONG} * {LONG}, 1) == 0] void = ()",
        f"prfn f {{n: int | n > {LONG} * {LONG}}} (): [n == 0] void = ()",
        f"fn f (a0: Pos): int(0) = let {each(40, f'val a@ = {LONG} * a# ')} in a40 end",
    ],
    ids=["product", "choice", "counterexample", "coefficient"],
)
def test_a_false_claim_about_vast_numbers_gets_a_short_answer(write, program):
    write("a.dats", program)
    (fault,) = json.loads(datsc("check", "--format", "json", "a.dats").stdout)
    assert fault["code"] in ("index-unproved", "limit-solver")
    assert len(fault["message"] + "".join(fault["notes"])) < 2000


def test_a_vast_index_may_be_checked_at_run_time(write):
    bound = f"stadef a0 = {LONG} " + each(30, f"stadef a@ = {'9' * 70} * a# ")
    pid = 'extern fun pid (): intLt(a30) = "py#os.getpid"'
    write("a.dats", f"{bound} {pid} implement main0 () = print(pid() > 0)")
    assert datsc("run", "a.dats") == (0, "true", "")


def test_the_product_of_neighbours_is_even(write):
    """This sets the oldest Z3 that will do."""
    write("a.dats", "prfn even {n: int} (): [(n * (n + 1)) mod 2 == 0] void = ()")
    assert datsc("check", "a.dats") == (0, "", "")


def test_closures_nest_deeper_than_python_allows(write):
    nested = "run(lam (x) => " * 120 + "x" + ")" * 120
    run = "fun run (f: int -<cloref1> int): int = f(7)"
    write("a.dats", f"{run} implement main0 () = print({nested})")
    assert datsc("run", "a.dats") == (0, "7", "")


@pytest.mark.parametrize(
    ("before", "after", "most"),
    [
        ("try (step(); ", ") with ~Stop() => ()", 18),
        ("try step() with ~Stop() => ", "", 9),
        ("if !count >= 0 then (step(); ", "; step())", 95),
    ],
    ids=["bodies", "handlers", "conditions"],
)
def test_a_jump_nests_as_deeply_as_python_allows(write, before, after, most):
    def program(depth):
        return f"""exception Stop of () val count = ref<int>(0)
        fun step (): void = if !count < 0 then (step(); $raise Stop()) else !count := 1
        implement main0 () = (while (!count = 0) (
          {before * depth} (step(); $break) {after * depth}); print(!count))"""

    write("modest.dats", program(most))
    write("excessive.dats", program(most + 5))
    assert datsc("run", "modest.dats") == (0, "1", "")
    refusal = datsc("build", "excessive.dats").stderr
    assert refusal.startswith("excessive.dats:4:") and "error[limit-nesting]" in refusal
