"""Detours that hand a value to another thread."""

from properties.generator.protocols import OTHER, End, Step


def link(w, name):
    if isinstance(type := w.held[name], End):
        del w.held[name]
        other = w.produce(End(OTHER[type.side], type.session))
        del w.held[other]
        positive, negative = (name, other) if type.side == "pos" else (other, name)
        w.act(f"val () = chanposneg_link({positive}, {negative})")


def spawn(w, name):
    with w.thread("val () = thread_create(llam () =>", w.take(name) | w.take_some()):
        pass


def fork(w, name):
    """Hands a value to a new server in a message."""
    carrier, session = w.fresh(), Step("rcv", w.held[name], w.types.session(1))
    kept = w.take(name)
    with w.server(carrier, session, w.take_some()):
        pass
    w.held |= kept


def forward(w, name):
    """Passes an end through a function that is generic in its protocol."""
    if isinstance(type := w.held[name], End) and type.side == "neg":
        w.say(f"val {name} = forward{{{type.session}}}({name}, {w.last_operand()})")
