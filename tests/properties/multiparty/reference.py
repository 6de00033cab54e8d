"""The rules of docs/multiparty.md, written again. It shares nothing with the compiler.

A state is never generalised: each point holds the exact values that the role knows there, over
the indices that it has met. So a set of points is visited again for other values, a few times.
"""

from collections import Counter
from itertools import count

from properties.multiparty.protocols import Call, Message, Sum

MOST_VISITS = 6


class Refusal(Exception):
    pass


def _nodes(node):
    yield node
    if isinstance(node, Message):
        yield from _nodes(node.rest)
    elif not isinstance(node, Call):
        for branch in node:
            yield from _nodes(branch)


def _firsts(protocol, node, entered=()):
    if isinstance(node, Message):
        return [node]
    if not isinstance(node, Call):
        return [first for branch in node for first in _firsts(protocol, branch, entered)]
    if node.part in entered:
        raise Refusal("unguarded")
    return _firsts(protocol, protocol.parts[node.part].body, (*entered, node.part))


def _ahead(protocol, body):
    """Every message that may still come."""
    bodies, entered = [body], set()
    for node in (node for each in bodies for node in _nodes(each)):
        if isinstance(node, Message):
            yield node
        elif isinstance(node, Call) and node.part not in entered:
            entered.add(node.part)
            bodies.append(protocol.parts[node.part].body)


def _check_form(protocol):
    for node in (node for part in protocol.parts for node in _nodes(part.body)):
        firsts = _firsts(protocol, node)
        if type(node) is tuple and node[1:] and not all(_firsts(protocol, b) for b in node):
            raise Refusal("silent branch")
        if any(each.sender == each.receiver for each in firsts):
            raise Refusal("to oneself")
        if len({each.sender for each in firsts}) > 1:
            raise Refusal("two choosers")
        if len({each.label for each in firsts}) < len(firsts):
            raise Refusal("label twice")
    if {r for each in _ahead(protocol, Call(0)) for r in each[:2]} != set(protocol.roles):
        raise Refusal("idle role")


def _value(index, known):
    """None if the role does not know it."""
    if all(name in known for name in index.names):
        parts = [known[name] for name in index.names]
        names = sorted(name for part in parts for name in part.names)
        return Sum(tuple(names), index.constant + sum(part.constant for part in parts))
    return None


def _agreed(one, other):
    return {name: value for name, value in one.items() if other.get(name) == value}


class _Role:
    """A point is a body with its place in the text, since equal bodies are different points."""

    def __init__(self, protocol, role):
        self.protocol, self.role = protocol, role
        self.forgotten = set()
        self.atoms = (f"v{number}" for number in count())

    def offers(self, place, node, known, entries):
        if isinstance(node, Message):
            return [(place, node, known)]
        if not isinstance(node, Call):
            ways = [self.offers((*place, at), b, known, entries) for at, b in enumerate(node)]
            return [offer for way in ways for offer in way]
        parameters, body = self.protocol.parts[node.part]
        given = {p: _value(a, known) for p, a in zip(parameters, node.arguments, strict=True)}
        for name, value in given.items():
            if value is None or entries.setdefault(name, value) != value:
                self.forgotten.add(name)
        kept = {name: value for name, value in given.items() if name not in self.forgotten}
        return self.offers((node.part,), body, kept, entries)

    def menus(self, kernel):
        """For each point that the others may reach unseen: its body, and the role's messages."""
        points, menus, entries, pending = {}, {}, {}, list(kernel)
        while pending:
            place, body, known = pending.pop()
            if place in points and (known := _agreed(points[place], known)) == points[place]:
                continue
            points[place], offers = known, self.offers(place, body, known, entries)
            menus[place] = body, [each for each in offers if self.role in each[1][:2]]
            pending += [(at, m.rest, k) for at, m, k in offers if self.role not in m[:2]]
        return menus

    def faults(self):
        while True:
            before = set(self.forgotten)
            found = set(self.search())
            if before == self.forgotten:
                return found

    def search(self):
        seen, visits, pending = set(), Counter(), []
        for at, (parameters, _) in enumerate(self.protocol.parts):
            known = {name: Sum((name,), 0) for name in parameters}
            pending.append([((at,), Call(at, tuple(known.values())), known)])
        for kernel in pending:
            places = frozenset(place for place, _, _ in kernel)
            if (key := _up_to_names(kernel)) in seen or visits[places] >= MOST_VISITS:
                continue
            seen.add(key)
            visits[places] += 1
            points = self.menus(kernel).values()
            if menus := [menu for _, menu in points if menu]:
                yield from self.faults_of_kind([body for body, _ in points], menus)
                offers = [offer for menu in menus for offer in menu]
                for label in sorted({message.label for _, message, _ in offers}):
                    pending.append((yield from self.merge(o for o in offers if o[1][2] == label)))

    def faults_of_kind(self, bodies, menus):
        if not all(any(self.role in m[:2] for m in _ahead(self.protocol, b)) for b in bodies):
            yield "finished or not"
        senders = {message.sender for menu in menus for _, message, _ in menu}
        if len(senders) > 1:
            yield "send or receive" if self.role in senders else "two senders"
        elif self.role in senders and len({frozenset(o[1][1:3] for o in m) for m in menus}) > 1:
            yield "two menus"

    def merge(self, offers):
        """Yields the faults of messages with one label, and returns the points after them."""
        atoms, kernel, payloads, guards = {}, [], set(), set()
        for place, message, before in offers:
            unknown = [name for name in message.mentioned if name not in before]
            if message.sender == self.role and set(unknown) - set(message.new):
                yield "unknown index"
            known = before | {
                name: Sum((atoms.setdefault(at, next(self.atoms)),), 0)
                for at, name in enumerate(unknown)
            }
            payloads.add(tuple(_value(p, known) if type(p) is Sum else p for p in message.payloads))
            guards.add(frozenset(_guard(_value(i, known), sign) for i, sign in message.guards))
            kernel.append((place, message.rest, known))
        if len(payloads) > 1:
            yield "two payloads"
        if len(guards) > 1:
            yield "two guards"
        return kernel


def _guard(index, is_positive):
    """What must not be negative: its names, their sign, and a constant."""
    if is_positive:
        return index.names, True, index.constant - 1
    return index.names, not index.names, -index.constant


def _up_to_names(kernel):
    numbers = {}
    return tuple(
        (
            place,
            *(
                (n, v.constant, *(numbers.setdefault(a, len(numbers)) for a in v.names))
                for n, v in sorted(known.items())
            ),
        )
        for place, _, known in sorted(kernel, key=lambda point: point[0])
    )


def faults(protocol):
    """The rules that the protocol breaks."""
    try:
        _check_form(protocol)
    except Refusal as refusal:
        return {str(refusal)}
    return {fault for role in protocol.roles for fault in _Role(protocol, role).faults()}
