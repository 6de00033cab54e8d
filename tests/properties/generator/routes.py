"""Detours through one expression, which gives back the value that it was given.

A route is nested shapes. In each, T is the value's type, X a route from the variable at hand, Y one
from `x`, and # some work. So a failure meets values that no variable of the source names.
"""

import re

from properties.generator.work import HANDLERS

_OPERANDS = [
    "keep{T}(X, #)",
    "keep_last{T}(#, X)",
    "let val x = X val a = # in Y end",
    "let val @(_, x, _) = @(#, X, #) in Y end",
    "let val r = @{item = X, size = #} val a = # in keep{T}(r.item, r.size) end",
    "let val x = X in keep{T}(x, glance{T}(x, #)) end",
]
_BRANCHES = [
    "(if divides(2, #) then X else X): T",
    "let val x = X in (if divides(2, #) && divides(1, glance{T}(x, #)) then Y else x): T end",
    "(case+ Box{T}(X, #) of ~Box(x, n) when divides(2, mix(n, #)) => Y | ~Box(x, _) => x): T",
    "(case- @(Some_vt{T}(X), # mod 2) of @(~Some_vt(x), 0) => Y | @(~Some_vt(x), _) => Y): T",
    "let val b = Box{T}(X, a) val+ Box(x, _) = b val a = glance{T}(x, #) val+ ~Box(x, _) = b"
    " in Y end",
    "let val b = Box{T}(X, a) val+ @Box(x, _) = b val () = stir{T}(x, #) prval () = fold@(b)"
    " val+ ~Box(x, _) = b in x end",
]
_FUNCTIONS = [
    "(lam (x: T, a: int): T =<cloref1> Y)(X, #)",
    "let val x = X in (llam (a: int): T => Y)(#) end",
    "let val x = X val f = llam (a: int): T =<lincloptr1> Y val a = # in f(#) end",
    "let fn{} step (x: T, a: int): T = Y in step<>(step<>(X, #), #) end",
    "let fun go (x: T, i: int, a: int):<cloref1> T ="
    " if g0int_gt_int(i, 0) then go(Y, g0int_pred_int(i), #) else Y in go(X, 2, #) end",
    "let fun go (p: Option_vt(T), q: Option_vt(T), i: int, a: int):<cloref1> T ="
    " if g0int_gt_int(mix(i, glance{Option_vt(T)}(p, #) mod 1), 1)"
    " then go(q, p, g0int_pred_int(i), #)"
    " else let val- ~None_vt() = q val- ~Some_vt(x) = p in Y end"
    " in go(Some_vt{T}(X), None_vt(), 2, #) end",
    "let fun even (x: T, i: int, a: int):<cloref1> T ="
    " if g0int_gt_int(i, 0) then odd(#, Y, i) else x"
    " and odd (a: int, y: T, i: int):<cloref1> T = let val x = y in even(Y, g0int_pred_int(i), #)"
    " end in even(X, 1, #) end",
]
_COUNT = "g0int_lt_int(g0int_add_int(i, # mod 1), 2)"
_NEXT = "i := g0int_add_int(g0int_succ_int(i), # mod 1)"
_ROUND = "v := (let val x = v in Y end)"
_PLACES = [
    f"let var v: T = X var i: int = 0 val () = {loop} in v end"
    for loop in [
        "stir{T}(v, #)",
        "v := keep{T}(v, #)",
        f"while ({_COUNT}) ({_ROUND}; {_NEXT})",
        f"for (i := 0; {_COUNT}; {_NEXT}) (if divides(2, mix(i, #)) then $continue; {_ROUND})",
        f"for (i := 0; {_COUNT}; ({_ROUND}; {_NEXT}))"
        " let val r = @{item = v, size = #} in v := r.item; $continue end",
        f"for (i := 0; {_COUNT}; ({_NEXT}; {_ROUND}))"
        " (try (if divides(2, mix(i, #)) then $continue) with ~SessionFailed(_) => $break)",
        f"while (true) let val x = v in v := Y; {_NEXT}; if divides(2, i) then $break end",
        "let implement list_foreach$fwork<int><T> (a, v) = v := (let val x = v in Y end)"
        " in list_foreach_env<int><T>(pair(a), v) end",
    ]
]
# The value is one of a list's items, whose type is O.
_TRAVERSALS = [
    f"only{{T}}(let val xs = among{{T}}(X, #) in {walk} end)".replace("O", "Option_vt(T)")
    for walk in [
        "list_vt_foreach_cloref<O>(xs, lam (o) => o := keep{O}(o, #)); xs",
        "list_vt_mapfree_cloref<O><O>(xs, lam (o) => keep{O}(o, #))",
        "let val _ = list_vt_foldleft_cloref<int><O>(xs, a, lam (a, o) => #) in xs end",
        "let implement list_vt_foreach$fwork<O><void> (o, _) = stir{O}(o, #)"
        " in list_vt_foreach<O>(xs); xs end",
        "let implement list_vt_mergesort$cmp<O> (o, p) = $effmask_all(# mod 2)"
        " in list_vt_mergesort<O>(xs) end",
        "let implement list_vt_separate$pred<O> (o) = divides(2, #) var xs = xs var n: int"
        " val ys = list_vt_separate<O>(xs, n) in list_vt_append<O>(ys, xs) end",
    ]
]
# Other ends come and go beside the value.
_COMPANIONS = [
    "let val r = @(idle(#), @(X, idle(#))) in join{T}(r.1.1, #, join{T}(r.0, #, r.1.0)) end",
    "let var r = @(idle(#), X) val () = stir{T}(r.1, #) val () = channeg_close(r.0)"
    " val () = r.0 := idle(#) in join{T}(r.0, #, r.1) end",
    "let val b = Box{@(T, chneg(nil))}(@(X, idle(#)), #) val+ @Box(r, _) = b val x = r.0"
    " val () = r.0 := Y prval () = fold@(b) val+ ~Box(@(x, e), _) = b in join{T}(e, #, x) end",
    "let val x = X var e: chneg(nil) val () = try (e := idle(#); stir{chneg(nil)}(e, #))"
    " with ~SessionFailed(_) => e := idle(#) in join{T}(e, #, Y) end",
    "let fun go (e: chneg(nil), x: T, i: int, a: int):<cloref1> T = if g0int_gt_int(i, 0) then"
    " (thread_create(llam () => channeg_close(e)); go(idle(#), Y, g0int_pred_int(i), #))"
    " else join{T}(e, #, x) in go(idle(#), X, 2, #) end",
    "let val x = X in join{T}(idle(#), (try # with ~SessionFailed(_) => #), x) end",
]
_HANDLERS = [
    "(try X with ~Oops() => $raise Oops()): T",
    "let val x = X in (try Y with ~SessionFailed(_) => $raise Oops()): T end",
    "let val x = X in (try (trip(#); $raise Oops()) with ~Oops() => Y | ~SessionFailed(_) => x): T"
    " end",
    *(f"keep{{T}}(X, (try # with {handler}): int)" for handler in HANDLERS[:2]),
]
_KINDS = [_OPERANDS, _BRANCHES, _FUNCTIONS, _PLACES, _TRAVERSALS, _COMPANIONS]


def _route(w, name, depth):
    if not depth:
        return name
    kinds = _KINDS + [_HANDLERS] * w.failures
    parts = {
        "X": lambda: _route(w, name, w.pick(depth)),
        "Y": lambda: _route(w, "x", w.pick(depth)),
        "#": lambda: w.work() if w.pick(4) == 3 else w.plain_work(),
    }
    shape = w.one_of(*w.one_of(*kinds))
    return "(" + re.sub(r"\b[XY]\b|#", lambda found: parts[found[0]](), shape) + ")"


def route(w, name):
    code = re.sub(r"\bT\b", str(w.held[name]), _route(w, name, 1 + w.pick(3)))
    w.say(f"val {name} = {code}")
