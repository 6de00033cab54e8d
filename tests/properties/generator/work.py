"""Computations on the number `a`, which may block or fail while their thread holds ends."""

# Each may fail, but for the last: other threads then fail while this one is in trio.
MISHAPS = [
    "val () = trip(a)",
    "val () = assertloc(divides(5, a))",
    "val a = g0int_div_int(a, a mod 2)",
    "val- 0 = a mod 2",
    "val a = mix(a, root(g0int_pred_int(a mod 3)))",
    "val () = thread_sleep(0.0)",
]
HANDLERS = [
    "~Oops() => 1 | ~SessionFailed(_) => 2 | ~PythonError(_, _) => 3",
    "~Oops() => 1 | ~SessionFailed(_) => 2",
    "~SessionFailed(_) => risky(a)",
    "~Oops() => 1",
]
_SAFE = ["mix(a, 5)", "echo(a)"]
_RISKY = ["risky(a)", "risky(echo(a))", "g0int_div_int(a, a mod 3)"]
# Code around some work, at the #, in shapes that the optimiser inlines or turns into loops.
_SHAPES = [
    "(lam (a: int): int =<cloref1> #)(a)",
    "let fn small (a: int):<cloref1> int = # in small(small(a)) end",
    "let fun go (i: int, a: int):<cloref1> int ="
    " if g0int_gt_int(i, 0) then go(g0int_pred_int(i), #) else a in go(2, a) end",
    "list_foldleft_cloref<int><int>(pair(a), a, lam (sum, a) => mix(sum, #))",
    "(list_foreach_cloref<int>(pair(a), lam (a) => let val _ = # in () end); a)",
    "int_foldleft_cloref<int>(2, a, lam (a, _) => #)",
    "let implement list_foldleft$fopr<int><int> (sum, a) = mix(sum, #)"
    " in list_foldleft<int><int>(pair(a), a) end",
]


def work(one_of, failures, depth):
    """An expression that gives a natural number, and mentions no variable but `a`."""
    if depth:
        inner = work(one_of, failures, depth - 1)
        return one_of(*_SHAPES).replace("#", maybe_handled(one_of, failures, inner))
    return one_of(*_SAFE, *_RISKY * failures)


def maybe_handled(one_of, failures, number):
    if failures and one_of(False, True):
        return f"((try {number} with {one_of(*HANDLERS)}): int)"
    return number
