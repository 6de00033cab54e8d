"""The one description of a protocol's choices, for descriptors, diagrams and any other tool.

It is read off the label functions. `rewriting.first_step` gives the messages between the choices.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from datsc.check.protocols.labels import PREFIXES, check_labels, session_of
from datsc.check.state.context import Context
from datsc.check.state.entities import Definition
from datsc.check.terms.rewriting import substituter, unfold
from datsc.check.terms.terms import App, Binding, Const, Constructor, Fun, Term, Var

_OTHER_SIDE = {"chpos": "chneg", "chneg": "chpos"}


class Branch(NamedTuple):
    """For all `variables` that meet the guards and equations, `before` may go on as `after`."""

    label: str
    variables: Sequence[Var]
    guards: Sequence[Term]
    equations: Sequence[tuple[Term, Term]]  # what the reader expects, and what the tag has there
    before: App
    after: Term
    tag: Constructor | None = None


class Choice(NamedTuple):
    """Its two parties are named by the types of their ends, as in a `Message`."""

    chooser: str
    reader: str
    branches: Sequence[Branch]
    is_read: bool  # without a function that reads them, labels cannot be sent


def choice_of(cx: Context, protocol: Const) -> Choice | None:
    """None unless the constant is a protocol with labels. For the end of checking."""
    if protocol.in_library and protocol.abstract:
        _declare_reader(cx, protocol)
    labels = cx.protocols.get(protocol, ())
    for label in labels:
        if label.tags:
            branches = [_read(label.definition, tag) for tag in label.tags.constructors or ()]
            return Choice(_OTHER_SIDE[label.side], label.side, branches, is_read=True)
    if not labels:
        return None
    side, branches = labels[0].side, [_chosen(label.definition) for label in labels]
    return Choice(side, _OTHER_SIDE[side], branches, is_read=False)


def _declare_reader(cx: Context, protocol: Const) -> None:
    """The program need not have named the reader of one of the library's protocols."""
    for prefix in ("chanpos_", "channeg_"):
        with suppress(KeyError):
            symbol = cx.library.index.value(prefix + protocol.name)
            if symbol not in cx.names.values and isinstance(f := cx.value(symbol), Definition):
                with cx.within(trusting=True):
                    check_labels(cx, [f])


def _read(reader: Definition, tag: Constructor) -> Branch:
    """What the reader concludes from this tag, which is all that a chooser has to make true."""
    variables: list[Var] = []
    function = _opened(reader.type, variables, [])
    assert isinstance(function, Fun)
    variables += function.outputs
    guards = [*tag.guards, *function.guards]
    result = _opened(function.result, variables, guards)
    mapping: dict[Var, Term] = {}
    equations = []
    for read, made in zip(map(unfold, result.parts()), tag.indices, strict=True):
        if isinstance(read, Var) and read in variables and read not in mapping:
            mapping[read] = made
        else:
            equations.append((read, made))
    visit = substituter(mapping)
    before, after = _states(function)
    return Branch(
        _label(tag.name, before.const),
        [*[variable for variable in variables if variable not in mapping], *tag.variables],
        [*map(visit, guards)],
        [(visit(read), visit(made)) for read, made in equations],
        App(before.const, tuple(map(visit, before.arguments))),
        visit(after),
        tag,
    )


def _chosen(chooser: Definition) -> Branch:
    variables: list[Var] = []
    guards: list[Term] = []
    function = _opened(chooser.type, variables, guards)
    assert isinstance(function, Fun)
    before, after = _states(function)
    return Branch(_label(chooser.name, before.const), variables, guards, (), before, after)


def _states(label_function: Fun) -> tuple[App, Term]:
    (channel,) = label_function.parameters
    before = unfold(session_of(channel.type))
    assert isinstance(before, App)
    return before, session_of(channel.final)


def _label(name: str, protocol: Const) -> str:
    """`put` for `chanpos_ssque_put`."""
    for prefix in PREFIXES:
        name = name.removeprefix(prefix)
    return name.removeprefix(f"{protocol.name}_")


def _opened(term: Term, variables: list[Var], guards: list[Term]) -> Term:
    while isinstance(term := unfold(term), Binding):
        variables += term.variables
        guards += term.guards
        term = term.body
    return term
