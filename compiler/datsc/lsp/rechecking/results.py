"""A function's inferred result as plain data, where only the library's types are in it."""

from __future__ import annotations

from typing import TypeAlias

from datsc.check.state.context import Context
from datsc.check.terms.rewriting import shallow
from datsc.check.terms.terms import VOID, App, Forall, Fun, Int, Record, Term

# An index, or a type's name and arguments. `void` is the empty tuple.
Spelled: TypeAlias = "int | tuple[()] | tuple[str, tuple[Spelled, ...]]"


def result_of(cx: Context, type: Term) -> Spelled | None:
    """None if it cannot be spelled, or if the body also says what a parameter is."""
    while isinstance(type, Forall):
        type = type.body
    if not isinstance(type, Fun) or with_result(cx, type, ()).flexible:
        return None
    return _spelled(cx, type.result)


def with_result(cx: Context, type: Term, result: Spelled) -> Term:
    if isinstance(type, Forall):
        return Forall(type.variables, type.guards, with_result(cx, type.body, result))
    assert isinstance(type, Fun)
    return Fun(type.parameters, type.arrow, _term(cx, result), type.outputs, type.guards)


def _spelled(cx: Context, term: Term) -> Spelled | None:
    term = shallow(term)
    if isinstance(term, Int):
        return term.value
    if isinstance(term, Record) and not term.fields:
        return ()
    if not isinstance(term, App) or not _is_basic(cx, term):
        return None
    arguments = [_spelled(cx, each) for each in term.arguments]
    known = tuple(each for each in arguments if each is not None)
    return (term.const.name, known) if len(known) == len(arguments) else None


def _is_basic(cx: Context, term: App) -> bool:
    """Whether the library's name for it leads back to it."""
    try:
        return cx.basic(term.const.name, *term.arguments).const is term.const
    except StopIteration:
        return False


def _term(cx: Context, spelled: Spelled) -> Term:
    if isinstance(spelled, int):
        return Int(spelled)
    if not spelled:
        return VOID
    name, arguments = spelled
    return cx.basic(name, *(_term(cx, each) for each in arguments))
