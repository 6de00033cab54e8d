"""How each call is made: whether it is awaited, and how it keeps the stack small."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

from datsc.core import ir
from datsc.core.analysis.flow import Caller, callees
from datsc.core.analysis.graphs import components, reachable
from datsc.core.analysis.primitives import STARTS_THREAD, blocks, is_stable
from datsc.core.traverse import as_block, tails, walk

_Calls = Mapping[ir.Lambda, list[Caller]]


class Conventions:
    """The calling conventions of an optimised program."""

    def __init__(self, program: ir.Program) -> None:
        self._callees = callees(program)
        functions = [node for node in walk(as_block(program)) if isinstance(node, ir.Lambda)]
        calls: dict[ir.Lambda, list[Caller]] = {function: [] for function in functions}
        # A thread is a coroutine in any case, so its own closure may as well be one.
        primitively_blocking = {
            body
            for node in walk(as_block(program))
            if isinstance(node, ir.Primitive) and node.name in STARTS_THREAD
            for body in node.arguments
            if isinstance(body, ir.Lambda)
        }
        for function in functions:
            for node in walk(function.body, into_functions=False):
                if isinstance(node, ir.Primitive) and blocks(node):
                    primitively_blocking.add(function)
                elif isinstance(node, ir.Call | ir.Primitive) and self._is_call(node):
                    calls[function].append(node)

        graph = self._graph(calls)
        callers = defaultdict(list)
        for function, targets in graph.items():
            for target in targets:
                callers[target].append(function)
        self.blocking = reachable(primitively_blocking, callers.__getitem__)

        # Tail calls in a cycle that no pass turned into a loop. The function returns such a call
        # unmade, and its caller makes it, so the stack does not grow.
        self.deferred: set[Caller] = set()
        self._deferring: set[ir.Lambda] = set()
        self._find_deferred(functions)
        # Blocking calls that go through `datsrt.stack`. Each cycle of blocking calls has one or
        # more, since deeply nested `await` crashes CPython.
        self.nested: set[Caller] = set()
        self._find_nested({f: calls[f] for f in functions if f in self.blocking})
        # Those that may run at any depth of Python's stack. Blocking recursion uses none of it.
        plain = {f: graph[f] for f in functions if f not in self.blocking}
        cycles = [f for cycle in components(plain) for f in cycle if cycle[1:] or f in plain[f]]
        self.deep = reachable(cycles, plain.__getitem__)

    def is_plain(self, function: ir.Lambda) -> bool:
        """Whether calling it gives its result, and neither a coroutine nor a deferred call."""
        return function not in self.blocking and function not in self._deferring

    def may_block(self, call: Caller) -> bool:
        return not self.blocking.isdisjoint(self._callees[call])

    def may_defer(self, call: Caller) -> bool:
        return not self._deferring.isdisjoint(self._callees[call])

    def gives_coroutine(self, call: Caller) -> bool:
        """Whether the call always gives a coroutine, whose result is never a deferred call."""
        return self.blocking.issuperset(self._callees[call]) and not self.may_defer(call)

    def can_hand_on(self, call: ir.Call) -> bool:
        """Whether a function that only makes this call can return its coroutine unawaited.

        The arguments then run before the thread starts, so they must be stable. The function's
        frame is gone too, so a failure inside the library would have no source line.
        """
        return (
            self.gives_coroutine(call)
            and call not in self.nested
            and all(map(is_stable, [call.function, *call.arguments]))
            and not any(target.span.source.in_library for target in self._callees[call])
        )

    def _is_call(self, node: Caller) -> bool:
        starts_thread = isinstance(node, ir.Primitive) and node.name in STARTS_THREAD
        return node in self._callees and not starts_thread

    def _graph(self, calls: _Calls) -> dict[ir.Lambda, list[ir.Lambda]]:
        return {
            function: [target for call in made for target in self._callees[call]]
            for function, made in calls.items()
        }

    def _find_deferred(self, functions: list[ir.Lambda]) -> None:
        tail_calls: _Calls = {
            function: [tail for tail in tails(function.body) if isinstance(tail, ir.Call)]
            for function in functions
        }
        for cycle in map(set, components(self._graph(tail_calls))):
            for function in cycle:
                for call in tail_calls[function]:
                    # The frame must stay if it alone holds something. A callee holds its cells too.
                    keeps_frame = any(local.storage != "cell" for local in call.site.held)
                    if not cycle.isdisjoint(self._callees[call]) and not keeps_frame:
                        self.deferred.add(call)
                        self._deferring.add(function)

    def _find_nested(self, calls: _Calls) -> None:
        for cycle in components(self._graph(calls)):
            # Every cycle has a call to the same or an earlier function, so nesting those is enough.
            # A deferred call cannot be nested, so a group that has one nests every call.
            take_all = not self._deferring.isdisjoint(cycle)
            behind = set(cycle) if take_all else set()
            for function in cycle:
                behind.add(function)
                self.nested.update(
                    call for call in calls[function] if not behind.isdisjoint(self._callees[call])
                )
