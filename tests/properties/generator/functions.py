"""Detours through functions, closures and handlers."""

from contextlib import nullcontext

from properties.generator.prelude import CARRIERS
from properties.generator.work import HANDLERS, maybe_handled


def compute(w, _):
    w.say(f"val a = {w.work()}")


def enclose(w, name):
    w.closure(w.fresh("f"), w.take(name) | w.take_some())


def _parameters(held):
    return "".join(f"{name}: {type}, " for name, type in held.items()) + "a: int"


def _arguments(w, held):
    return ", ".join([*held, w.last_operand()])


def anywhere(w):
    """A place for a function that captures nothing."""
    return w.one_of(w.top_level, nullcontext)()


def outline(w, name):
    """Uses up some values in a function or a template."""
    function, held = w.fresh("f"), w.take(name) | w.take_some()
    keyword, instance = w.one_of(("fn", ""), ("fn{}", "<>"))
    header = f"{keyword} {function} ({_parameters(held)}): int ="
    with w.top_level() if instance else anywhere(w), w.block(header, held, "in a end"):
        pass
    call = f"{function}{instance}({_arguments(w, held)})"
    w.act(f"val a = {maybe_handled(w.one_of, w.failures, call)}")


def apply(w, name):
    """Gives some values to a `lam` that is applied at once."""
    held = w.take(name) | w.take_some()
    opening = f"val a = (lam ({_parameters(held)}): int =<cloref1>"
    with w.block(opening, held, f"in a end)({_arguments(w, held)})"):
        pass


def apply_linear(w, name):
    """ATS2 would want this closure to be freed."""
    held = w.take(name) | w.take_some()
    with w.block("val a = (llam (a: int): int =>", held, f"in a end)({w.last_operand()})"):
        pass


def lend(w, name, sign="!"):
    """Has a function take some steps on a value that it borrows."""
    function, before = w.fresh("f"), w.held[name]
    with anywhere(w):
        header = len(w.lines)
        w.simple_steps(name)
        w.maybe_fail(3)
        w.say("in a end")
        parameter = f"{name}: {sign} {before} >> {w.held[name]}"
        w.lines.insert(header, f"{'  ' * w.depth}fn {function} ({parameter}, a: int): int = let")
    w.act(f"val a = {function}({name}, {w.last_operand()})")


def carry(w, name):
    """Has a generic function hold a value across some work."""
    carrier = w.one_of(*CARRIERS).replace("T", str(w.held[name]))
    work = maybe_handled(w.one_of, w.failures, w.work())
    arguments = f"{name}, lam (a: int): int =<cloref1> {work}, {w.pick(3)}, {w.last_operand()}"
    w.act(f"val @({name}, a) = {carrier}({arguments})")


def guard(w, name):
    """Uses up some values inside a `try`, and holds the others across it."""
    closing = f"in a end with {w.one_of(*HANDLERS)}): int"
    with w.block("val a = (try", w.take(name) | w.take_some(), closing):
        w.maybe_fail(3)


def abandon(w, name):
    """A closure's only use of some values is in a branch that the optimiser removes."""
    job = w.fresh("f")
    opening = f"val {job} = (llam (a: int): int =<lincloptr1> if true then $raise Oops() else"
    with w.block(opening, w.take(name) | w.take_some(), "in a end): job"):
        pass
    _catch(w, job)


def attempt(w, name):
    """Catches the failure of a closure, which this thread or another runs."""
    job = w.fresh("f")
    w.closure(job, w.take(name) | w.take_some())
    del w.held[job]
    _catch(w, job)


def _catch(w, job):
    work = f"{w.one_of('call', 'attempt')}({job}, a)"
    w.say(f"val a = (try {work} with {w.one_of(*HANDLERS)}): int")
