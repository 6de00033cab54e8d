"""What stands before a call's parentheses: its static arguments, its type and its code."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from datsc.check.boundary import named_services
from datsc.check.linear import marks, places
from datsc.check.protocols import operations
from datsc.check.state.annotations import involves_linear
from datsc.check.state.context import Context, declared_here, fail
from datsc.check.state.entities import Definition, Typed
from datsc.check.state.reasons import Reason
from datsc.check.state.templates import GUESSED
from datsc.check.terms import operators
from datsc.check.terms.rewriting import (
    is_faulty,
    rebuilt,
    role_of,
    substituter,
    under_binders,
    unfold,
)
from datsc.check.terms.show import counted
from datsc.check.terms.terms import (
    ERROR,
    App,
    Arrow,
    Constructor,
    Forall,
    Fun,
    Parameter,
    Term,
    Var,
)
from datsc.check.types import erasure
from datsc.check.types.elaborate_types import static_argument
from datsc.check.types.inference import Inference
from datsc.check.types.obligations import require, settle
from datsc.check.types.subtyping import coerce
from datsc.check.types.unknowns import opened
from datsc.core import build, ir
from datsc.core.traverse import pass_on
from datsc.diagnostics.report import Related
from datsc.diagnostics.source import Span
from datsc.resolve import tree

_Written = tree.Static | Literal["group", "all"]
_DERIVED = ("check#json_encode", "check#json_decode")  # templates with a body for every type
_NATIVE_DIVISION = {"prim#idiv": "prim#ndiv", "prim#imod": "prim#nmod"}


class Callee:
    """A function with the static arguments that were written after it."""

    def __init__(self, node: tree.Expression) -> None:
        self.span = node.span
        self.template_arguments: list[tree.Static] = []
        self.static_arguments: list[_Written] = []
        while type(node) is tree.StaticArguments or type(node) is tree.TemplateArguments:
            if isinstance(node, tree.TemplateArguments):
                self.template_arguments[:0] = node.arguments
            else:
                written = node.arguments
                self.static_arguments[:0] = [written] if isinstance(written, str) else written
            node = node.function
        self.node = node
        self.has_statics = bool(self.template_arguments or self.static_arguments)
        self.name = "this function"
        self.type: Term = ERROR
        self.entity: Definition | Constructor | None = None
        self.definition: Definition | None = None  # the entity, unless it is a constructor
        self.place: places.Place | None = None
        self.guards: list[Term] = []
        self._instance: Sequence[Term] = ()
        self._inference: Inference | None = None
        self._statics: Sequence[Term] = ()

    def use(self, cx: Context, symbol: tree.Symbol) -> None:
        """Makes the callee the entity that this symbol names."""
        entity = cx.value(symbol)
        self.name = symbol.name
        if cx.observer:
            cx.observer.chosen(symbol, self.node.span)
        if isinstance(entity, Definition):
            self.entity = self.definition = entity
            self.type = entity.inner_type or entity.type
            _note_use(cx, entity, self.span)
        elif isinstance(entity, Constructor):
            self.entity, self.type = entity, entity.type
        else:
            self.place = places.Place(entity, self.node.span)
            self.type = places.look(cx, self.place)

    @property
    def is_template(self) -> bool:
        return self.definition is not None and self.definition.template is not None

    def declaration(self) -> list[Related]:
        return declared_here(self.name, self.entity.span) if self.entity else []

    def reason(self, span: Span) -> Reason:
        return Reason(span, self.name, self.declaration())

    def confirm(self, cx: Context, place: places.Place, span: Span) -> None:
        """Checks that the place holds the function still: an argument may have used it."""
        if role_of(place.type) == "spent":
            related = [Related(place.variable.state.since, "it is called here")]
            fail("linear-consumed", span, f"{self.name} can be called only once", "", related)
        if place.type is not self.type:
            coerce(cx, places.look(cx, place), self.type, Reason(span, "this call"))

    def instantiate(self, cx: Context, inference: Inference, *, fully: bool) -> Term:
        """The type under its quantifiers. Unless `fully`, those with no argument stay."""
        type, definition = self.type, self.definition
        if isinstance(type, Fun) and not self.has_statics:
            return self._noting_casts(cx, type)
        written: list[_Written] = [*self.template_arguments, *self.static_arguments]
        mapping: dict[Var, Term] = {}
        guards: list[Term] = []
        if definition and definition.template is not None and isinstance(type, Forall):
            given, later = list[_Written](self.template_arguments), self.static_arguments
            if definition.primitive in _DERIVED and not given:
                given, later = later, []  # `{T}` serves as well as `<T>`
            written = list(given)
            if not written and definition.inner_type:
                for variable, own in zip(type.variables, definition.inner_arguments, strict=True):
                    may_differ = fully and variable.sort.kind == "type"
                    mapping[variable] = inference.unknown(variable, own) if may_differ else own
            else:
                self._bind(cx, inference, type, written, mapping)
            self._refuse_surplus(written, "template argument", len(type.variables))
            self._instance, self._inference = list(mapping.values()), inference
            guards, type, written = [*type.guards], type.body, list(later)
        templated = len(mapping)
        while isinstance(head := unfold(type), Forall) and (fully or written):
            self._bind(cx, inference, head, written, mapping)
            guards += head.guards
            type = head.body
        if head is not ERROR:
            self._refuse_surplus(written, "static argument", len(mapping) - templated)
        is_unsafe = definition and definition.in_library and definition.name.startswith("unsafe_")
        if is_unsafe and not cx.mode.in_library:
            chosen = dict(mapping)
            type = _with_own_variables(type, chosen)
            for variable, term in chosen.items():
                if variable.sort.kind == "type":
                    cx.channels.forbid(term, self.span, "cast")
        if not mapping and not guards:
            return self._noting_casts(cx, type)
        self._statics = list(mapping.values())
        visit = substituter(mapping)
        self.guards = [*map(visit, guards)]
        return self._noting_casts(cx, visit(type))

    def _noting_casts(self, cx: Context, type: Term) -> Term:
        """A cast gives a value another type, and so may a proof that borrows it."""
        definition = self.definition
        if definition and (definition.proof or definition.kind == "castfn"):
            function = under_binders(type)
            if isinstance(function, Fun):
                cx.casts += [(p.type, p.after) for p in function.parameters if p.after]
                if definition.kind == "castfn":
                    cx.casts.append((function.parameters[-1].type, function.result))
        return type

    def _bind(
        self,
        cx: Context,
        inference: Inference,
        binding: Forall,
        written: list[_Written],
        mapping: dict[Var, Term],
    ) -> None:
        argument: _Written = "all"
        for variable in binding.variables:
            argument = written[0] if written else "all"
            if isinstance(argument, (str, tree.StaticHole)):
                mapping[variable] = inference.unknown(variable)
            else:
                mapping[variable] = static_argument(cx, argument, variable)
            if not isinstance(argument, str):
                del written[0]
        if argument == "group":  # a `{..}` lasts until the end of its quantifier
            del written[0]

    def _refuse_surplus(self, written: Sequence[_Written], noun: str, taken: int) -> None:
        for argument in written:
            if not isinstance(argument, str):
                message = f"{self.name} takes {counted(taken, noun)}"
                fail("type-arity", argument.span, message, "", self.reason(self.span).related)

    def invoke(
        self,
        cx: Context,
        function: Fun,
        arguments: Sequence[ir.Expression],
        site: ir.Site,
        types: Sequence[Term],
    ) -> ir.Expression:
        """The code that calls a named function or a constructor, whose type here is `function`."""
        entity = self.entity
        assert entity is not None
        if not isinstance(entity, Definition):
            erased = entity.datatype.sort.proof
            hidden = [ir.Get(entity.serial)] if entity.serial else []
            return build.NOTHING if erased else ir.Construct(entity.code, [*arguments, *hidden])
        code: ir.Expression
        if entity.kind == "castfn":
            if not arguments or not involves_linear(function):
                return arguments[0] if arguments else build.NOTHING
            code = ir.Primitive("prim#cast", arguments, site)
        elif entity.derive:
            return entity.derive(function, arguments, site)
        elif entity.primitive in operations.BY_STATE:
            return operations.by_state(cx, entity.primitive, function, arguments, site)
        elif entity.primitive == "check#release":
            code = ir.Call(arguments[0], [ir.Constant(False)], site)
            function = erasure.as_closure(function.result)
        elif entity.primitive.startswith("py"):
            from datsc.check.boundary import foreign  # late, as few programs need it

            code = foreign.call(cx, entity, self._statics, arguments, site)
            parameters = [*[Parameter(ERROR)] * 2, *function.parameters[function.arrow.proofs :]]
            function = Fun(parameters, Arrow(), function.result, function.outputs)
        elif entity.primitive.startswith("check#wire_"):
            from datsc.check.boundary import wire  # late, as few programs need it

            code = wire.call(cx, entity, function.result, arguments, site)
            function = Fun([Parameter(ERROR), *function.parameters], Arrow(), function.result)
        elif entity.primitive in named_services.PRIMITIVES:
            return named_services.call(cx, entity.primitive, self._statics, arguments, site)
        elif (name := entity.primitive) and name not in _DERIVED:
            if name in _NATIVE_DIVISION and all(_is_natural(cx, type) for type in types):
                name = _NATIVE_DIVISION[name]
            code = ir.Primitive(name, arguments, site)
        else:
            code = ir.Call(self._reference(cx, entity), arguments, site)
        if type(code) is ir.Primitive:
            code.is_void = erasure.is_void(function.result)
        cx.annotations.signature(code, function)
        if entity.calls is None:
            return code
        entity.calls.append(ir.Block((), code))
        return entity.calls[-1]

    def _reference(self, cx: Context, definition: Definition) -> ir.Get:
        reference = ir.Get(definition.local)
        if definition.template is not None and not cx.mode.proof:
            arguments = self._instance
            if self._inference and not definition.in_library:
                is_guess = self._inference.is_guess
                arguments = [App(GUESSED, (a,)) if is_guess(a) else a for a in arguments]
            cx.templates.use(definition, arguments, reference, self.span, cx.names.assumed)
        return reference

    def as_value(self, cx: Context, value: Typed | None = None) -> Typed:
        """The function itself, not called. `value` is its value, if it has no name."""
        inference = Inference(cx, self.span)
        type = _without_metric(self.instantiate(cx, inference, fully=False))
        inference.close()
        start = len(cx.facts.obligations)
        for guard in self.guards:
            require(cx, guard, self.reason(self.span))
        settle(cx, start)
        return Typed(
            value.code if value else self._value_code(cx, under_binders(type)), opened(cx, type)
        )

    def _value_code(self, cx: Context, head: Term) -> ir.Expression:
        definition, site = self.definition, ir.Site(self.span)
        if definition and definition.proof:
            return erasure.erased_value(head)
        has_body = definition and not definition.primitive and definition.kind != "castfn"
        if definition and has_body and (isinstance(head, Fun) or definition.template is None):
            return self._reference(cx, definition)
        if not isinstance(head, Fun):
            return self.invoke(cx, Fun((), Arrow(), head), (), site, ())
        parameters = marks.forwarding(cx, head.parameters[head.arrow.proofs :])
        body = self.invoke(cx, head, [*map(pass_on, parameters)], site, [ERROR])
        function = ir.Lambda(parameters, body, self.span)
        cx.annotations.signature(function, head)
        return function


def _note_use(cx: Context, definition: Definition, span: Span) -> None:
    if definition.primitive == "prim#create2" and not cx.unsafe:
        notes = [
            "two threads that share two channels can wait for each other",
            "help: use channeg_create, or pass --unsafe to experiment",
        ]
        message = f"{definition.name} exists only under --unsafe"
        cx.error("name-unsafe", span, message, notes=notes)
    in_proof = cx.mode.proof and not (definition.proof or definition.in_library)
    if in_proof and not definition.is_function and not is_faulty(definition.type):
        fail("type-proof", span, f"a proof cannot use {definition.name}, which is computed later")
    if definition.proof and not definition.in_library:
        cx.use_proofs({definition})
    if cx.mode.step:
        cx.mode.step.mentions.setdefault(definition, span)
    if definition.first_use is None:
        definition.first_use = span


def _with_own_variables(type: Term, chosen: dict[Var, Term]) -> Term:
    """Renames the quantifiers that are left, to tell their later arguments from the library's."""
    head = unfold(type)
    if not isinstance(head, Forall):
        return type
    own = [Var(variable.name, variable.sort) for variable in head.variables]
    chosen.update(zip(head.variables, own, strict=True))
    visit = substituter(dict(zip(head.variables, own, strict=True)))
    return Forall(own, [*map(visit, head.guards)], visit(_with_own_variables(head.body, chosen)))


def _without_metric(type: Term) -> Term:
    """A function that escapes as a value can be called with any metric, so it may not end."""
    if isinstance(type, Forall):
        return rebuilt(type, _without_metric)
    if isinstance(type, Fun) and type.metric:
        return type.changed(type.arrow._replace(effects=type.arrow.effects | {"ntm"}))
    return type


def _is_natural(cx: Context, type: Term) -> bool:
    head = unfold(type)
    if not isinstance(head, App):
        return False
    if head.const.role == "g1int":
        return cx.facts.solver.evident(operators.non_negative(head.arguments[1]))
    return head.const.role in ("g0uint", "g1uint")
