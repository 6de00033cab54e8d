"""What is kept from the check of a declaration: all that the others may need to know of it.

Notes are plain data. So the checker's own state never outlives a check.
"""

from __future__ import annotations

import re
from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from datsc.check.protocols.labels import session_of
from datsc.check.state.containment import ENDS
from datsc.check.state.context import Context
from datsc.check.state.entities import Definition, Step, Variable
from datsc.check.state.templates import Use
from datsc.check.terms.rewriting import identical, leaves, role_of, under_binders, unfold
from datsc.check.terms.show import show
from datsc.check.terms.terms import App, Forall, Fun, Meta, Term, Var
from datsc.diagnostics.report import Diagnostic, Outdated, Report
from datsc.lsp.rechecking.layout import Layout, tokens_of
from datsc.lsp.rechecking.results import Spelled, result_of, with_result
from datsc.resolve import tree

# What these do to types and to the set of files lasts, even if they stand inside a body.
_LASTING = re.compile("assume|absimpl|absreimpl|reassume|#?staload|#?dynload|#include")


class Note(NamedTuple):
    diagnostics: Sequence[Diagnostic]
    mentions: frozenset[int]  # the declarations whose values it names
    only_reads: Sequence[bool]  # for each function, whether it borrows and leaves unchanged
    # It changes what later declarations find, even those that do not name it: facts, say.
    leaves_traces: bool
    # The results that bodies give, by position in the group. None is a type that cannot be kept.
    inferred: dict[int, Spelled | None]
    runs: bool  # when the program starts
    is_generic: bool  # its users choose types for it
    # What a body does with those types: the templates that it uses, and where it bars channels.
    demands: frozenset[str]
    may_refuse: bool  # one of those demands may fail, whatever the declarations that it names do
    label_of: Sequence[int]  # the protocol of which it may be a label function

    @property
    def has_unknown_type(self) -> bool:
        return None in self.inferred.values()


class NoteTaker:
    """A `Supervisor`. It ignores what is reported of a declaration whose body is left out."""

    def __init__(
        self,
        layout: Layout,
        numbers: Sequence[int],
        hollow: dict[int, Note],
        report: Report,
        request: Report | None = None,
    ) -> None:
        """`request` is the report that may be called off, if this check has another."""
        self.notes: dict[int, Note] = {}
        self.has_main = False
        self._report, self._request = report, request or report
        self._reported = len(report.diagnostics)  # up to the end of the latest declaration
        self._layout, self._numbers, self._hollow = layout, iter(numbers), hollow
        self._loose: list[Var | Meta] = []  # what a later declaration may yet solve, or name

    def late(self) -> list[Diagnostic]:
        """What has been reported since the last declaration."""
        return self._report.diagnostics[self._reported :]

    @contextmanager
    def __call__(self, cx: Context, node: tree.Declaration) -> Iterator[None]:
        if self._request.is_outdated:
            raise Outdated
        if type(node) is tree.Group:
            yield
            return
        number, outer = next(self._numbers), cx.report
        # A report of its own, since the program's would drop what a macro has caused before.
        cx.report = own = Report(partial=outer.partial)
        own.errors = outer.errors
        before = self._surroundings(cx)
        marks = _Marks(len(cx.path.variables), len(cx.templates.added), cx.channels.mark())
        try:
            yield
        finally:
            cx.report = outer
            for diagnostic in () if number in self._hollow else own.diagnostics:
                outer.add(diagnostic)
        cx.counters.begin(None)
        self._reported, self.has_main = len(outer.diagnostics), bool(cx.names.main)
        if number in self._hollow:
            _restore(cx, node, self._hollow[number])
        else:
            traces = self._surroundings(cx) != before
            self.notes[number] = self._note(cx, node, own.diagnostics, marks, traces)
        types = [each.type for each in _functions(cx, node)]
        types += [each.type for each in cx.path.variables[marks.variables :]]
        self._loose = _loose_leaves([*self._loose, *types])

    def _surroundings(self, cx: Context) -> object:
        loose = [
            (each.solution, each.held_as_linear) if isinstance(each, Meta) else each.anonymous
            for each in self._loose
        ]
        return cx.facts.knowledge(), cx.path.unreachable, loose

    def _note(
        self,
        cx: Context,
        node: tree.Declaration,
        diagnostics: Sequence[Diagnostic],
        marks: _Marks,
        traces: bool,
    ) -> Note:
        step = None if isinstance(node, tree.Group) else cx.steps[-1]
        named = step.mentions if step else {}
        functions, subject = _functions(cx, node), _subject(cx, node)
        declared = [*functions, *filter(None, [subject])]
        is_template = any(each.template is not None for each in declared)
        bodies = cx.templates.added[marks.templates :] if is_template else ()
        uses = [use for body in bodies for use in body.uses]
        barred = {variable.name for variable in cx.channels.confined_since(marks.rules)}
        # A proof must not rest on itself, so its users need to see what it rests on.
        is_lemma = isinstance(node, tree.Implement) and bool(subject and subject.proof)
        return Note(
            diagnostics=diagnostics,
            mentions=frozenset(n for each in named for n in self._layout.owners_of(each.span)),
            only_reads=[each.only_reads and _borrows(each) for each in functions],
            leaves_traces=traces
            or _retypes_earlier_variable(cx, step)
            or _assumes_or_loads(node)
            # Its `implement` may give it parameters, and then refuses an earlier use.
            or any(each.name in ("main0", "main") for each in named)
            # Even though it is refused, it counts as the body of its `extern`.
            or any(each.code == "unsupported-local-implement" for each in diagnostics),
            inferred=_inferred(cx, node, functions),
            runs=bool(step and step.runs),
            is_generic=is_template
            or any(each.proof or _takes_types(each.type) for each in declared),
            demands=frozenset([*barred, *map(_described, uses)]),
            may_refuse=is_lemma or bool(barred) or any(_may_fail(use, declared) for use in uses),
            label_of=self._protocol_of(subject) if subject and type(node) is tree.Extern else (),
        )

    def _protocol_of(self, function: Definition) -> Sequence[int]:
        type = under_binders(function.type)
        if function.calls is None or not isinstance(type, Fun):
            return ()
        protocol = unfold(session_of(type.parameters[0].type))
        span = protocol.const.span if isinstance(protocol, App) else None
        return self._layout.owners_of(span) if span else ()


class _Marks(NamedTuple):
    """The lengths of the checker's lists before a declaration."""

    variables: int
    templates: int
    rules: int


def _functions(cx: Context, node: tree.Declaration) -> list[Definition]:
    symbols = [symbol for symbol, _ in node.functions] if isinstance(node, tree.Functions) else ()
    return [each for each in map(cx.names.values.get, symbols) if isinstance(each, Definition)]


def _subject(cx: Context, node: tree.Declaration) -> Definition | None:
    """What an `extern` declares, or an `implement` gives a body."""
    named = node.target if isinstance(node, tree.Implement) else node
    found = (
        cx.names.values.get(named.symbol) if isinstance(named, tree.Name | tree.Extern) else None
    )
    return found if isinstance(found, Definition) else None


def _inferred(
    cx: Context, node: tree.Declaration, functions: Sequence[Definition]
) -> dict[int, Spelled | None]:
    if not isinstance(node, tree.Functions):
        return {0: None} if isinstance(node, tree.Values | tree.MutableVariable) else {}
    return {
        at: None if written.result else result_of(cx, function.type)
        for at, (function, (_, written)) in enumerate(zip(functions, node.functions, strict=False))
        if not written.result or function.type.flexible
    }


def _restore(cx: Context, node: tree.Declaration, note: Note) -> None:
    """Gives functions whose bodies were left out what those bodies would have given them."""
    for at, function in enumerate(_functions(cx, node)):
        function.only_reads = note.only_reads[at]
        if (result := note.inferred.get(at)) is not None:
            function.type = with_result(cx, function.type, result)


def _borrows(function: Definition) -> bool:
    """Ends do not count, since no caller takes one to be only read."""
    type = under_binders(function.type)
    lent = [each for each in type.parameters if each.mode == "!"] if isinstance(type, Fun) else []
    return any(function.template is not None or role_of(each.type) not in ENDS for each in lent)


def _takes_types(type: Term) -> bool:
    head = unfold(type)
    return isinstance(head, Forall) and (
        any(not each.sort.is_index for each in head.variables) or _takes_types(head.body)
    )


def _may_fail(use: Use, declared: Container[Definition]) -> bool:
    """A `fun{a}` has a body for every type, but must not call itself with ever larger ones."""
    if use.template in declared:
        return not all(isinstance(unfold(each), Var) for each in use.arguments)
    return use.template.is_extern or use.template.in_library


def _described(use: Use) -> str:
    hooks = [(each.template.name, *map(show, each.pattern)) for each in use.scope]
    return repr((use.template.name, *map(show, use.arguments), hooks))


def _loose_leaves(types: Sequence[Term]) -> list[Var | Meta]:
    found = (leaf for type in types for leaf in leaves(type))
    return [*{leaf: None for leaf in found if isinstance(leaf, Meta) or leaf.anonymous}]


def _retypes_earlier_variable(cx: Context, step: Step | None) -> bool:
    earliest: dict[Variable, Term] = {}
    for variable, state in cx.path.trail:
        if variable.step and variable.step is not step:
            if state.linear or variable.state.linear:
                return True
            earliest.setdefault(variable, state.type)
    return not all(identical(type, variable.type) for variable, type in earliest.items())


def _assumes_or_loads(node: tree.Declaration) -> bool:
    source, start, end = node.span
    if isinstance(node, tree.Assume):
        return True
    # The search spares a walk over each body. The tokens tell a keyword from a comment.
    may_do = _LASTING.search(source.text, start, end)
    return bool(may_do) and any(_LASTING.fullmatch(text) for _, text in tokens_of(node.span))
