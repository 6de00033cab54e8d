"""`extern` declarations, and the `implement`s that give them bodies."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from datsc.check.linear import marks
from datsc.check.linear.closures import Closure
from datsc.check.linear.goals import Goal
from datsc.check.protocols import labels
from datsc.check.rules import expressions, functions
from datsc.check.rules.induction import is_structural
from datsc.check.state.context import FAULTS, Context, declared_here, fail
from datsc.check.state.entities import Definition, Frame, Variable
from datsc.check.state.reasons import Reason
from datsc.check.state.templates import Implementation
from datsc.check.terms.operators import AT_LEAST
from datsc.check.terms.rewriting import is_linear, substitute, under_binders, unfold
from datsc.check.terms.show import counted
from datsc.check.terms.sorts import INT, UNKNOWN
from datsc.check.terms.terms import (
    ALL_EFFECTS,
    ERROR,
    VOID,
    App,
    Arrow,
    Forall,
    Fun,
    Int,
    Parameter,
    Term,
    Var,
)
from datsc.check.types import elaborate_types
from datsc.check.types.subtyping import coerce
from datsc.core import build, ir
from datsc.core.analysis.graphs import reachable
from datsc.core.traverse import pass_on
from datsc.diagnostics.report import Related
from datsc.resolve import tree

_LIBRARY_ONLY = ("prim#", "rt#", "io#", "ioasync#", "check#")
_PROOFS = ("prfun", "prval", "praxi")


def extern(cx: Context, node: tree.Extern) -> None:
    proof = node.kind in _PROOFS
    with cx.proof_mode(proof):
        variables, guards = elaborate_types.bind(cx, node.template or ())
        type = elaborate_types.type_of(cx, node.type)
    if node.kind == "castfn":
        type = _as_cast(cx, type, node)
    if (
        isinstance(function := under_binders(type), Fun)
        and function.arrow.proof
        and node.kind != "castfn"
    ):
        proof = True
    definition = Definition(node.symbol, type, proof=proof)
    definition.kind, definition.is_extern = node.kind, True
    definition.surroundings = _surroundings(cx)
    # A local function is found like a template: through the `implement` that is in scope.
    if node.template is not None or not cx.mode.top_level:
        definition.type, definition.template = Forall(variables, guards, type), len(variables)
    external = node.external or ""
    # With a `%`, the name only says what to call a body that ATS code gives.
    definition.names_c = bool(external) and not external.endswith("%")
    if external.startswith(_LIBRARY_ONLY) and not cx.mode.in_library:
        cx.error("unsupported-primitive", node.span, f'"{external}" is private to the library')
    elif external.startswith(_LIBRARY_ONLY):
        definition.primitive = external
    elif external.startswith(("py#", "pyasync#")):
        from datsc.check.boundary import foreign  # late, as few programs need it

        foreign.declare(cx, node, definition)
    elif node.kind == "fun" and labels.looks_like_label(type):
        definition.calls = []
        labels.announce(definition)
    cx.names.define_extern(definition)


def _surroundings(cx: Context) -> object:
    return cx.mode.frame, cx.facts.knowledge(), cx.path.variables[-1:]


def _as_cast(cx: Context, type: Term, node: tree.Extern) -> Term:
    """A cast has no effect, and takes one value."""
    head = unfold(type)
    if isinstance(head, Forall):
        return Forall(head.variables, head.guards, _as_cast(cx, head.body, node))
    if isinstance(head, Fun) and len(head.parameters) - head.arrow.proofs == 1:
        return head.changed(head.arrow._replace(effects=frozenset()))
    if head is not ERROR:
        cx.error("type-arity", node.span, "a castfn takes exactly one value")
    return ERROR


def implement(cx: Context, node: tree.Implement) -> list[ir.Statement]:
    definition, span = cx.value(node.target.symbol), node.target.span
    name = node.target.symbol.name
    if isinstance(definition, Definition) and _is_library_lemma(cx, definition):
        # The library's own proof stays in force, so this one is only checked.
        with cx.proof_mode():
            _body(cx, _with_binders(node), definition.type, definition)
        return []
    if not isinstance(definition, Definition) or not (
        definition.is_extern or definition.template is not None
    ):
        related = declared_here(name, definition.span)
        notes = ["help: only what is declared with extern can be implemented"]
        fail("name-duplicate", span, f"{name} is already defined", "", related, notes)
    if definition.only_reads and _borrows(definition.type):
        notes = ["its callers rely on what that body does", "help: declare it with extern"]
        related = declared_here(name, definition.span)
        fail("name-duplicate", span, f"{name} is already defined", "", related, notes)
    if definition.in_library and not cx.mode.in_library and name in ("main0", "main"):
        return _main(cx, node, definition)
    if (
        definition.in_library
        and not cx.mode.in_library
        and (definition.template is None or definition.primitive)
    ):
        fail("name-duplicate", span, f"the library already defines {name}")
    if definition.primitive.startswith("py"):
        related = declared_here(name, definition.span)
        fail("name-duplicate", span, f"{name} is implemented by Python", "", related)
    if definition.template is not None and not definition.proof and definition.kind != "castfn":
        definition.implemented = span
        if definition.in_library and not cx.mode.in_library and definition.borrows("list_vt"):
            cx.replaced_borrower = span
        return _template(cx, node, definition)
    _claim(cx, node, definition)
    body = _with_binders(node)
    _refuse_linear_value(cx, definition, body)
    proving = (*cx.mode.proving, definition) if definition.proof else cx.mode.proving
    earlier_users, definition.users = definition.users, set()
    with cx.within(proving=proving), cx.proof_mode(definition.proof):
        code = _body(cx, body, definition.type, definition)
    if definition.users and is_structural(node, definition.type) and not _via_value(cx, definition):
        definition.users.clear()
    definition.users |= earlier_users
    if definition.proof or definition.kind == "castfn":
        return []
    if isinstance(code, ir.Lambda):
        return [ir.Define([(definition.local, code)])]
    return [build.bound(definition.local, code, span)]


def _via_value(cx: Context, proof: Definition) -> bool:
    """Whether the code at hand names a value that uses the proof, with arguments unseen here."""
    named = cx.mode.step.mentions if cx.mode.step else ()
    steps = [each.step for each in named if isinstance(each, Variable)]
    return any(step and proof in step.proofs for step in steps)


def _is_library_lemma(cx: Context, definition: Definition) -> bool:
    return definition.proof and definition.in_library and not cx.mode.in_library


def _borrows(type: Term) -> bool:
    function = under_binders(type)
    return isinstance(function, Fun) and any(each.mode == "!" for each in function.parameters)


def _claim(cx: Context, node: tree.Implement, definition: Definition) -> None:
    name, span = definition.name, node.target.span
    if earlier := definition.implemented:
        related = [Related(earlier, "it is first implemented here")]
        fail("name-duplicate", span, f"{name} is implemented twice", "", related)
    definition.implemented = span
    definition.step = cx.mode.step if cx.mode.top_level and not cx.mode.in_library else None
    # Otherwise the body of a local proof could use facts that do not hold where it is called.
    if not cx.mode.top_level and (
        definition.template is None or definition.surroundings != _surroundings(cx)
    ):
        message = f"{name} must be implemented where it is declared, with no value in between"
        fail("unsupported-local-implement", span, message)
    if node.instance:
        fail("type-arity", span, f"{name} is not a template")


def _refuse_linear_value(cx: Context, definition: Definition, body: tree.Expression) -> None:
    """Every use of an `extern val` gets the same value, so it cannot be linear."""
    function = under_binders(definition.type)
    owns_nothing = isinstance(function, Fun) and (
        function.arrow.kind != "once" or (isinstance(body, tree.Lambda) and not body.linear)
    )
    if not definition.proof and not owns_nothing and is_linear(definition.type):
        message = f"{definition.name} can be used many times, so it cannot be linear"
        notes = ["help: declare a function that makes a new value at each call"]
        cx.error("linear-type-argument", definition.span, message, notes=notes)


def _with_binders(node: tree.Implement) -> tree.Expression:
    """`implement{a} f` names the quantifiers of an `f` that is not a template."""
    body = node.body
    if not node.binders or not isinstance(body, tree.Lambda):
        return body
    quantifiers = [tree.Quantifier(node.span, node.binders, ()), *body.quantifiers]
    return replace(body, quantifiers=quantifiers)


def _body(cx: Context, body: tree.Expression, type: Term, definition: Definition) -> ir.Expression:
    reason = Reason(body.span, definition.name, declared_here(definition.name, definition.span))
    try:
        with cx.below_top_level():
            if not isinstance(body, tree.Lambda) or body.linear or body.itself:
                return expressions.check(cx, body, type, reason)
            typed = functions.lambda_(cx, body, type, definition.name)
            if not isinstance(under_binders(type), Fun):
                coerce(cx, typed.type, type, reason)
            return typed.code
    except FAULTS as fault:
        cx.recover(fault)
        return build.NOTHING


def _template(cx: Context, node: tree.Implement, definition: Definition) -> list[ir.Statement]:
    declared = definition.type
    assert isinstance(declared, Forall)
    parameters = declared.variables
    variables, _ = elaborate_types.bind(cx, node.binders, (), cx.facts.depth + 1)
    written = node.instance or ()
    if max(len(written), 0 if written else len(variables)) > len(parameters):
        message = f"{definition.name} takes {counted(len(parameters), 'template argument')}"
        fail("type-arity", node.target.span, message)
    pattern: list[Term] = []
    for position, parameter in enumerate(parameters):
        if position < len(written):
            pattern.append(elaborate_types.static(cx, written[position], parameter.sort))
            continue
        if written or position >= len(variables):
            variables.append(Var(parameter.name, parameter.sort, cx.facts.depth + 1))
        variable = variables[-1] if written else variables[position]
        elaborate_types.check_sort(variable, parameter.sort, node.target.span)
        pattern.append(variable)
    mapping = dict(zip(parameters, pattern, strict=True))
    check = partial(_instance_body, cx, node, definition, mapping)
    anchor = None if cx.mode.top_level else ir.Define([])
    step = cx.mode.step if cx.mode.top_level and not cx.mode.in_library else None
    used = [variable for variable in variables if variable.sort is not UNKNOWN]
    made = Implementation(definition, used, pattern, node.target.span, check, anchor, step)
    return cx.templates.add([made], lazily=cx.mode.in_library and cx.mode.top_level)


def _instance_body(
    cx: Context, node: tree.Implement, definition: Definition, mapping: dict[Var, Term]
) -> ir.Lambda:
    """A template that is no function becomes one without parameters."""
    declared = definition.type
    assert isinstance(declared, Forall)
    type = substitute(declared.body, mapping)
    with cx.facts.supposing(deeper=True):
        for guard in declared.guards:
            cx.facts.solver.assume(substitute(guard, mapping))
        function = under_binders(type)
        if (
            isinstance(node.body, tree.Lambda)
            and isinstance(function, Fun)
            and not node.body.linear
            and not node.body.itself
        ):
            code = _body(cx, node.body, type, definition)
            return code if isinstance(code, ir.Lambda) else ir.Lambda((), code, node.span)
        closure = Closure(cx, Frame(definition.name, ALL_EFFECTS))
        with closure.body():
            reason = Reason(node.span, definition.name)
            code = expressions.elaborate(cx, node.body, Goal(type, reason)).code
    if not isinstance(function, Fun):
        made = ir.Lambda((), code, node.span)
        cx.annotations.signature(made, Fun((), Arrow(), type))
        return made
    parameters = marks.forwarding(cx, function.parameters[function.arrow.proofs :])
    call = ir.Call(code, [*map(pass_on, parameters)], ir.Site(node.span))
    made = ir.Lambda(parameters, call, node.span)
    cx.annotations.signature(call, function)
    cx.annotations.signature(made, function)
    return made


def _main(cx: Context, node: tree.Implement, definition: Definition) -> list[ir.Statement]:
    """The first thread (ty-pool). The types of `channeg_create` and its kin give the others."""
    span, declared = node.target.span, unfold(definition.type)
    assert isinstance(declared, Fun)
    if cx.names.main_at:
        related = [Related(cx.names.main_at, "the program starts here")]
        fail("name-duplicate", span, "a program has one main0 or main", "", related)
    _claim(cx, node, definition)
    site, type = ir.Site(span), definition.type
    arguments: list[ir.Expression] = []
    if isinstance(node.body, tree.Lambda) and len(node.body.parameters) in (2, 3):
        count = Var("n", INT)
        parameters = [Parameter(cx.basic("int", count)), Parameter(cx.basic("argv", count), "!")]
        unused = len(node.body.parameters) - 2  # C's environment may be named, and is nothing
        function = Fun(parameters + [Parameter(VOID)] * unused, Arrow(), declared.result)
        type = Forall([count], [App(AT_LEAST, (count, Int(1)))], function)
        if early := definition.first_use:
            message = f"{definition.name} is implemented with arguments, and used here without"
            cx.error("type-arity", early, message, "", [Related(span, "it is implemented here")])
        definition.type = type
        vector = ir.Primitive("prim#argv", (), site)
        arguments = [ir.Primitive("prim#array_length", [vector], site), vector]
        arguments += [build.NOTHING] * unused
    local = definition.local
    code = _body(cx, _with_binders(node), type, definition)
    cx.names.define_main(ir.Call(ir.Get(local), arguments, site), span)
    return [
        ir.Define([(local, code)])
        if isinstance(code, ir.Lambda)
        else build.bound(local, code, span)
    ]


def check_externs(cx: Context) -> None:
    """Casts and axioms must not mention channels, and no proof may depend on itself."""
    for definition in cx.names.externs:
        if definition.in_library:
            continue
        if definition.kind == "castfn":
            cx.channels.forbid(definition.type, definition.span, "cast")
        elif definition.proof and not definition.implemented:
            cx.channels.forbid(definition.type, definition.span, "axiom")
        elif definition.proof:
            _refuse_circle(cx, definition)


def _refuse_circle(cx: Context, definition: Definition) -> None:
    resting_on_it = reachable(definition.users, lambda proof: proof.users)
    if definition in resting_on_it and definition.implemented:
        notes = ["help: prove it by a prfun with a termination metric, and call that"]
        message = f"the proof of {definition.name} rests on {definition.name} itself"
        cx.error("type-proof", definition.implemented, message, notes=notes)
