"""After an edit only a part of the program is checked, and the answer is that of a fresh check."""

import gc
import random

import pytest

from datsc.check.rules import functions
from datsc.diagnostics.report import Outdated, Report
from datsc.diagnostics.source import Source
from datsc.lsp.project import Project, Reading
from datsc.lsp.rechecking.rechecker import Rechecker
from datsc.resolve import tree
from support import EXAMPLES
from support.edits import fresh, rechecked, session

MAIN = "/project/main.dats"
QUEUE = (EXAMPLES / "queue.dats").read_text()
IN_FULL = None


@pytest.fixture
def edit(monkeypatch):
    """Gives the codes after an edit, and the bodies that were checked unless it was in full."""
    bodies, check_body = [], functions.check_body

    def counted(cx, node, made, name):
        if cx.mode.top_level or name != "this closure":
            is_left_out = isinstance(node.body, tree.Invalid) or node.span.source.in_library
            bodies.extend([] if is_left_out else [name])
        return check_body(cx, node, made, name)

    monkeypatch.setattr(functions, "check_body", counted)

    def there_and_back(texts, old, new):
        texts, rechecker = {MAIN: texts} if isinstance(texts, str) else texts, Rechecker()
        edited = {path: text.replace(old, new, 1) for path, text in texts.items()}
        assert edited != texts
        before, _ = rechecked(rechecker, texts, MAIN)
        bodies.clear()
        found, is_final = rechecked(rechecker, edited, MAIN)
        checked = IN_FULL if is_final else " ".join(sorted(set(bodies)))
        assert found == fresh(edited, MAIN)
        assert rechecked(rechecker, texts, MAIN)[0] == before
        return " ".join(each.code for each in found), checked

    return there_and_back


@pytest.mark.parametrize(
    ("old", "new", "codes", "bodies"),
    [
        ("drain(q, n - 1)", "drain(q, n)", "index-unproved", "drain"),
        ("drain(q, 3)", "\n\ndrain(q, 3)", "", "main0"),
        ("; channel_close(q))", "; ())", "linear-leak", "close"),
        ("channeg_ssque_take(q);", "", "protocol-mismatch", "take"),
        ("  | chanpos_ssque_done() => channel_close(ch)\n", "", "match-missing", "empty new_queue"),
        ("// The client's side.", "(* The\nclient *)", "", ""),
        ("{n: pos} (q", "{n: nat} (q", "index-unproved", IN_FULL),
        ("// The client's side.", "#define take put", "", IN_FULL),
    ],
)
def test_an_edit_in_a_body_checks_that_body_alone(edit, old, new, codes, bodies):
    assert edit(QUEUE, old, new) == (codes, bodies)


OTHER = "\nfun other (x: int): string = x\n"  # its fault must stay, and move with its text
LISTS = """
fun size {n: nat} (xs: !list_vt(int, n)): int = case+ xs of list_vt_cons(x, _) => x | _ => 0
fun user {n: pos} (xs: !list_vt(int, n)): int =
  let val+ list_vt_cons(_, rest) = xs in size(xs) + size(rest) end
"""
TEMPLATES = """
extern fun{a: t@ype} weight (x: a): int
implement weight<int> (x) = x
fun{a: t@ype} twice (x: a): int = 2
fun{a: t@ype} outer (x: a): int = twice<a>(x) + 1
fun{a: t@ype} heavy (x: a): int = weight<a>(x) + 3
fun user (): int = outer<string>("a") + heavy<int>(4)
"""
GENERIC = """
exception Stop of ()
fun store {a: vt@ype} (x: a): void = let val _ = ref<a>(x) in () end
fun relay {a: vt@ype} (x: a): void = store{a}(x)
fun keep {a: vt@ype} (x: a): a = x
fun user (ch: chneg(nil)): void = channel_close(keep{chneg(nil)}(ch))
"""
MISSING = "extern fun later (): int\nfun first (): int = 1 + later()\nfun next (): int = 2\n"
CROSSINGS = {
    "inferred result": (
        "fn one () = 1\nfn two () = one()\nfn user (): int = two()\nfn last (): int = user()",
        ("= 1", "= true", "type-mismatch", "one two user"),
    ),
    "the same inferred result": (
        "fn one (x: int) = x + 1\nfn two () = one(2) + 3\nfn user (): int = two()",
        ("+ 3", "+ 4", "", "two"),
    ),
    "inferred parameter": (
        "fn half (x: int): int = x / 2\nfn same (x): int = half(x)\nfn user (): int = same(3)",
        ("same(3)", "same(true)", "type-mismatch", "same user"),
    ),
    "value": (
        "val limit = 1\nfn user (): int(1) = limit",
        ("= 1", "= 2", "index-unproved", "user"),
    ),
    "a value's facts are kept": (
        "val n = g1ofg0(1: int)\nval () = assertloc(n > 0)\nfn user (): intGt(0) = n + 1",
        ("n + 1", "n + 0", "", "user"),
    ),
    "a value's facts change": (
        "extern fun get (): Int\nimplement get () = 1\nval n = get()\nval () = assertloc(n > 0)\n"
        "fn user (): intGt(0) = n",
        ("n > 0", "n > ~1", "index-unproved", IN_FULL),
    ),
    "a later body solves a type": (
        "fn same (x) = x\nfn first (): void = ignoret(same(1))\nfn next (): int = same(2)",
        ("same(1)", "same(true)", "type-mismatch", IN_FULL),
    ),
    "still only reads": (LISTS, ("size(rest)", "size(rest) + 1", "", "user")),
    "no longer only reads": (
        LISTS,
        (
            "list_vt_cons(x, _) => x",
            "@list_vt_cons(_, _) => (fold@(xs); 1)",
            "linear-outlives",
            "size user",
        ),
    ),
    "template": (TEMPLATES, ("= 2", "= true", "type-mismatch", "twice")),
    "a template's user": (TEMPLATES, ("(4)", "(5)", "", "heavy user")),
    "no instance": (TEMPLATES, ("heavy<int>(4)", "heavy<bool>(true)", "name-no-instance", IN_FULL)),
    "no instance for another": (TEMPLATES, ("= 2", "= weight<a>(x)", "name-no-instance", IN_FULL)),
    "a channel is given to be stored": (
        GENERIC,
        ("channel_close(keep{chneg(nil)}(ch))", "relay(ch)", "linear-channel-stored", IN_FULL),
    ),
    "a channel comes to be stored": (
        GENERIC,
        ("= x", "= (relay{a}(x); $raise Stop())", "linear-channel-stored", IN_FULL),
    ),
    "a missing body stays": (MISSING, ("= 2", "= 3", "name-unimplemented", "first next")),
    "its use moves": (MISSING, ("1 + later", "\n10 + later", "name-unimplemented", "first")),
    "its use goes": (MISSING, ("1 + later()", "1", "", IN_FULL)),
    "its use may now run": (
        MISSING + "implement main0 () = print(next())",
        ("= 2", "= first()", "name-unimplemented", IN_FULL),
    ),
    "main0 is used early": (
        "fn early (): void = ()\nimplement main0 (argc, argv) = ()",
        ("= ()", "= main0()", "type-arity", IN_FULL),
    ),
    "assumed": (
        "abstype t\nlocal assume t = int in fn make (): t = 1 end\nfn user (): t = make()",
        ("= make()", "= 1", "type-mismatch", "user"),
    ),
    "macro": (
        "macdef bad (x) = (,(x) + true)\nfn first (): int = 1 + bad(1)\nfn next (): int = bad(2)",
        ("1 + bad(1)", "1 + 1", "type-overload", "first"),
    ),
}


@pytest.mark.parametrize("crossing", CROSSINGS)
def test_what_crosses_between_bodies(edit, crossing):
    text, (old, new, codes, bodies) = CROSSINGS[crossing]
    assert edit(text + OTHER, old, new) == (f"{codes} type-mismatch".strip(), bodies)


def test_the_order_of_initialisation_is_in_the_first_answer(edit):
    text = "extern fun get (): int\nval early = get()\nval xs = list_sing(1)"
    text += "\nimplement get () = 2"
    assert edit(text, "= 2", "= length(xs)") == ("name-too-early", IN_FULL)
    # Another error hides it, and the edit back must bring it back at once.
    text = text.replace("= 2", "= length(xs)") + "\nfn other (): int = 3"
    assert edit(text, "= 3", "= true") == ("type-mismatch", IN_FULL)


def test_an_edit_in_a_loaded_file(edit):
    texts = {
        MAIN: 'staload "a.sats"\ndynload "a.dats"\nimplement main0 () = print(size())' + OTHER,
        "/project/a.sats": "fun size (): int\nfun count (): int",
        "/project/a.dats": 'staload "a.sats"\nimplement size () = 1\nimplement count () = 2',
    }
    assert edit(texts, "= 1", "= true") == ("type-mismatch type-mismatch", "size")
    assert edit(texts, "(): int", "(): bool")[1] is IN_FULL


def test_neither_a_syntax_error_nor_a_check_that_is_called_off_loses_the_notes():
    rechecker, report = Rechecker(), Report()
    rechecked(rechecker, {MAIN: QUEUE}, MAIN)
    assert rechecked(rechecker, {MAIN: QUEUE + "("}, MAIN)[0][0].code.startswith("syntax")
    report.is_outdated = True
    with pytest.raises(Outdated):
        rechecker.check(Reading(Project({MAIN: "val x = 1"}), MAIN), report, in_full=True)
    assert rechecked(rechecker, {MAIN: QUEUE.replace("fold", "iron")}, MAIN) == ([], False)


def test_earlier_texts_are_not_kept():
    rechecker, path = Rechecker(), "/project/often.dats"
    for number in range(10):
        rechecked(rechecker, {path: MISSING.replace("2", str(number)) + OTHER}, path)
    gc.collect()
    kept = [each for each in gc.get_objects() if type(each) is Source and each.path == path]
    assert len(kept) == 1


@pytest.mark.parametrize(
    "path", [EXAMPLES / "sized_lists.dats", EXAMPLES / "two_buyers.dats"], ids=lambda p: p.stem
)
def test_random_edits_give_the_answers_of_a_fresh_check(path):
    in_part = 0
    for texts, found, is_final, expected in session(str(path), random.Random(0), 12):
        assert found == expected, texts
        in_part += not is_final
    assert in_part >= 3
