"""Erases the noted types to those of `core.types`, and writes them into the IR.

Indices and proofs go. Every `assume` is revealed, so a value has one type in and out of its scope.
"""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check.protocols.protocol import choice_of
from datsc.check.state.containment import ENDS, has_room_for_channel, may_hold_channel
from datsc.check.state.context import Context
from datsc.check.terms.rewriting import (
    PARTIES,
    apply,
    leaves,
    must_be_consumed,
    skeleton,
    sort_of,
    unfold,
)
from datsc.check.terms.roles import State
from datsc.check.terms.sorts import VTYPE
from datsc.check.terms.terms import (
    NEVER,
    App,
    Apply,
    Binding,
    Const,
    Constructor,
    Fun,
    Lambda,
    Record,
    Term,
    Unfolded,
    Var,
)
from datsc.check.types.approximate import plain
from datsc.check.types.erasure import ANY_LINEAR, as_closure
from datsc.core.types import RACE, UNKNOWN, Parameter, Protocol, Signature, Type


def give_types(cx: Context) -> None:
    eraser, notes = _Eraser(cx), cx.annotations
    for local, terms in notes.locals.items():
        cx.counters.begin(None)
        types = [eraser.erase(term) for term in terms]
        has_room = any(map(has_room_for_channel, notes.lent_as.get(local, ())))
        local.holds = has_room or any(type.holds for type in types)
        if local.holds or any(type.linear for type in types):
            local.type = types[0]
            if local in notes.emptied:  # after a tail call, no caller is left that could cancel it
                local.role = "owner"
        else:
            local.role = "plain"
    for node, function in notes.signatures.items():
        cx.counters.begin(None)
        assert isinstance(function, Fun)
        node.type = eraser.signature(function)
    for made in list(cx.names.values.values()):
        if isinstance(made, Constructor) and made.datatype.role != "exn":
            sort = made.datatype.sort
            if sort.linear and not sort.proof:
                cx.counters.begin(None)
                eraser.describe(made)


class _Eraser:
    def __init__(self, cx: Context) -> None:
        self._cx = cx
        self._hidden: frozenset[Var] = frozenset()  # bound inside the type at hand
        self._revealing: set[Const] = set()
        self._protocols: dict[Const, Protocol] = {}
        self._erased: dict[object, Type] = {}  # by skeleton, since erasing reads no index

    def erase(self, term: Term) -> Type:
        head = unfold(term)
        if isinstance(head, App):
            key = None if self._revealing else skeleton(head)
            if key is None:
                return self._applied(head)
            if key not in self._erased:
                self._erased[key] = self._applied(head)
            return self._erased[key]
        if isinstance(head, Record):
            fields = [self.erase(field) for field in head.fields[head.proofs :]]
            return fields[0] if head.is_bare else Type("tuple", None, fields)
        if isinstance(head, Lambda):
            variables = [each for each in head.variables if _is_type(each)]
            body = self.erase(head.body)
            return Type("lambda", variables, [body]) if variables else body
        if isinstance(head, Binding):
            return self._hiding(head.variables, [head.body])[0]
        if isinstance(head, Fun) and not head.arrow.proof:
            once = head.arrow.kind == "once"  # a "cloptr" owns nothing, and subtyping frees it
            return Type("function", self.signature(head), linear=once, holds=once)
        if isinstance(head, (Var, Apply)):
            return self._variable(head)
        if isinstance(head, Unfolded):
            folded, made = self.erase(head.folded), head.constructor
            if head.node:  # its fields are variables, whose types are not in this one
                return Type("unknown", linear=folded.linear, holds=folded.holds)
            fields = [self.erase(field) for field in head.fields[made.proofs :]]
            return Type("node", made.code, fields, linear=folded.linear, holds=folded.holds)
        return Type("never") if head is NEVER else UNKNOWN

    def signature(self, function: Fun) -> Signature:
        taken = function.parameters[function.arrow.proofs :]
        terms = [term for each in taken for term in (each.type, each.final)]
        *types, result = self._hiding(function.outputs, [*terms, function.result])
        parameters = [
            Parameter("", before)
            if each.taken or not each.mode
            else Parameter(each.mode, before, after)
            for each, before, after in zip(taken, types[::2], types[1::2], strict=True)
        ]
        return Signature(parameters, result, once=function.arrow.kind == "once")

    def _hiding(self, variables: Sequence[Var], terms: Sequence[Term]) -> list[Type]:
        """A variable that is opened anew at each use can stand for any type."""
        outer = self._hidden
        self._hidden = outer.union(variables) if variables else outer
        erased = {term: self.erase(term) for term in dict.fromkeys(terms)}
        self._hidden = outer
        return [erased[term] for term in terms]

    def _variable(self, term: Var | Apply) -> Type:
        sort = sort_of(term)
        if sort.proof:
            return UNKNOWN
        linear, holds = sort.result.linear, sort.result is VTYPE
        if isinstance(term, Var):
            if term in self._hidden or term in self._cx.annotations.outputs:
                return Type("unknown", linear=linear, holds=holds)
            return Type("variable", term, linear=linear, holds=holds)
        function, arguments = self.erase(term.head), self._arguments(term.arguments)
        if not arguments or function.kind == "unknown":
            return function
        return Type("apply", None, [function, *arguments], linear=linear, holds=holds)

    def _arguments(self, terms: Sequence[Term]) -> list[Type]:
        return [self.erase(term) for term in terms if _is_type(term)]

    def _applied(self, term: App) -> Type:
        const = term.const
        if const.sort.proof:
            return UNKNOWN
        if const.role == "lazy_vt":
            return self.erase(as_closure(ANY_LINEAR))
        if not const.sort.linear and (scalar := plain(term)):
            return Type("data", scalar.const.name)
        if const.representation and const.role not in ("array", "matrix"):
            return self._revealed(term, const.representation)
        parts = self._arguments(term.arguments)
        if const.role in ENDS:
            return Type("end", const.role, parts, linear=True, holds=True)
        if const.role == "race":
            return Type("data", RACE, parts, linear=True, holds=True)
        if const.role == "chnil":
            return Type("nil")
        if const.role == "chcons":
            step, rest = parts
            if step.kind != "data" or step.head not in PARTIES:
                return UNKNOWN
            return Type("message", PARTIES[step.head][0], [step.parts[0], rest])
        if isinstance(const, State):
            return Type("protocol", self._state(const), parts)
        if const in self._cx.protocols:
            return Type("protocol", self._protocol(const), parts)
        if not const.sort.linear:
            return Type("data", const.name, parts)
        linear = must_be_consumed(term)
        return Type("data", const.name, parts, linear=linear, holds=may_hold_channel(term))

    def _revealed(self, term: App, representation: Term) -> Type:
        const = term.const
        if const in self._revealing:  # it contains itself
            return Type("unknown", linear=const.sort.linear, holds=const.sort.linear)
        self._revealing.add(const)
        type = self.erase(
            apply(representation, term.arguments) if term.arguments else representation
        )
        self._revealing.remove(const)
        return type

    def _pattern(
        self, variables: Sequence[Var], arguments: Sequence[Term], terms: Sequence[Term]
    ) -> tuple[list[Type], list[Type]]:
        """The arguments, and terms that depend on them. Other variables are hidden."""
        fixed = {leaf for term in arguments if _is_type(term) for leaf in leaves(term)}
        outer, self._hidden = (self._hidden, self._revealing), frozenset()
        self._revealing = set()
        erased = self._hiding([each for each in variables if each not in fixed], terms)
        pattern = self._arguments(arguments)
        self._hidden, self._revealing = outer
        return pattern, erased

    def describe(self, made: Constructor) -> None:
        made.code.type.linear = True
        made.code.arguments, made.code.fields = self._pattern(
            made.variables, made.indices, made.fields[made.proofs :]
        )

    def _protocol(self, const: Const) -> Protocol:
        if const not in self._protocols:
            choice = choice_of(self._cx, const)
            assert choice is not None
            protocol = self._protocols[const] = Protocol(const.name, choice.chooser)
            for branch in choice.branches:
                if branch.tag:
                    arguments, (after,) = self._pattern(
                        branch.variables, branch.before.arguments, [branch.after]
                    )
                    protocol.branches[branch.tag.code] = arguments, after
        return self._protocols[const]

    def _state(self, state: State) -> Protocol:
        """A role's state is a choice, and each of its labels is followed by one message."""
        if state not in self._protocols:
            machines, first = state.protocol.machines, state.protocol.parts[0]
            states = [each for machine in machines for each in machine.states]
            for each in states:
                self._protocols[each] = Protocol(each.name, "chrole" if each.sends else "peer")
            entries = [machine.entries[first] for machine in machines]
            begun = [App(entry.state, tuple(entry.arguments)) for entry in entries]
            _, starts = self._pattern((), (), begun)
            for each in states:
                protocol = self._protocols[each]
                protocol.starts = starts
                for step in each.steps:
                    arguments, parts = self._pattern(
                        step.variables, each.variables, [step.payload, step.after]
                    )
                    tag = state.protocol.labels[step.label]
                    protocol.branches[tag] = arguments, Type("message", protocol.chooser, parts)
                    protocol.peers[tag] = step.peer
        return self._protocols[state]


def _is_type(term: Term) -> bool:
    sort = sort_of(term).result
    return sort.kind in ("type", "unknown")
