"""Keeps the items of a list in a Python list for as long as no code needs its nodes.

- A loop that conses onto a variable, and at last reverses it, appends instead.
- A loop that walks down a list which was just made of a sequence, such as that one or the chars of
  a string, walks over the sequence. If no other code uses the list, it is never made.

So a map, a filter and a fold in a row make no node. Each loop still ends before the next begins.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from itertools import pairwise

from datsc.core import ir
from datsc.core.analysis.primitives import is_stable
from datsc.core.build import NOTHING
from datsc.core.traverse import (
    all_definitions,
    as_block,
    assigns,
    callee,
    rebuild,
    rebuild_program,
    rewrite_tails,
    root_of,
    substitute,
    tails,
    top_level_locals,
    used_locals,
    walk,
)

# The library's functions that put the items of one list, last first, before another.
_REVERSALS = ("_list_onto", "_list_onto_vt", "_list_vt_onto")
_CHAINS = ("rt#data.chain", "rt#data.writable_chain")


def chain_of(
    items: ir.Expression, maker: ir.Lambda, site: ir.Site, *rest: ir.Expression
) -> ir.Expression:
    """The list of a sequence that never changes again, with the nodes that `maker` makes."""
    made = [node.constructor for node in walk(maker) if isinstance(node, ir.Construct)]
    return ir.Primitive(_CHAINS[any(each.mutable for each in made)], [items, *rest], site)


def use_python_lists(program: ir.Program) -> ir.Program:
    nodes = list(walk(as_block(program)))
    if not any(isinstance(node, ir.Iterate) for node in nodes):
        return program
    reversals = {
        name: function
        for name, function in all_definitions(program).items()
        if name.name in _REVERSALS and function.span.source.in_library
    }

    def build(node: ir.Expression) -> ir.Expression:
        node = rebuild(node, build)
        if isinstance(node, ir.Iterate) and reversals:
            for position in range(len(node.parameters)):
                if appending := _appending(node, position, reversals):
                    return appending
        return _without_write_backs(node) if isinstance(node, ir.Block) else node

    program = rebuild_program(program, build)
    return rebuild_program(program, _Walks(program).rewrite)


def _is_plain(local: ir.Local) -> bool:
    return local.storage == "value" and local.role == "plain"


def _is_nil(node: ir.Expression) -> bool:
    return isinstance(node, ir.Construct) and not node.items


def _without_write_backs(block: ir.Block) -> ir.Block:
    """Lending an item by reference empties its slot and fills it again, even if it is only read."""
    dropped: set[ir.Statement] = set()
    for first, second in pairwise(block.statements):
        match first, second:
            case (
                ir.Bind(ir.Anything(ir.Local() as lent), ir.Primitive("prim#array_get")),
                ir.Bind(ir.Anything(ir.Local() as copy), ir.Primitive("prim#array_get")),
            ) if _is_plain(lent) and _is_plain(copy):
                returns = [each for each in block.statements if _gives_back(each, lent, copy)]
                if returns and used_locals(block).count(lent) == 1:
                    dropped.update([first, *returns])
    for at, statement in enumerate(block.statements):
        match statement:
            case ir.Bind(ir.Anything(ir.Local() as item), ir.GetSlot() as slot) if (
                item.storage != "cell"
            ):
                owner = root_of(slot)
                if not owner or not _is_plain(owner) or item.holds or assigns(block, item):
                    continue
                writes = [s for s in block.statements[at:] if _writes(s, owner, slot.index)][:2]
                match writes:
                    case [
                        ir.Bind(_, ir.SetSlot(value=ir.Vacant())),
                        ir.Bind(_, ir.SetSlot(value=ir.Get(back))),
                    ] if back is item and isinstance(slot.node, ir.Get):
                        dropped.update(writes)
    return ir.Block([each for each in block.statements if each not in dropped], block.result)


def _gives_back(statement: ir.Statement, lent: ir.Local, item: ir.Local) -> bool:
    match statement:
        case ir.Bind(_, ir.Primitive("rt#arrays.give_back", [_, _, ir.Get(old), ir.Get(new)])):
            return old is lent and new is item
    return False


def _writes(statement: ir.Statement, owner: ir.Local, index: int) -> bool:
    match statement:
        case ir.Bind(ir.Anything(None), ir.SetSlot(ir.Get(node), _, at)):
            return node is owner and at == index
    return False


def _appending(
    loop: ir.Iterate, position: int, reversals: dict[ir.Local, ir.Lambda]
) -> ir.Expression | None:
    done = loop.parameters[position]
    if not _is_plain(done) or not _is_nil(loop.arguments[position]):
        return None
    ends = [*tails(loop.body), loop.result or NOTHING]
    calls = {
        node
        for end in ends
        if not isinstance(end, ir.Recur)
        for node in walk(end, into_functions=False)
        if isinstance(node, ir.Call) and callee(node) in reversals
        if isinstance(node.arguments[0], ir.Get) and node.arguments[0].local is done
    }
    if not calls:
        return None
    items, site = ir.Local(done.name), next(iter(calls)).site
    is_odd = False

    def link(node: ir.Expression) -> ir.Expression:
        if isinstance(node, ir.Call) and node in calls and (name := callee(node)):
            rest = [link(other) for other in node.arguments[1:] if not _is_nil(other)]
            return chain_of(ir.Get(items), reversals[name], node.site, *rest)
        return rebuild(node, link)

    def append(tail: ir.Expression) -> ir.Expression:
        nonlocal is_odd
        if not isinstance(tail, ir.Recur):
            return tail
        before, after = tail.arguments[:position], tail.arguments[position + 1 :]
        again = ir.Recur([*before, *after])
        match tail.arguments[position]:
            case ir.Get(same) if same is done:
                return again
            case ir.Construct(_, [item, ir.Get(same)]) if same is done and (
                is_stable(item) or all(map(is_stable, before))
            ):
                adding = ir.Primitive("prim#append", [ir.Get(items), item], site)
                return ir.Block([ir.Bind(ir.Anything(), adding, site)], again)
        is_odd = True
        return tail

    shorter = ir.Iterate(
        [*loop.parameters[:position], *loop.parameters[position + 1 :]],
        [*loop.arguments[:position], *loop.arguments[position + 1 :]],
        rewrite_tails(link(loop.body), append),
        loop.result and link(loop.result),
    )
    if is_odd or done in used_locals(shorter):
        return None
    return ir.Block(
        [ir.Bind(ir.Anything(items), ir.Primitive("prim#new_list", (), site), site)], shorter
    )


def _sequence(node: ir.Expression) -> tuple[ir.Expression, ir.Site] | None:
    """Code like this, which gives the sequence that this makes its list of."""
    match node:
        case ir.Primitive(name, [items], site) if name in _CHAINS:
            return items, site
        case ir.Primitive("rt#strings.explode", text, site):
            return ir.Primitive("rt#strings.chars", text, site), site
        case ir.Block(result=result) | ir.Iterate(result=result) if result:
            if found := _sequence(result):
                return replace(node, result=found[0]), found[1]
    return None


class _Walks:
    def __init__(self, program: ir.Program) -> None:
        nodes = list(walk(as_block(program)))
        sites = {
            local: found[1]
            for node in nodes
            if isinstance(node, ir.Block)
            for each in node.statements
            if isinstance(each, ir.Bind) and isinstance(each.pattern, ir.Anything)
            if (local := each.pattern.local)
            and _is_plain(local)
            and (found := _sequence(each.value))
        }
        walks = Counter(
            start.local
            for node in nodes
            if isinstance(node, ir.Iterate)
            for position, start in enumerate(node.arguments)
            if isinstance(start, ir.Get) and start.local in sites
            if _indexed(node, position, start.local, sites[start.local])
        )
        uses = Counter(used_locals(as_block(program))) if walks else walks
        top_level = top_level_locals(program)
        # The variables that will have a sequence in the place of their list.
        self._sites = {x: sites[x] for x in walks if walks[x] == uses[x] and x not in top_level}

    def rewrite(self, node: ir.Expression) -> ir.Expression:
        node = rebuild(node, self.rewrite)
        if isinstance(node, ir.Block):
            node.statements = [self._statement(each) for each in node.statements]
        if not isinstance(node, ir.Iterate):
            return node
        for position, start in enumerate(node.arguments):
            if isinstance(start, ir.Get) and start.local in self._sites:
                indexed = _indexed(node, position, start.local, self._sites[start.local])
                assert indexed is not None
                return indexed
            if all(map(is_stable, node.arguments[:position])) and (found := _sequence(start)):
                items = ir.Local("items")
                if indexed := _indexed(node, position, items, found[1]):
                    return ir.Block([ir.Bind(ir.Anything(items), *found)], indexed)
        return node

    def _statement(self, statement: ir.Statement) -> ir.Statement:
        match statement:
            case ir.Bind(ir.Anything(local), value) if local in self._sites:
                found = _sequence(value)
                assert found is not None
                return replace(statement, value=found[0])
        return statement


def _indexed(loop: ir.Iterate, position: int, items: ir.Local, site: ir.Site) -> ir.Iterate | None:
    """The loop with an index for its list, if it only takes one item off that in each round."""
    xs, index = loop.parameters[position], ir.Local("index", "int")
    match loop.body:
        case ir.If(ir.HasConstructor(ir.Get(tested), constructor), more, leave) if tested is xs:
            if not constructor.arity:
                more, leave = leave, more
        case _:
            return None
    rests: dict[ir.Local, ir.Expression] = {}
    rest = ir.Local("rest")

    def item() -> ir.Expression:
        return ir.Primitive("prim#array_get", [ir.Get(items), ir.Get(index)], site)

    def statement(old: ir.Statement) -> list[ir.Statement]:
        match old:
            case ir.Bind(ir.Deconstruct(_, [first, ir.Anything(tail)]), ir.Get(whole)) if (
                whole is xs
            ):
                rests.update({tail: ir.Get(rest)} if tail else {})
                if isinstance(first, ir.Anything):
                    return [ir.Bind(first, item(), old.site)]
                part = ir.Local("item")
                return [
                    ir.Bind(ir.Anything(part), item(), site),
                    ir.Bind(first, ir.Get(part), site),
                ]
            case ir.Bind(ir.Anything(ir.Local() as tail), ir.GetSlot(ir.Get(whole), _, 1)) if (
                whole is xs
            ):
                rests[tail] = ir.Get(rest)
                return []
        return [old]

    def read(node: ir.Expression) -> ir.Expression:
        match node:
            case ir.GetSlot(ir.Get(whole), _, slot) if whole is xs:
                return ir.Get(rest) if slot else item()
            case ir.Block():
                node = ir.Block(
                    [new for old in node.statements for new in statement(old)], node.result
                )
        return rebuild(node, read)

    def step(tail: ir.Expression) -> ir.Expression:
        if isinstance(tail, ir.Recur):
            arguments = list(tail.arguments)
            if not isinstance(given := arguments[position], ir.Get) or given.local is not rest:
                return ir.Get(xs)  # which refuses the loop
            arguments[position] = ir.Primitive("prim#add", [ir.Get(index), ir.Constant(1)], site)
            return ir.Recur(arguments)
        return tail

    more = read(more)
    if not all(map(_is_plain, [xs, *rests])):
        return None
    size = ir.Primitive("prim#array_length", [ir.Get(items)], site)
    test = ir.Primitive("prim#lt", [ir.Get(index), size], site)
    body = rewrite_tails(ir.If(test, substitute(more, rests), leave), step)
    if not {xs, rest}.isdisjoint(used_locals(ir.Tuple([body, loop.result or NOTHING]))):
        return None
    parameters, arguments = list(loop.parameters), list(loop.arguments)
    parameters[position], arguments[position] = index, ir.Constant(0)
    return ir.Iterate(parameters, arguments, body, loop.result)
