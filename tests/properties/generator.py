"""Random well-typed programs.

A thread holds linear values and uses them up in any order: it takes steps on its ends, links them,
and moves them into threads, closures, boxes, functions and messages. All that it receives is mixed
into the number `a`, which decides its choices and is printed. A line that ends in `//op` is one
operation, which a mutation may drop, repeat or move.
"""

from contextlib import contextmanager
from itertools import count

from hypothesis import strategies as st

from properties.prelude import CARRIERS, with_prelude
from properties.protocols import (
    BOOL,
    BOXES,
    CLOSURE,
    INT,
    NIL,
    OPERATION,
    OTHER,
    Box,
    Choice,
    Counter,
    End,
    Exactly,
    Protocols,
    Service,
    Step,
    sends,
)

# Each may fail, but for the last: other threads then fail while this one is in trio.
MISHAPS = [
    "val () = trip(a)",
    "val () = assertloc(divides(5, a))",
    "val a = g0int_div_int(a, a mod 2)",
    "val- 0 = a mod 2",
    "val a = mix(a, root(g0int_pred_int(a mod 3)))",
    "val () = thread_sleep(0.0)",
]
HANDLERS = [
    "~Oops() => 1 | ~SessionFailed(_) => 2 | ~PythonError(_, _) => 3",
    "~Oops() => 1 | ~SessionFailed(_) => 2",
    "~SessionFailed(_) => risky(a)",
    "~Oops() => 1",
]


class Writer:
    """`held` maps each linear variable of the code being written to its present type."""

    def __init__(self, pick, failures):
        self.pick = pick
        self.types = Protocols(pick)
        self.one_of = self.types.one_of
        self.failures = failures
        self.lines, self.functions, self.held = [], [], {}
        self.depth = 1
        self.detours = 2 + pick(4)  # moves that bring no protocol nearer to its end
        self.printers = 2  # other than the main thread; each multiplies the possible outputs
        self._numbers = count()

    def program(self):
        self.say("val a = 1")
        for _ in range(self.one_of(1, 1, 2)):
            self.produce(End("neg", self.types.session(self.one_of(1, 2, 2, 3, 4))))
        self.use_all()
        self.say('val () = show("main ", a)')
        main = ["implement main0 () = let", *self.lines, "in () end"]
        code = "\n".join([*self.types.declarations, *self.functions, *main])
        return with_prelude(code + "\n")

    def say(self, line):
        self.lines.append("  " * self.depth + line)

    def act(self, line):
        self.say(f"{line} //op")

    def fresh(self, prefix="c"):
        return f"{prefix}{next(self._numbers)}"

    def take(self, *names):
        return {name: self.held.pop(name) for name in names}

    def take_some(self):
        return self.take(*[name for name in list(self.held) if self.pick(3) == 2])

    @contextmanager
    def block(self, opening, held, closing):
        """A `let` that uses up `held`."""
        self.say(f"{opening} let")
        outer, self.held, self.depth = self.held, dict(held), self.depth + 1
        yield
        self.use_all()
        self.held, self.depth = outer, self.depth - 1
        self.say(closing)

    @contextmanager
    def thread(self, opening, held):
        with self.block(opening, held, "in () end)"):
            yield
            self.use_all()
            if self.printers and self.pick(2):
                self.printers -= 1
                self.say(f'val () = show("{self.fresh("t")} ", a)')

    def use_all(self):
        while self.held:
            name = self.one_of(*self.held)
            self.maybe_fail(12)
            if self.detours and self.pick(4) == 3:
                self.detours -= 1
                moves = [self.link, self.spawn, self.enclose, self.box, self.outline, self.fork]
                moves += [self.lend, self.reassign, self.carry]
                self.one_of(*moves, *[self.guard] * 3 * self.failures)(name)
            else:
                self.use(name)

    def maybe_fail(self, rarity):
        if self.failures and self.pick(rarity) == rarity - 1:
            self.say(self.one_of(*MISHAPS))

    # Making a value of a type.

    def produce(self, type):
        """Gives an expression. If the type is linear, that is a variable, which is then held."""
        if type in (INT, BOOL):
            return "a" if type is INT else "divides(2, a)"
        if isinstance(type, Exactly):
            return f"«{type.number}»"
        name = self.fresh()
        if isinstance(type, Service):
            opening = f"val {name} = service_create{{{type.session}}}(lam ({name}) =>"
            with self.thread(opening, {name: End("pos", type.session)}):
                self.printers = 0  # it may run many times
            return name
        if type is CLOSURE:
            self.closure(name, self.take_some())
        elif isinstance(type, Box):
            self.wrap(name, self.produce(type.content), type.form)
        elif type.side == "neg":
            with self.server(name, type.session, self.take_some()):
                pass
        else:
            self.positive_end(name, type.session)
        return name

    @contextmanager
    def server(self, name, session, held):
        opening = f"val {name} = channeg_create{{{session}}}(llam ({name}) =>"
        with self.thread(opening, held | {name: End("pos", session)}):
            yield
        self.held[name] = End("neg", session)

    def positive_end(self, name, session):
        """Only a new thread has one, so that thread sends its own end back."""
        carrier, wanted = self.fresh(), End("pos", session)
        with (
            self.server(carrier, Step("snd", wanted, NIL), self.take_some()),
            self.server(name, session, self.take(carrier)),
        ):
            self.act(f"val () = chanpos_send({carrier}, {name})")
            self.held = {carrier: End("pos", NIL)}
        self.say(f"val {name} = channeg_send({carrier})")
        self.held |= {carrier: End("neg", NIL), name: wanted}

    def closure(self, name, held):
        with self.block(f"val {name} = (llam (a: int): int =<lincloptr1>", held, "in a end): job"):
            pass
        self.held[name] = CLOSURE

    def wrap(self, name, content, form):
        type = self.held.pop(content)
        value = BOXES[form][1].replace("X", content).replace("N", self.last_operand())
        self.say(f"val {name} = {value.replace('T', str(type))}")
        self.held[name] = Box(type, form)

    def last_operand(self):
        """It may fail while the linear operands before it belong to no variable."""
        return self.one_of("a", "risky(a)") if self.failures else "a"

    # Using a value.

    def use(self, name):
        type = self.held.pop(name)
        if type is CLOSURE:
            self.act(f"val a = call({name}, a)")
        elif isinstance(type, Box):
            content = self.fresh()
            self.say(f"val- {BOXES[type.form][2].replace('X', content)} = {name}")
            self.held[content] = type.content
        elif type.session is NIL:
            self.act(f"val () = chan{type.side}_close({name})")
        elif isinstance(type.session, Choice):
            self.branch(name, type.side, type.session)
        else:
            side, session = type.side, type.session
            if isinstance(session, Counter):
                self.act(f"val a = {session.name}_{side}({name}, «{session.start}», a)")
            elif sends(side, session.direction):
                self.send(name, f"chan{side}_{OPERATION[session.direction]}", session.payload)
            else:
                self.receive(f"chan{side}_{OPERATION[session.direction]}({name})", session.payload)
            self.held[name] = End(side, session.rest)

    def send(self, name, operation, payload):
        ready = [other for other, type in self.held.items() if type == payload]
        message = ready[0] if ready else self.produce(payload)
        self.held.pop(message, None)
        self.act(f"val () = {operation}({name}, {message})")

    def receive(self, message, payload):
        if payload is INT:
            self.act(f"val a = mix(a, {message})")
        elif payload is BOOL:
            self.act(f"val a = (if {message} then mix(a, 1) else a): int")
        elif isinstance(payload, Exactly):
            self.act(f"val () = same({message}, {payload.number})")
        elif isinstance(payload, Service):
            service = self.fresh("s")
            self.say(f"val {service} = {message}")
            for name in [self.fresh() for _ in range(self.one_of(1, 2, 0))]:
                self.act(f"val {name} = service_request({service})")
                self.held[name] = End("neg", payload.session)
        else:
            name = self.fresh()
            self.say(f"val {name} = {message}")
            self.held[name] = payload

    def branch(self, name, side, choice):
        label, along = f"chan{side}_{choice.name}", self.take_some() if self.detours else {}
        self.detours -= bool(along)
        if side == choice.chooser:
            self.say(f"val a = (case+ a mod {len(choice.branches)} of")
        else:
            self.say(f"val tag = {label}({name})")
            self.say("val a = (case+ tag of")
        for index, session in enumerate(choice.branches):
            pattern = f"{label}_l{index}()"
            if side == choice.chooser:
                pattern = index if index + 1 < len(choice.branches) else "_"
            held = along | {name: End(side, session)}
            with self.block(f"| {pattern} =>", held, f"in mix(a, {index}) end"):
                if side == choice.chooser:
                    self.act(f"val () = {label}_l{index}({name})")
        self.say("): int")

    # Detours.

    def link(self, name):
        if isinstance(type := self.held[name], End):
            del self.held[name]
            other = self.produce(End(OTHER[type.side], type.session))
            del self.held[other]
            positive, negative = (name, other) if type.side == "pos" else (other, name)
            self.act(f"val () = chanposneg_link({positive}, {negative})")

    def spawn(self, name):
        with self.thread("val () = thread_create(llam () =>", self.take(name) | self.take_some()):
            pass

    def enclose(self, name):
        self.closure(self.fresh("f"), self.take(name) | self.take_some())

    def box(self, name):
        self.wrap(self.fresh("b"), name, self.pick(len(BOXES)))

    def fork(self, name):
        """Hands a value to a new server in a message."""
        carrier, session = self.fresh(), Step("rcv", self.held[name], self.types.session(1))
        kept = self.take(name)
        with self.server(carrier, session, self.take_some()):
            pass
        self.held |= kept

    def outline(self, name):
        self.act(f"val a = {self.function(self.take(name) | self.take_some())}")

    def function(self, held):
        """Writes a top-level function that uses up `held`, and gives the call."""
        function, caller = self.fresh("f"), (self.lines, self.depth)
        self.lines, self.depth = [], 0
        parameters = "".join(f"{name}: {type}, " for name, type in held.items())
        with self.block(f"fn {function} ({parameters}a: int): int =", held, "in a end"):
            pass
        self.functions += self.lines
        self.lines, self.depth = caller
        return f"{function}({', '.join([*held, self.last_operand()])})"

    def simple_steps(self, name):
        """Takes the next steps of an end, while they move nothing linear."""
        while isinstance(type := self.held[name], End):
            session = type.session
            payload = session.payload if isinstance(session, Step) else None
            if payload not in (INT, BOOL) and not isinstance(session, Counter):
                break
            self.use(name)
            self.maybe_fail(3)

    def lend(self, name):
        function, before, caller = self.fresh("f"), self.held[name], (self.lines, self.depth)
        self.lines, self.depth = [], 1
        self.simple_steps(name)
        self.maybe_fail(3)
        header = f"fn {function} ({name}: ! {before} >> {self.held[name]}, a: int): int = let"
        self.functions += [header, *self.lines, "in a end"]
        self.lines, self.depth = caller
        self.act(f"val a = {function}({name}, {self.last_operand()})")

    def reassign(self, name):
        """Passes a value through a `var`, which no closure may capture."""
        variable = self.fresh()
        self.held[variable] = self.held.pop(name)
        self.say(f"var {variable} = {name}")
        self.simple_steps(variable)
        self.say(f"val {name} = {variable}")
        self.held[name] = self.held.pop(variable)

    def carry(self, name):
        """Holds a value across a loop or a recursion, whose work may block or fail."""
        carrier = self.one_of(*CARRIERS).replace("T", str(self.held[name]))
        work = self.one_of("mix(a, 5)", "echo(a)", *["risky(a)", "risky(echo(a))"] * self.failures)
        arguments = f"{name}, lam (a: int): int =<cloref1> {work}, {self.pick(3)}, a"
        self.act(f"val @({name}, a) = {carrier}({arguments})")

    def guard(self, name):
        """Catches the failure of some work, done by this thread or by another."""
        job = self.fresh("f")
        self.closure(job, self.take(name) | self.take_some())
        del self.held[job]
        work = f"{self.one_of('call', 'attempt')}({job}, a)"
        self.say(f"val a = (try {work} with {self.one_of(*HANDLERS)}): int")


@st.composite
def programs(draw, failures=False):
    """Programs with their marks for mutation, which `mutations.plain` removes."""
    random = draw(st.randoms(use_true_random=False))
    return Writer(lambda limit: random.randint(0, limit - 1), failures).program()
