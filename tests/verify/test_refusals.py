"""Each rule of `verify` accepts a sound function, and refuses it once its IR is damaged."""

from dataclasses import replace
from pathlib import Path

import pytest

from datsc.core import ir
from datsc.core.traverse import definitions, site_of, walk
from datsc.core.types import UNKNOWN, Signature
from datsc.diagnostics.render import render_text
from datsc.diagnostics.report import CompileError, Report
from datsc.diagnostics.source import Source
from datsc.guard import guarded
from datsc.pipeline import Inputs, analyse, optimised
from datsc.verify.program import Stage, verify

COMMON = Path(__file__).with_name("common.hats").read_text(encoding="utf-8")


class Code:
    """The IR of a function `f`. Its parts are found by their source text."""

    def __init__(self, text, stage):
        report = Report()
        inputs = Inputs([Source("f.dats", COMMON + text)])
        program = guarded(lambda: analyse(inputs, report), report, "f.dats")
        assert program, render_text(report.diagnostics)
        self.program = optimised(program) if stage is Stage.FINAL else program
        functions = definitions(self.program.statements)
        self.f = next(code for local, code in functions.items() if local.name == "f")

    def all(self, kind):
        return [node for node in walk(self.f.body) if isinstance(node, kind)]

    def at(self, text):
        sited = [node for node in walk(self.f.body) if site_of(node)]
        return next(node for node in sited if node.site.span.text == text)

    def local(self, name):
        return next(node.local for node in self.all(ir.Get) if node.local.name == name)

    def become(self, text, name, *arguments):
        """Turns an operation into another, with no signature."""
        node = self.at(text)
        node.name, node.type, node.arguments = name, None, arguments or node.arguments

    def skip(self, text):
        self.become(text, "prim#print", ir.Constant(""))

    def hold(self, text, *names):
        node = self.at(text)
        node.site = ir.Site(node.site.span, [*map(self.local, names)])


def assign(node, **fields):
    for name, value in fields.items():
        setattr(node, name, value)


def assert_rule(stage, text, damage, complaint):
    code = Code(text, stage)
    verify(code.program, stage)
    damage(code)
    with pytest.raises(CompileError) as caught:
        verify(code.program, stage)
    assert caught.value.diagnostic.code == "internal-error"
    assert complaint in caught.value.diagnostic.message


def rules(**rows):
    return pytest.mark.parametrize(("text", "damage", "complaint"), rows.values(), ids=rows)


TWO = "fun f (a: chan, b: chan): void = (use(a); use(b))"
CLOSURE = "fun f (c: chan): void = thread_create(llam () => use(c))"
TRY = "fun f (a: chan, b: chan): void = ((try use(a) with ~Stop() => println!(1)); use(b))"


@rules(
    used_twice=(
        TWO,
        lambda code: assign(code.at("use(b)"), arguments=code.at("use(a)").arguments),
        "a is used after it has moved",
    ),
    copied=(TWO, lambda code: assign(code.at("use(a)").arguments[0], moves=False), "a is copied"),
    left_over_on_one_path=(
        "fun f (c: chan, n: int): void = if n > 0 then use(c) else use(c)",
        lambda code: assign(code.all(ir.If)[0], otherwise=ir.Constant(None)),
        "c is left over",
    ),
    memory_left_over=(
        "fun f (xs: List_vt(int)): void = list_vt_free(xs)",
        lambda code: assign(code.f, body=ir.Constant(None)),
        "xs is left over",
    ),
    not_bound=(
        "fun f (): void = let val c = make() in use(c) end",
        lambda code: assign(code.f.body.statements[0], pattern=ir.Anything()),
        "is dropped",
    ),
    overwritten=(
        "fun f (c: &chan): void = (use(c); c := make())",
        lambda code: assign(code.f, body=code.all(ir.Set)[-1]),
        "is dropped",
    ),
    used_in_each_round=(
        "fun f (c: &chan, go: bool): void = while (go) (use(c); c := make())",
        lambda code: assign(code.all(ir.Loop)[0], body=code.at("use(c)")),
        "should be",
    ),
    borrowed_and_moved=(
        "fun f (a: !chan, b: chan): void = use(b)",
        lambda code: assign(code.at("use(b)").arguments[0], local=code.f.parameters[0]),
        "a is only borrowed",
    ),
    borrowed_twice=(
        "fn g (a: !chan, b: !chan): void = () fun f (a: !chan, b: !chan): void = g(a, b)",
        lambda code: assign(code.at("g(a, b)").arguments[1], local=code.local("a")),
        "borrows a twice",
    ),
    field_lost=(
        "datavtype box = Box of chan fun f (b: box): void = case+ b of ~Box(c) => use(c)",
        lambda code: assign(
            code.all(ir.Primitive)[0], arguments=[ir.Get(code.local("b"), moves=True)]
        ),
        "is dropped",
    ),
    not_followed=(
        "fun f (c: chneg(nil)): void = channeg_close(c)",
        lambda code: [assign(code.f, type=None), assign(code.local("c"), role="plain", type=None)],
        "nothing owns",
    ),
    captured=(CLOSURE, lambda code: assign(code.all(ir.Lambda)[0], owns=()), "captures c"),
    in_a_plain_variable=(
        "fun f (): void = let val c = make() in use(c) end",
        lambda code: assign(code.local("c"), role="plain"),
        "c is not linear",
    ),
    in_a_plain_node=(
        "datavtype box = Box of chan fun f (c: chan): box = Box(c)",
        lambda code: assign(code.all(ir.Construct)[0].constructor.type, linear=False),
        "Box is not linear",
    ),
    in_a_reference=(
        "fun f (c: chneg(nil)): void = channeg_close(c)",
        lambda code: assign(code.at("channeg_close(c)"), name="prim#ref_new"),
        "which shares it",
    ),
    in_an_exception=(
        "fun f (c: chan): void = (if 1 > 2 then $raise Stop(); use(c))",
        lambda code: assign(code.all(ir.Raise)[0], exception=code.at("use(c)").arguments[0]),
        "an exception carries an end",
    ),
    kept_by_a_handler=(TRY, lambda code: assign(code.all(ir.Try)[0], forfeits=()), "uses a"),
)
def test_ownership(text, damage, complaint):
    assert_rule(Stage.CHECKED, text, damage, complaint)


SEND = "fun f (c: chpos(one), d: !chan): void = (chanpos_send(c, 1); chanpos_close(c))"
RECEIVE = "fun f (c: chpos(rcv(int) :: nil)): void = (println!(chanpos_recv(c)); chanpos_close(c))"
CHOOSE = """fun f (c: chneg(tap)): void =
  (channeg_tap_pour(c); println!(channeg_send(c)); channeg_tap_shut(c); channeg_close(c))"""
OFFER = """fun f (c: chpos(tap)): void = case- chanpos_tap(c) of
  | chanpos_tap_shut() => chanpos_close(c) | chanpos_tap_pour() => (chanpos_send(c, 1); f(c))"""


def swap_patterns(code):
    first, second = code.all(ir.Match)[0].clauses
    first.pattern, second.pattern = second.pattern, first.pattern


def choose_again(code):
    assign(code.at("channeg_tap_shut(c)"), arguments=code.at("channeg_tap_pour(c)").arguments)


@rules(
    closed_early=(SEND, lambda code: code.skip("chanpos_send(c, 1)"), "not the next step"),
    closed_by_the_wrong_side=(
        SEND,
        lambda code: assign(code.at("chanpos_close(c)"), name="prim#close"),
        "not the next step",
    ),
    receives_for_sends=(
        SEND,
        lambda code: code.become("chanpos_send(c, 1)", "prim#recv", ir.Get(code.local("c"))),
        "not the next step",
    ),
    sends_for_receives=(
        RECEIVE,
        lambda code: code.become(
            "chanpos_recv(c)", "prim#send", ir.Get(code.local("c")), ir.Constant(1)
        ),
        "not the next step",
    ),
    wrong_payload=(
        SEND,
        lambda code: code.become(
            "chanpos_send(c, 1)", "prim#send", *map(ir.Get, code.f.parameters)
        ),
        "not the next step",
    ),
    label_out_of_turn=(CHOOSE, lambda code: code.skip("channeg_send(c)"), "not the next step"),
    signature_of_another_label=(CHOOSE, choose_again, "should be"),
    offers_for_chooses=(
        CHOOSE,
        lambda code: code.become("channeg_tap_pour(c)", "prim#offer", ir.Get(code.local("c"))),
        "not the next step",
    ),
    branch_of_another_label=(OFFER, swap_patterns, "a proof turns"),
    linked_out_of_step=(
        """fun f (a: chpos(nil), b: chan): void =
           (println!(channeg_send(b)); chanposneg_link(a, b))""",
        lambda code: code.skip("channeg_send(b)"),
        "not the next step",
    ),
    given_back_out_of_step=(
        "fun f (c: !chpos(one) >> chpos(nil)): void = chanpos_send(c, 1)",
        lambda code: code.skip("chanpos_send(c, 1)"),
        "at the end, c is",
    ),
    passed_on_out_of_step=(OFFER, lambda code: code.skip("chanpos_send(c, 1)"), "an argument is"),
)
def test_sessions(text, damage, complaint):
    assert_rule(Stage.CHECKED, text, damage, complaint)


@rules(
    of_another_function=(
        """fn g (c: chneg(nil)): void = channeg_close(c)
           fun f (a: chan, b: chneg(nil)): void = (use(a); g(b))""",
        lambda code: assign(code.at("use(a)"), function=code.at("g(b)").function),
        "not that of its function",
    ),
    missing=(TWO, lambda code: assign(code.at("use(a)"), type=None), "no signature"),
    result_hidden=(
        "fun f (): void = use(make())",
        lambda code: assign(code.at("make()"), type=None),
        "gives an end",
    ),
    too_short=(
        TWO,
        lambda code: assign(code.at("use(a)"), type=Signature([], UNKNOWN)),
        "number of parameters",
    ),
    wrong_role=(TWO, lambda code: assign(code.local("a"), role="borrower"), "the role of a"),
    wrong_result=(
        "fun f (c: chan): chneg(nil) = (println!(channeg_send(c)); c)",
        lambda code: code.skip("channeg_send(c)"),
        "the result is",
    ),
)
def test_signatures(text, damage, complaint):
    assert_rule(Stage.CHECKED, text, damage, complaint)


RACE = """fun f (c: chan): void = let val r = race_make{void}() in
  race_add(r, llam () => use(c)); use(make()); race_cancel(r) end"""
CLIENT = "fun f (): chpos(one) = chanpos_create{one}(llam (c) => use(c))"
CREATE = "chanpos_create{one}(llam (c) => use(c))"
CANCEL = "fun f (a: chan, b: chan): void = (channel_cancel(a); use(b))"


@rules(
    race_left_over=(RACE, lambda code: code.skip("race_cancel(r)"), "r is left over"),
    race_in_a_reference=(
        RACE,
        lambda code: assign(code.at("race_cancel(r)"), name="prim#ref_new"),
        "which shares it",
    ),
    job_shares_an_end=(RACE, lambda code: assign(code.all(ir.Lambda)[0], owns=()), "captures c"),
    client_on_the_wrong_end=(
        CLIENT,
        lambda code: assign(code.at(CREATE), name="prim#create"),
        "must take a chpos",
    ),
    used_after_it_is_cancelled=(
        CANCEL,
        lambda code: assign(code.at("use(b)").arguments[0], local=code.local("a")),
        "a is used after it has moved",
    ),
)
def test_races(text, damage, complaint):
    assert_rule(Stage.CHECKED, text, damage, complaint)


def keep_moved_field(code):
    (clearing,) = code.all(ir.Set)
    clearing.local, clearing.value = ir.Local("other"), ir.Constant(None)


def inline_operand(code):
    call, (statement,) = code.all(ir.Call)[-2], code.f.body.statements
    assign(code.f, body=replace(call, arguments=[statement.value, call.arguments[1]]))


@rules(
    live_end_missed=(TWO, lambda code: code.hold("use(a)"), "would not cancel b"),
    live_race_missed=(RACE, lambda code: code.hold("make()"), "would not cancel r"),
    moved_end_cancelled=(TWO, lambda code: code.hold("use(a)", "a", "b"), "moved out of a"),
    lent_end_missed=(SEND, lambda code: code.hold("chanpos_send(c, 1)"), "would not cancel c"),
    borrowed_end_cancelled=(
        "fun f (c: !chpos(one) >> chpos(nil)): void = chanpos_send(c, 1)",
        lambda code: code.hold("chanpos_send(c, 1)", "c"),
        "would cancel c",
    ),
    spared_end_cancelled=(TRY, lambda code: code.hold("use(a)", "b"), "would cancel b"),
    captured_end_missed=(
        "fun f (c: chan): void = thread_create(llam () => (println!(1); use(c)))",
        lambda code: assign(code.all(ir.Primitive)[1].site, held=()),
        "would not cancel c",
    ),
    stale_field=(
        "fun f (p: (chan, chan)): void = let val a = p.0 in use(a); use(p.1) end",
        keep_moved_field,
        "moved out of p",
    ),
    end_in_no_variable=(
        "fn g (a: chan, b: chan): void = (use(a); use(b)) fun f (): void = g(make(), make())",
        inline_operand,
        "in no variable",
    ),
    never_cancelled=(
        "fun f (): void = let val c = make() in println!(1); use(c) end",
        lambda code: assign(code.local("c"), holds=False),
        "no failure would cancel",
    ),
    lent_by_a_tail_call=(
        "fun f (c: &chan >> chan?, n: int): void = if n > 0 then let var d = c in f(d, n - 1) end"
        " else let val d = c in use(d) end",
        lambda code: [
            assign(code.f.parameters[0], role="borrower"),
            *[assign(node.site, held=()) for node in code.all(ir.Call)],
        ],
        "leaves no owner",
    ),
)
def test_cleanup(text, damage, complaint):
    assert_rule(Stage.FINAL, text, damage, complaint)
