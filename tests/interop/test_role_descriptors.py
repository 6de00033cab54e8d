"""A role's type, from the checker to the runtime's account of its next step."""

import pytest

from datsc.check.boundary.descriptors import as_text, describe
from datsc.diagnostics.report import Report
from datsc.diagnostics.source import Source
from datsc.guard import guarded
from datsc.pipeline import Inputs, check
from datsrt.types.constraints import Mismatch
from datsrt.types.descriptors import is_linear, mentions_channel, read, show
from datsrt.types.fingerprints import protocol_of
from datsrt.types.monitor import monitor_at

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
    turn = monitor_at(end.parts[0])
    assert (turn.state.head.roles, turn.state.head.role) == (["buyer", "seller", "bank"], 0)
    (quote,) = turn.cases.values()
    assert (turn.kind, quote.name, quote.word, quote.number, quote.peer) == (
        "receive",
        "quote",
        "+OK",
        0,
        1,
    )
    with pytest.raises(Mismatch, match="needs p >= least"):
        turn.after(quote, [4, ""], trusting=False)

    turn = turn.after(quote, [7, ""], trusting=False)
    assert (turn.kind, [(c.name, c.number, c.peer) for c in turn.cases.values()]) == (
        "send",
        [("pay", 1, 2), ("no", 3, 1)],
    )
    with pytest.raises(Mismatch, match="expected 7, found 8"):
        turn.after(turn.cases["pay"], [8], trusting=False)
    turn = turn.after(turn.cases["pay"], [7], trusting=False)
    (last,) = turn.cases.values()
    assert turn.after(last, [], trusting=True).kind == "close"


def test_a_fingerprint_counts_peers_and_not_the_names_of_states():
    def fingerprint(text):
        return protocol_of(described(text)).fingerprint

    assert fingerprint(SHOP) == fingerprint(SHOP.replace("shop", "store"))
    swapped = SHOP.replace("seller: no() :: buyer -> bank", "bank: no() :: buyer -> seller")
    assert fingerprint(SHOP) != fingerprint(swapped)
