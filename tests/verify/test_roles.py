"""`verify` follows the end of a role: its state, its labels and its peers."""

from datsc.core import ir
from datsc.verify.program import Stage

from .test_refusals import assert_rule, assign, rules

DEAL = """datasession deal among a, b, c =
  a -> b: ask(int) ::
  (b -> a: yes(int) :: a -> c: fine() :: nil | b -> a: no() :: a -> c: bad() :: nil)
fun f (ch: chrole(deal_a)): void = (
  ch.send_ask(1);
  case+ ch.offer() of
  | .yes(n) => (ch.send_fine(); channel_close(ch))
  | .no() => (ch.send_bad(); channel_close(ch))
)"""


def operand(text, position, new):
    def damage(code):
        node = code.at(text)
        node.arguments = [*node.arguments[:position], new(code), *node.arguments[position + 1 :]]

    return damage


def swap_clauses(code):
    first, second = code.all(ir.Match)[0].clauses
    first.body, second.body = second.body, first.body


@rules(
    skipped=(DEAL, lambda code: code.skip("ch.send_ask(1)"), "not the next step"),
    closed_early=(DEAL, lambda code: code.skip("ch.send_bad()"), "not the next step"),
    sent_to_another=(DEAL, operand("ch.send_ask(1)", 1, lambda _: ir.Constant(2)), "next step"),
    heard_from_another=(DEAL, operand("ch.offer()", 1, lambda _: ir.Constant(2)), "next step"),
    another_label=(
        DEAL,
        operand("ch.send_fine()", 2, lambda code: code.at("ch.send_bad()").arguments[2]),
        "not the next step",
    ),
    label_not_read=(
        DEAL,
        lambda code: assign(code.at("ch.offer()"), name="prim#role_recv"),
        "step",
    ),
    clause_of_another_label=(DEAL, swap_clauses, "should be"),
)
def test_steps(text, damage, complaint):
    assert_rule(Stage.CHECKED, text, damage, complaint)


CREATE = "pair_create{int}(llam (b) => channel_cancel(b), llam (c) => channel_cancel(c))"
PAIR = f"""datasession pair(t: t@ype) among a, b, c = a -> b: x(t) :: a -> c: y(t) :: nil
fun f (): chrole(pair_a(int)) = {CREATE}"""


def reordered(order):
    """Changes the signature with the arguments, so that only the protocol can tell."""

    def damage(code):
        node = code.at(CREATE)
        node.arguments = [node.arguments[at] for at in order]
        node.type.parameters = [node.type.parameters[at] for at in order]

    return damage


def another_result(code):
    signature = code.at(CREATE).type
    signature.result = code.f.type.result = signature.parameters[0].before.head.parameters[0].before


@rules(
    roles_swapped=(PAIR, reordered([1, 0]), "the other roles"),
    role_left_out=(PAIR, reordered([0]), "the other roles"),
    role_given_twice=(PAIR, another_result, "the result"),
)
def test_creation(text, damage, complaint):
    assert_rule(Stage.CHECKED, text, damage, complaint)
