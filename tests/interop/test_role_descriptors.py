"""A role's type, from the checker to the runtime's account of its next step."""

from datsc.check.boundary.descriptors import as_text, describe
from datsc.diagnostics.report import Report
from datsc.diagnostics.source import Source
from datsc.guard import guarded
from datsc.pipeline import Inputs, check
from datsrt.types.descriptors import evaluate, is_linear, mentions_channel, read, show
from datsrt.types.fingerprints import protocol_of
from datsrt.types.protocols import next_turn

SHOP = """datasession shop(least: int) among buyer, seller, bank =
  {p: int | p >= least} seller -> buyer: quote(int(p), string) as "+OK" ::
  ( buyer -> bank: pay(int(p)) :: buyer -> seller: paid() :: nil
  | buyer -> seller: no() :: buyer -> bank: no() :: nil )
extern val f: chrole(shop_buyer(5)) -> void
"""


def described(text):
    def work():
        cx = check(Inputs([Source("shop.dats", text)]), report).cx
        (function,) = [each for each in cx.names.externs if each.name == "f"]
        return as_text(describe(cx, function.type.parameters[0].type))

    report = Report()
    return guarded(work, report, "shop.dats")


def test_a_role_is_followed_to_its_end():
    end = read(described(SHOP)).root
    assert (show(end), is_linear(end), mentions_channel(end)) == (
        "chrole(shop_buyer(5))",
        True,
        True,
    )
    turn = next_turn(end.parts[0], evaluate)
    assert (turn.state.head.roles, turn.state.head.role) == (["buyer", "seller", "bank"], 0)
    (quote,) = turn.cases
    assert (turn.kind, quote.name, quote.word, quote.number, quote.peer) == (
        "receive",
        "quote",
        "+OK",
        0,
        1,
    )
    option = turn.option(quote)
    assert [*map(show, (*option.guards, *option.payloads))] == ["p >= 5", "int(p)", "string"]
    option.unknowns[0].value = 7
    assert evaluate(option.guards[0]) is True

    turn = next_turn(option.rest, evaluate)
    assert (turn.kind, [(c.name, c.number, c.peer) for c in turn.cases]) == (
        "send",
        [("pay", 1, 2), ("no", 3, 1)],
    )
    option = turn.option(turn.cases[0])
    assert [*map(show, option.payloads)] == ["int(7)"]
    turn = next_turn(option.rest, evaluate)
    assert next_turn(turn.option(turn.cases[0]).rest, evaluate).kind == "close"


def test_a_fingerprint_counts_peers_and_not_the_names_of_states():
    def fingerprint(text):
        return protocol_of(described(text)).fingerprint

    assert fingerprint(SHOP) == fingerprint(SHOP.replace("shop", "store"))
    swapped = SHOP.replace("seller: no() :: buyer -> bank", "bank: no() :: buyer -> seller")
    assert fingerprint(SHOP) != fingerprint(swapped)
