"""Takes a record apart into variables that are named after its fields.

    it.price * it.count        count, _, price = it
                               price * count

Where only a few of its fields are read, that would be slower, and the index gets a name instead.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from datsc.core import build, ir
from datsc.core.traverse import (
    as_block,
    children,
    rebuild,
    rebuild_program,
    rebuild_statement,
    restarts,
    top_level_locals,
    walk,
)
from datsc.diagnostics.source import Span

_Parts: TypeAlias = Mapping[ir.Local, Sequence[ir.Anything]]  # of the records that are apart


def unpack_records(program: ir.Program) -> ir.Program:
    reads: dict[ir.Local, list[ir.Field]] = defaultdict(list)
    for node in walk(as_block(program)):
        if isinstance(node, ir.Field) and (record := _record_of(node)):
            reads[record].append(node)
    shared = top_level_locals(program)
    chosen = {
        record: {read.index for read in fields}
        for record, fields in reads.items()
        if record not in shared and len(fields) > 1 and 2 * len(fields) >= len(fields[0].labels)
    }
    if not chosen:
        return program
    unpacker = _Unpacker(chosen, ir.Site(_some_span(program)))
    return rebuild_program(program, lambda node: unpacker.rewrite(node, {}))


def _some_span(program: ir.Program) -> Span:
    """Unpacking cannot fail, so its site is never shown."""
    statement = next(s for s in program.statements if isinstance(s, ir.Bind) or s.functions)
    return statement.site.span if isinstance(statement, ir.Bind) else statement.functions[0][1].span


def _record_of(read: ir.Field) -> ir.Local | None:
    match read:
        case ir.Field(ir.Get(ir.Local(storage="value") as record)) if read.labels:
            return record
    return None


def _sure_reads(node: ir.Expression) -> Iterator[ir.Field]:
    """Those that every run of the code makes, of records that are bound outside it."""
    pending = [node]
    while pending:
        node = pending.pop()
        if isinstance(node, ir.Field):
            yield node
        if isinstance(node, ir.If):
            pending.append(node.test)
        elif isinstance(node, ir.Iterate):
            pending += node.arguments
        elif not isinstance(node, ir.Block | ir.Lambda | ir.Loop | ir.Try):
            pending += reversed(children(node))


class _Unpacker:
    def __init__(self, wanted: Mapping[ir.Local, set[int]], site: ir.Site) -> None:
        self._wanted = wanted
        self._site = site

    def rewrite(self, node: ir.Expression, parts: _Parts) -> ir.Expression:
        match node:
            case ir.Field(ir.Get(record), index) if record in parts:
                if part := parts[record][index].local:
                    return ir.Get(part)
            case ir.Lambda():  # it keeps the record itself, where a failure looks for its ends
                return replace(node, body=self._body(node.body, {}))
            case ir.Iterate():
                arguments = [self.rewrite(argument, parts) for argument in node.arguments]
                result = node.result and self.rewrite(node.result, parts)
                return ir.Iterate(node.parameters, arguments, self._body(node.body, parts), result)
            case ir.Block():
                return self._block(node.statements, node.result, parts)
        return rebuild(node, lambda child: self.rewrite(child, parts))

    def _body(self, node: ir.Expression, parts: _Parts) -> ir.Expression:
        if isinstance(node, ir.If) and restarts(node):  # its test is to be the head of a loop
            return self._branches(node, parts)
        if isinstance(node, ir.Block):
            return self._block(node.statements, node.result, parts)
        return self._block((), node, parts)

    def _branches(self, node: ir.If, parts: _Parts) -> ir.Expression:
        then, otherwise = self._body(node.then, parts), self._body(node.otherwise, parts)
        return ir.If(self.rewrite(node.test, parts), then, otherwise)

    def _block(
        self, statements: Sequence[ir.Statement], result: ir.Expression, parts: _Parts
    ) -> ir.Expression:
        done: list[ir.Statement] = []
        for statement in statements:
            if isinstance(statement, ir.Bind):
                parts = self._take_apart(statement.value, parts, done)
            done.append(rebuild_statement(statement, partial(self.rewrite, parts=parts)))
        parts = self._take_apart(result, parts, done)
        if isinstance(result, ir.If):
            return build.block(done, self._branches(result, parts))
        return build.block(done, self.rewrite(result, parts))

    def _take_apart(self, code: ir.Expression, parts: _Parts, out: list[ir.Statement]) -> _Parts:
        for read in _sure_reads(code):
            record = _record_of(read)
            if record and record in self._wanted and record not in parts:
                items = [
                    ir.Anything(ir.Local(label) if index in self._wanted[record] else None)
                    for index, label in enumerate(read.labels)
                ]
                out.append(ir.Bind(ir.Unpack(items), read.tuple, self._site))
                parts = {**parts, record: items}
        return parts
