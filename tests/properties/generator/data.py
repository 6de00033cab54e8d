"""Detours through variables, records and nodes.

No closure may capture a `var` or a field, so each is emptied again before its detour ends.
"""

from properties.generator.functions import anywhere, lend
from properties.generator.protocols import BOXES, CLOSURE, Box, End


def box(w, name):
    w.wrap(w.fresh("b"), name, w.pick(len(BOXES)))


def into_var(w, name, annotation=""):
    variable = w.fresh()
    w.say(f"var {variable}{annotation} = {name}")
    w.held[variable] = w.held.pop(name)
    return variable


def _visit(w, place):
    """Works on the value in a place: where it is, or while the place is empty."""
    if w.pick(2):
        w.simple_steps(place)
        w.say(f"val a = {w.work()}")
        return
    name = w.fresh()
    w.move(place, name)
    w.say(f"val a = {w.work()}")
    w.say(f"val () = {place} := keep{{{w.held[name]}}}({name}, {w.last_operand()})")
    w.held[place] = w.held.pop(name)


def reassign(w, name):
    variable = into_var(w, name)
    _visit(w, variable)
    w.move(variable, name)


def by_reference(w, name):
    """A function advances the value in its caller's `var`, or takes it."""
    variable = into_var(w, name)
    if w.pick(2):
        lend(w, variable, "&")
        w.move(variable, name)
        return
    function, type = w.fresh("f"), w.held[variable]
    header = f"fn {function} ({variable}: & {type} >> ({type})?, a: int): int ="
    held = w.take(variable)
    with anywhere(w), w.block(header, held, "in a end"):
        w.maybe_fail(3)
        w.move(variable, name)
    w.act(f"val a = {function}({variable}, {w.last_operand()})")


def record(w, name):
    """Puts two values in a record, and takes them out one at a time."""
    first = w.take(name)
    other = w.one_of(*w.held) if w.held else w.produce(End("neg", w.types.session(1)))
    whole, keyword = w.fresh("r"), w.one_of("val", "var")
    w.say(f"{keyword} {whole} = @{{left = {name}, right = {other}, size = {w.last_operand()}}}")
    left, right = f"{whole}.left", f"{whole}.right"
    w.held |= {left: first[name], right: w.held.pop(other)}
    if keyword == "var":
        _visit(w, w.one_of(left, right))
    w.move(left, name)
    # The record still holds one value, while the other may go far away.
    with w.block("val a =", w.take(name) if w.pick(2) else {}, f"in {w.work()} end"):
        pass
    w.say(f"val a = mix(a, {whole}.size)")
    w.move(right, other)
    if keyword == "val" and not w.plain_ats and w.pick(2):
        # This closure sees the emptied record, but owns none of what was in it.
        job = w.fresh("f")
        opening = f"val {job} = (llam (a: int): int =<lincloptr1>"
        with w.block(opening, w.take_some(), f"in mix(a, {whole}.size) end): job"):
            w.maybe_fail(3)
        w.held[job] = CLOSURE


def unfold(w, name):
    """Opens a node in place, then closes it again or frees it."""
    node, item, size = w.fresh("b"), w.fresh(), w.fresh("n")
    w.wrap(node, name, 0)
    w.say(f"val+ @Box({item}, {size}) = {node}")
    w.held[item] = w.held.pop(node).content
    _visit(w, item)
    w.say(f"val () = {size} := {w.last_operand()}")
    if w.pick(2):
        w.say(f"prval () = fold@({node})")
        w.held[node] = Box(w.held.pop(item), 0)
        if w.plain_ats:  # ATS2 forgets the type
            w.say(f"val {node} = ({node}: {w.held[node]})")
    else:
        w.move(item, name)
        w.maybe_fail(3)
        w.say(f"val () = free@{{{w.held[name]}}}({node})")
