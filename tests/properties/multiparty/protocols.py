"""Global protocols as plain data: their text, their runs, and a generator of them."""

from itertools import count, pairwise
from typing import NamedTuple

ROLES = "abcd"
LABELS = "xyzw"
PIPE = "chneg(snd(int) :: nil)"
LONGEST_RUN = 14


class Sum(NamedTuple):
    """An index. As a payload it stands for `int(index)`, and as a guard for `index > 0`."""

    names: tuple
    constant: int

    def __str__(self):
        text = " + ".join(self.names) or "0"
        return f"{text} {'-' if self.constant < 0 else '+'} {abs(self.constant)}"

    def at(self, values):
        return sum(values[name] for name in self.names) + self.constant


class Guard(NamedTuple):
    index: Sum
    is_positive: bool

    def __str__(self):
        return f"{self.index} {'>' if self.is_positive else '<='} 0"


class Call(NamedTuple):
    part: int
    arguments: tuple = ()


class Message(NamedTuple):
    """A body is a `Call`, or a tuple of branches. A branch is a `Message` or a `Call`."""

    sender: str
    receiver: str
    label: str
    new: tuple
    guards: tuple
    payloads: tuple  # each is a `Sum`, or the text of a type
    rest: tuple

    @property
    def mentioned(self):
        sums = [each for each in self.payloads if isinstance(each, Sum)]
        sums += [Sum(self.new, 0), *(guard.index for guard in self.guards)]
        return list(dict.fromkeys(name for each in sums for name in each.names))


class Part(NamedTuple):
    parameters: tuple
    body: tuple


class Protocol(NamedTuple):
    roles: str
    parts: list

    def __str__(self):
        lines = []
        for at, (parameters, body) in enumerate(self.parts):
            head = f"p{at}{_listed(f'{name}: int' for name in parameters)}"
            head = f"and {head}" if at else f"datasession {head} among {', '.join(self.roles)}"
            lines.append(f"{head} = {_text(body)}")
        return "\n".join(lines)


def _listed(items):
    text = ", ".join(map(str, items))
    return text and f"({text})"


def _text(node):
    if isinstance(node, Call):
        return f"p{node.part}{_listed(node.arguments)}"
    if not isinstance(node, Message):
        text = " | ".join(map(_text, node))
        return f"({text})" if node[1:] else text or "nil"
    start = "".join([*(f"{{{n}: int}} " for n in node.new), *(f"{{{g}}} " for g in node.guards)])
    types = ", ".join(f"int({p})" if isinstance(p, Sum) else p for p in node.payloads)
    return f"{start}{node.sender} -> {node.receiver}: {node.label}({types}) :: {_text(node.rest)}"


class Event(NamedTuple):
    message: Message
    values: dict  # of the indices in scope


def run_of(protocol, random, arguments):
    """One run of the protocol itself, and whether it reaches `nil`. It knows no projection."""

    def offers(node, values):
        if isinstance(node, Call):
            parameters, body = protocol.parts[node.part]
            given = [each.at(values) for each in node.arguments]
            return offers(body, dict(zip(parameters, given, strict=True)))
        if isinstance(node, Message):
            return [Event(node, values)]
        return [event for branch in node for event in offers(branch, values)]

    events = []
    ways = offers(Call(0, [Sum((), each) for each in arguments]), {})
    while ways and len(events) < LONGEST_RUN:
        tries = [
            Event(message, values | {name: random.randint(-3, 5) for name in message.new})
            for message, values in random.choices(ways, k=20)
        ]
        allowed = [
            Event(message, values)
            for message, values in tries
            if all((guard.index.at(values) > 0) == guard.is_positive for guard in message.guards)
        ]
        if not allowed:
            break
        events.append(allowed[0])
        ways = offers(allowed[0].message.rest, allowed[0].values)
    return events, not ways


class _Generator:
    """Branches are often near copies of each other, so that labels merge, or just fail to."""

    def __init__(self, random):
        self.random = random
        self.roles = ROLES[: random.choice([2, 3, 3, 3, 3, 3, 4, 4])]
        self.has_indices = self.chance(0.75)
        self.names = (f"n{number}" for number in count())
        self.parameters = [self.fresh([0, 1, 1, 2]) for _ in range(random.choice([1, 2, 2, 3]))]

    def chance(self, probability):
        return self.random.random() < probability

    def fresh(self, sizes):
        return tuple(next(self.names) for _ in range(self.random.choice(sizes) * self.has_indices))

    def protocol(self):
        parts = []
        for at, parameters in enumerate(self.parameters):
            knowers = dict.fromkeys(parameters, self.roles)
            depth = 0 if at and self.chance(0.1) else self.random.randint(1, 3)
            body = self.body(depth, knowers)
            if not at and self.chance(0.6):  # so that every role takes part
                for sender, receiver in pairwise(self.roles):
                    body = (Message(sender, receiver, "x", (), (), (), body),)
            parts.append(Part(parameters, body))
        return Protocol(self.roles, parts)

    def index(self, names):
        size = self.random.choice([0, 1, 1, 1, 1, 1, 2]) if names else 0
        return Sum(tuple(self.random.choices(names, k=size)), self.random.choice([0, 0, 0, 1, -1]))

    def call(self, knowers):
        part = self.random.randrange(len(self.parameters))
        return Call(part, tuple(self.index([*knowers]) for _ in self.parameters[part]))

    def body(self, depth, knowers):
        if depth <= 0:
            return self.call(knowers) if self.chance(0.7) else ()
        random, branches = self.random, []
        sender = random.choice(self.roles)
        receiver = random.choice(self.roles.replace(sender, ""))
        for label in random.sample(LABELS, random.choice([1, 1, 2, 2, 2, 3])):
            if self.chance(0.15):
                receiver = random.choice(self.roles.replace(sender, ""))
            if branches and self.chance(0.6):
                like = self.varied(branches[0], knowers)
                branches.append(like._replace(receiver=receiver, label=label))
            else:
                branches.append(self.message(sender, receiver, label, depth, knowers))
        if branches[1:] and self.chance(0.5):
            branches = [self.announced(branch) for branch in branches]
        if self.chance(0.04):
            branches.append(self.call(knowers))
        if self.chance(0.01):
            slip = {random.choice(["sender", "receiver"]): random.choice(self.roles)}
            branches.append(self.message(sender, receiver, "x", 0, knowers)._replace(**slip))
        return tuple(branches)

    def message(self, sender, receiver, label, depth, knowers):
        new = self.fresh([0, 0, 1])
        names = [name for name, who in knowers.items() if sender in who or self.chance(0.1)]
        payloads = [Sum((name,), 0) for name in new if self.chance(0.95)]
        if self.has_indices and self.chance(0.5):
            payloads.append(self.index(names))
        if self.chance(0.25):
            payloads.append(self.random.choice(["int", "string", PIPE]))
        guards = []
        if (names or new) and self.chance(0.25):
            guards.append(Guard(self.index([*new] or names), self.chance(0.6)))
        made = Message(sender, receiver, label, new, tuple(guards), tuple(payloads), ())
        told = {name: knowers.get(name, sender) + receiver for name in made.mentioned}
        return made._replace(rest=self.body(depth - self.random.choice([1, 1, 2]), knowers | told))

    def announced(self, branch):
        """Tells the other roles of the choice."""
        rest = branch.rest
        for role in self.roles:
            if role not in branch[:2]:
                rest = (Message(branch.receiver, role, branch.label, (), (), (), rest),)
        return branch._replace(rest=rest)

    def varied(self, node, knowers):
        if isinstance(node, Call):
            if self.chance(0.3):
                return node._replace(arguments=tuple(self.index([*knowers]) for _ in node[1]))
            return node if self.chance(0.9) else self.body(0, knowers)
        if not isinstance(node, Message):
            return tuple(self.varied(branch, knowers) for branch in node)
        knowers = knowers | dict.fromkeys(node.new, node.sender + node.receiver)
        if self.chance(0.1):
            node = node._replace(label=node.label + "2")
        elif self.chance(0.1):
            node = node._replace(guards=tuple(g._replace(is_positive=True) for g in node.guards))
        elif self.chance(0.05):
            node = node._replace(payloads=(*node.payloads[:-1], self.index([*knowers])))
        return node._replace(rest=self.varied(node.rest, knowers))


def generate(random):
    return _Generator(random).protocol()
