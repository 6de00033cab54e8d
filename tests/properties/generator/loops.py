"""Detours through loops and the library's traversals."""

from properties.generator.data import into_var
from properties.generator.protocols import End


def _counted(w):
    """Declares a counter, and gives it with the head of a loop of three rounds."""
    i = w.fresh("i")
    w.say(f"var {i}: int = 0")
    return i, f"for ({i} := 0; g0int_lt_int({i}, 3); {i} := g0int_succ_int({i}))"


def _maybe_jump(w, i):
    """A statement that may leave the round, also from a `try` or from its handler."""
    jump = f"if divides(2, mix({i}, {w.last_operand()})) then {w.one_of('$break', '$continue')}"
    if w.failures and w.pick(2):
        handler = w.one_of("()", "$break", "$continue")
        jump = f"try ({jump}) with ~Oops() => {handler} | ~SessionFailed(_) => ()"
    w.say(f"val () = ({jump}): void")


def circle(w, name):
    """Each round takes a value out of a `var`, and puts it back."""
    type = w.held[name]
    variable = into_var(w, name, f": {type}")
    i, head = _counted(w)
    with w.block(f"val () = {head}", {}, "in () end"):
        _maybe_jump(w, i)
        w.say(f"val () = {variable} := keep{{{type}}}({variable}, {w.last_operand()})")
        _maybe_jump(w, i)
    w.move(variable, name)


def repeat(w, _):
    """Each round has a session of its own."""
    i, head = _counted(w)
    w.printers = 0
    with w.block(f"val () = {head}", {}, "in () end"):
        w.say(f"val a = mix(a, {i})")
        _maybe_jump(w, i)
        w.produce(End("neg", w.types.session(1)))
        w.use_all()
        _maybe_jump(w, i)


def leave(w, name):
    """The last round uses up a value. ATS2 would want the state after the loop written out."""
    i, held = w.fresh("i"), w.take(name)
    w.say(f"var {i}: int = 0")
    with w.block("val () = while (true)", {}, "in () end"):
        w.say(f"val () = {i} := g0int_succ_int({i})")
        w.say(f"val a = {w.work()}")
        w.say(f"val () = if g0int_lt_int({i}, 2) then $continue")
        w.held |= held
        w.use_all()
        w.say("val () = $break")


def traverse(w, name):
    """The library walks a list of two values, and a `lam` or a hook uses up each."""
    type = w.held.pop(name)
    other, items, item = w.produce(type), w.fresh("b"), w.fresh()
    del w.held[other]
    w.printers = 0
    w.say(f"val {items} = list_vt_cons{{{type}}}({name}, list_vt_cons({other}, list_vt_nil()))")
    if w.pick(2):
        opening = f"val {items} = list_vt_mapfree_cloref<{type}><int>({items}, lam ({item}) =>"
        closing = "in a end)"
    else:
        opening = f"val {items} = let implement list_vt_mapfree$fopr<{type}><int> ({item}) ="
        closing = f"in a end in list_vt_mapfree<{type}><int>({items}) end"
    with w.block(opening, {item: type}, closing):
        w.maybe_fail(3)
        w.move(item, name)
    w.say(f"val () = list_vt_free<int>({items})")
