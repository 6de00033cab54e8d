"""A top-level value may call a body further down, unless that rests on what comes later."""

import pytest

from support.command import datsc

FALSE = "dataprop FALSE = {false} Absurd of ()\n"
REFUSED = {
    "proof": FALSE + "extern fun get (): (FALSE | int) val (pf | n) = get()"
    " implement get () = (pf | 1)",
    "through a function": FALSE + "extern fun get (): FALSE val pf = get()"
    " fn kept (): FALSE = pf implement get () = kept()",
    "lemma": FALSE + "extern prfun lemma (): FALSE fn get (): FALSE = lemma()"
    " val pf = get() primplement lemma () = pf",
    "fact": "extern fun get (): [false] void val () = get() implement get () = ()",
    "template": "extern fun{} get (): [false] void val () = get() implement{} get () = ()",
    "hook": "extern fun{} hook (): [false] void fn{} get (): [false] void = hook()"
    " val () = get() implement{} hook () = ()",
    "value": "extern val n: [false] int val _ = n implement n = $raise AssertExn()",
    "empty tag": "typedef never = channeg_ssmaybe(ssskip, nil, int) extern fun get (): never"
    " val tag = get() implement get () = tag",
    "boxed": FALSE + "extern fun get (): boxed(FALSE) val b = get() implement get () = b",
    "main": "val () = main0() val () = assertloc(false) implement main0 () = ()",
    "older value": "extern fun get (): Nat val r = ref<() -> Nat>(get) val n = g1ofg0(~1)"
    " val m = (!r)() val () = assertloc(n >= 0) implement get () = n",
}
ACCEPTED = {
    "later body": "extern fun get (): Nat val n = get() implement get () = 4",
    "earlier value": "extern fun get (): int val xs = list_sing(4) val n = get()"
    " implement get () = list_head(xs)",
    "later scalar": "extern fun get (bool): int val n = get(true)"
    " implement get (first) = if first then 4 else n",
    "later list": "extern fun get (bool): list0(int) val xs = get(true) val n = 4"
    " implement get (first) = if first then list0_nil() else xs",
    "closure": "extern fun get (): int val f = lam () => get() val xs = list_sing(4)"
    " implement get () = list_head(xs) val n = f()",
    "value": "extern val m: Nat implement m = 4 val n = m",
}


@pytest.mark.parametrize("text", REFUSED.values(), ids=REFUSED)
def test_refused(write, text):
    write("a.dats", text)
    assert "error[name-too-early]" in datsc("check", "a.dats").stderr


@pytest.mark.parametrize("text", ACCEPTED.values(), ids=ACCEPTED)
def test_accepted(write, text):
    write("a.dats", text + " implement main0 () = print(n)")
    assert datsc("run", "a.dats") == (0, "4", "")
