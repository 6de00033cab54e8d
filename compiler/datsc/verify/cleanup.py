"""What a failure finds: the ends that a site cancels, and those that a handler goes on with."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager

from datsc.core import ir
from datsc.core.types import Type
from datsc.verify.agreement import joined
from datsc.verify.places import Place, Places, State
from datsc.verify.states import EMPTY, Refusal, alternatives, gone, has_end, holds_anyway, is_stale


class Cleanup:
    """For one function. Only in `final` code do the sites say what they hold."""

    def __init__(self, places: Places, *, final: bool) -> None:
        self._places = places
        self._final = final
        self.lent: Sequence[ir.Local] = ()  # the parameters that a caller would cancel
        self.waiting: list[Type] = []  # operands that their operation has not taken yet
        self._spared: frozenset[ir.Local] = frozenset()
        self._handlers: list[State] = []  # what the handler of each enclosing `try` will find

    def site(self, site: ir.Site, in_use: Collection[Place] = ()) -> None:
        """An operation may fail here, while it borrows some places."""
        if self._final:
            self._confirm(site.held, {place.root for place in in_use})
        if not self._handlers:
            return
        places, before = self._places, self._places.state
        places.state = dict(before)
        for place in in_use:
            if has_end(places.at(place)):  # nobody knows how far the operation got
                places.write(place, EMPTY)
        for found in self._handlers:
            for local, type in found.items():
                found[local] = joined(type, places.state.get(local, type))
        places.state = before

    def _confirm(self, held: Collection[ir.Local], in_use: set[ir.Local]) -> None:
        state = self._places.state
        if any(map(has_end, self.waiting)):
            raise Refusal("a failure here would lose an end that is in no variable")
        for local, type in state.items():
            # Inlined code that takes a generic record apart knows if the rest is plain.
            may_hold = type.holds and (holds_anyway(type) or not is_stale(type))
            may_hold |= local in in_use and local.storage == "cell" and local.holds
            if may_hold and local.owns and local not in held and local not in self._spared:
                raise Refusal(f"a failure here would not cancel {local.name}")
        for local in held:
            is_owned = local.owns and local in state and state[local].kind != "view"
            if not is_owned or local in self._spared:
                raise Refusal(f"a failure here would cancel {local.name}, which it must leave")
        for local in (*held, *self.lent):
            if is_stale(state[local]):
                raise Refusal(f"a failure here would cancel what has moved out of {local.name}")

    @contextmanager
    def trying(self, node: ir.Try) -> Iterator[State]:
        """Surrounds the body. Gives the state in which the handlers start, once that has ended."""
        entry, spared, waiting = self._places.state, self._spared, self.waiting
        kept = {x: type for x, type in entry.items() if x.owns and x not in node.forfeits}
        found = dict(entry)
        self._places.state = {**entry, **{x: EMPTY for x in node.forfeits if x in entry}}
        self.site(node.site)
        self._places.state, self.waiting = entry, []
        self._spared = spared.union(x for x, type in kept.items() if type.holds)
        self._handlers.append(found)
        yield found
        self._handlers.pop()
        self._spared, self.waiting = spared, waiting
        for local, type in kept.items():
            if type.holds and len(alternatives(found[local])) > len(alternatives(type)):
                raise Refusal(f"the body of a try uses {local.name}, which its handlers keep")
        for local in node.forfeits:
            if local in found:
                # Its end has been cancelled, unless it had moved and left a reference behind.
                is_void = local.storage != "value" and not is_stale(found[local])
                found[local] = EMPTY if is_void else gone(found[local])
