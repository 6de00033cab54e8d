"""`datsc explore`, and the evaluator under it."""

import ast
import itertools
import random
from pathlib import Path

import pytest

import datsc.explore
from datsc.explore.reducibility import is_reducible
from datsc.explore.search import explore
from properties.generator import generate, generate_race
from properties.generator.prelude import MODEL_OF_PYTHON, PYTHON
from properties.mutations import plain
from properties.oracles import accepted
from support import EXAMPLES
from support.command import datsc as command

GOLDEN = Path(__file__).parent.parent / "golden" / "cases"
KNOWN = {
    EXAMPLES / "connectives.dats": GOLDEN / "examples" / "connectives.out",
    **{
        GOLDEN / f"{name}.dats": GOLDEN / f"{name}.out"
        for name in [
            *(
                "language/closures",
                "language/patterns",
                "language/py_effect_order",
                "language/py_scalars",
            ),
            *("sessions/link_chain", "sessions/channel_list"),
        ]
    },
}


def outputs(text, **options):
    found = explore(accepted(text), 1_000_000, **options)
    assert found.complete and not (found.deadlock or found.irreducible)
    return {outcome.output for outcome in found.outcomes}


@pytest.mark.parametrize("source", KNOWN, ids=lambda path: path.stem)
def test_the_evaluator_prints_what_compiled_programs_do(source):
    assert outputs(source.read_text()) == {KNOWN[source].read_text()}


def test_loops_variables_arrays_and_lazy_values():
    assert outputs("""
        fun bump (x: &int): void = x := x + 1
        implement main0 () = let
          val a = arrayref_make_elt<int>(i2sz(2), 5)
          val later = $delay($effmask_all((println!("once"); a[0])))
          var i: int = 0
          var sum: int = 0
        in
          for (i := 0; i < 9; bump(i))
            (if i = 2 then $continue; if i = 5 then $break; sum := sum + i);
          a[0] := sum;
          println!(!later + !later + a[1])
        end""") == {"once\n21\n"}


def test_lines_interleave_in_every_way():
    found = outputs("""
        fun speak (x: string, y: string): void =
          thread_create(llam () => (println!(x); println!(y)))
        implement main0 () = (speak("a", "b"); speak("c", "d"))""")
    orders = {"abcd", "acbd", "acdb", "cabd", "cadb", "cdab"}
    assert {output.replace("\n", "") for output in found} == orders


COUNTERS = """
fun adder (r: ref(int)): chneg(nil) = channeg_create(llam (ch) => let
    val x = !r
  in
    channeg_close(channeg_create{nil}(llam (c) => chanpos_close(c)));
    !r := x + 1;
    chanpos_close(ch)
  end)
fun several (r: ref(int), n: int): void =
  if n > 0 then let val ch = adder(r) in several(r, n - 1); channeg_close(ch) end
implement main0 () = let val r = ref<int>(0) in several(r, 3); println!(!r) end
"""


def test_a_race_on_a_reference_gives_every_result():
    assert outputs(COUNTERS) == {"1\n", "2\n", "3\n"}


def test_schedules_that_meet_are_searched_once():
    program = accepted("""
        fun several (n: int): void =
          if n > 0 then (thread_create(llam () => print("x\\n")); several(n - 1))
        implement main0 () = several(6)""")
    found = explore(program, 100_000)
    assert found.complete
    assert found.states <= 2**6  # one for each set of threads that have run; there are 720 orders
    assert {outcome.output for outcome in found.outcomes} == {"x\n" * 6}


@pytest.mark.parametrize("failures", [False, True])
def test_skipping_orders_of_commuting_steps_loses_no_outcome(failures):
    picks = (random.Random(seed).randrange for seed in range(99))
    texts = (plain(generate(pick, failures=failures, plain_ats=True)) for pick in picks)
    branched = 0
    for text in itertools.islice((text for text in texts if text.count("\n") < 70), 8):
        program = accepted(text)
        reduced, full = (explore(program, 300_000, every_order=flag) for flag in (False, True))
        assert full.outcomes == reduced.outcomes if full.complete else reduced.complete
        branched += full.complete and full.states > reduced.states
    assert branched >= 4


@pytest.mark.parametrize("failures", [False, True])
def test_skipping_orders_loses_no_outcome_of_a_race(failures):
    picks = (random.Random(seed).randrange for seed in range(99))
    texts = (plain(generate_race(pick, failures=failures)) for pick in picks)
    compared = 0
    for text in itertools.islice((text for text in texts if text.count("\n") < 32), 6):
        program = accepted(text.replace(PYTHON, MODEL_OF_PYTHON))
        reduced, full = (explore(program, 60_000, every_order=flag) for flag in (False, True))
        assert full.outcomes == reduced.outcomes if full.complete else reduced.complete
        compared += full.complete
    assert compared >= 3


@pytest.mark.parametrize(
    ("main", "expected"),
    [
        ("print(race_first{int}(llam () => 1, llam () => 2))", {"1", "2"}),
        (
            """case+ race_timeout{int}(9.0, llam () => 1) of
            | ~Some_vt(n) => print(n) | ~None_vt() => ()""",
            {"1", ""},
        ),
        (
            """let val r = race_make{void}() in
              race_add(r, llam () => (print(1); thread_sleep(0.0); print(2)));
              race_cancel(r) end""",
            {"1", "12"},
        ),
    ],
    ids=["either may win", "time may run out", "a job is stopped only at a wait"],
)
def test_the_outcomes_of_a_race(main, expected):
    text = f"implement main0 () = {main}"
    assert outputs(text) == outputs(text, every_order=True) == expected


def by_definition(sets):
    """Definition of the paper, in which an end is a channel's number and a sign."""
    reductions = [
        [*(s for k, s in enumerate(sets) if k not in (i, j)), (one | other) - {end, -end}]
        for (i, one), (j, other) in itertools.permutations(enumerate(sets), 2)
        for end in one
        if end > 0 and -end in other
    ]
    return not any(sets) or (bool(reductions) and all(map(by_definition, reductions)))


def test_reducibility_agrees_with_its_definition():
    for channels in itertools.product(itertools.product(range(4), repeat=2), repeat=3):
        sets = [set() for _ in range(4)]
        for number, (positive, negative) in enumerate(channels, 1):
            sets[positive].add(number)
            sets[negative].add(-number)
        assert is_reducible(channels) == by_definition(sets)


def test_a_deadlock_comes_with_its_schedule():
    result = command("explore", "--unsafe", "deadlock.dats", cwd=EXAMPLES / "unsafe")
    assert (result.status, result.stdout) == (1, "")
    assert result.stderr == (
        "error: deadlock: every thread is blocked\n"
        "deadlock.dats:24: thread 0 waits to close\n"
        "deadlock.dats:12: thread 1 waits to receive\n"
        "the schedule:\n"
        "   1. deadlock.dats:21: thread 0 starts thread 1 [create2]\n"
        "      from here on, the threads' channel sets are not DF-reducible\n"
        "   2. deadlock.dats:23: thread 0 sends to thread 1 [PR4]\n"
    )


TWO_CHANNELS = """
implement main0 () = let
  val r = ref<bool>(true)
  val () = thread_create(llam () => !r := FLAG)
  val (a, b) = channeg_create2{nil, nil}(llam (a, b) => (chanpos_close(a); chanpos_close(b)))
in
  if !r then (channeg_close(a); channeg_close(b)) else (channeg_close(b); channeg_close(a))
end
"""


@pytest.mark.parametrize(
    ("flag", "status", "complaint"),
    [("false", 1, "error: deadlock"), ("true", 0, "warning: the threads' channel sets are not")],
)
def test_a_cycle_may_deadlock_on_some_schedules_or_on_none(write, flag, status, complaint):
    write("a.dats", TWO_CHANNELS.replace("FLAG", flag))
    result = command("explore", "--unsafe", "a.dats")
    assert result.status == status
    assert result.stderr.startswith(complaint)


def test_endings_are_told_apart(write):
    text = 'implement main0 () = (thread_create(llam () => print("\\377"));\nassertloc(false))'
    write("a.dats", text)
    result = command("explore", "a.dats")
    assert result.status == 0
    assert result.stdout.startswith(
        "--- output 1 of 2, exit 1, a.dats:2: assertion failed\n"
        "--- output 2 of 2, exit 1, a.dats:2: assertion failed\n"
        "\\xff\n--- (no line feed at the end)\n"
        "--- no deadlock on any schedule ("
    )


@pytest.mark.parametrize(
    ("step", "bound"),
    [
        ("f(n + 1)", "of 20,000 steps"),
        ("(f(n); f(n))", "of 20,000 steps"),
        ("f(n * n)", "on the size of a value"),
    ],
)
def test_the_bound_ends_an_endless_program(write, step, bound):
    write("a.dats", f"fun f (n: int): void = {step}\nimplement main0 () = f(2)")
    result = command("explore", "--bound", "20000", "a.dats")
    assert result.status == 0
    assert f"the bound {bound} cut the search short" in result.stdout


@pytest.mark.parametrize("use", ["($UN.cast{@(int, int)}(3)).1", "!($UN.cast{ref(int)}(argc))"])
def test_a_false_cast_leaves_a_thread_stuck(write, use):
    unsafe = 'staload UN = "prelude/SATS/unsafe.sats"'
    write("a.dats", f"{unsafe}\nimplement main0 (argc, argv) =\n  println!({use})")
    result = command("explore", "a.dats")
    assert result.status == 1
    assert result.stderr.startswith("error: a thread is stuck")
    assert "a.dats:3: thread 0 uses a value of the wrong type" in result.stderr


def test_the_library_waits_at_the_call_even_after_a_callback(write):
    write(
        "a.dats",
        """fn shout (x: int): void = println!(x)
        implement main0 () = let
          val (items, other) = channeg_create2{sspush(int), nil}(llam (a, b) =>
            (sspush_put(a, 1); chanpos_close(b); sspush_finish(a)))
          val () = sspush_foreach(items, lam (x) => shout(x))
        in channeg_close(other) end""",
    )
    assert "a.dats:5: thread 0 waits" in command("explore", "--unsafe", "a.dats").stderr


def test_the_evaluator_imports_nothing_of_the_back_end():
    for path in Path(datsc.explore.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                for name in (f"{getattr(node, 'module', '')}.{a.name}" for a in node.names):
                    allowed = ("datsc.core.ir", "datsc.explore.", "datsc.diagnostics.")
                    assert "dats" not in name or name.startswith(allowed)
