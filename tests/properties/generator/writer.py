"""Writes the code of threads: makes a value of a type, and uses one up.

A thread holds linear values and uses them up in any order, with a few detours on the way. All that
it receives is mixed into the number `a`, which decides its choices and is printed. A line that ends
in `//op` is one operation, which a mutation may drop, repeat or move.
"""

from contextlib import contextmanager
from itertools import count

from properties.generator import races
from properties.generator.prelude import with_prelude
from properties.generator.protocols import (
    BOOL,
    BOXES,
    CLOSURE,
    INT,
    NIL,
    OPERATION,
    Box,
    Choice,
    Counter,
    End,
    Exactly,
    Protocols,
    Race,
    Service,
    Step,
    sends,
)
from properties.generator.work import MISHAPS, work


class Writer:
    """`held` maps each linear variable of the code being written to its present type."""

    def __init__(self, pick, detours, *, failures, plain_ats):
        self.pick = pick
        self.types = Protocols(pick, plain_ats)
        self.one_of = self.types.one_of
        self.failures = failures
        self.lines, self.functions, self.held = [], [], {}
        self.depth = 1
        self.plain_ats = plain_ats
        self.kinds_of_detour = detours
        self.racing = races.race in detours
        self.detours = 2 + pick(5)  # moves that bring no protocol nearer to its end
        self.printers = 2  # other than the main thread; each multiplies the possible outputs
        self._numbers = count()

    def program(self):
        self.say("val a = 1")
        for _ in range(self.one_of(1, 1, 2)):
            self.produce(End("neg", self.types.session(self.one_of(1, 2, 2, 3, 4))))
        return self.finish()

    def finish(self):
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
    def top_level(self):
        """What is written meanwhile goes before the function at hand."""
        caller, self.lines, self.depth = (self.lines, self.depth), [], 0
        yield
        self.functions += self.lines
        self.lines, self.depth = caller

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
            if self.detours and self.pick(3) == 2:
                self.detours -= 1
                self.one_of(*self.kinds_of_detour)(self, name)
            else:
                self.use(name)

    def maybe_fail(self, rarity):
        if self.failures and self.pick(rarity) == rarity - 1:
            self.say(self.one_of(*MISHAPS))

    def work(self):
        return work(self.one_of, self.failures, self.one_of(0, 1, 1, 2))

    def plain_work(self):
        return work(self.one_of, self.failures, 0)

    def last_operand(self):
        """It may block or fail while the linear operands before it belong to no variable."""
        return self.work() if self.pick(2) else "a"

    # Making a value of a type.

    def produce(self, type):
        """Gives an expression. If the type is linear, that is a variable, which is then held."""
        if type in (INT, BOOL):
            return self.last_operand() if type is INT else "divides(2, a)"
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
        elif isinstance(type, Race):
            self.race(name, [self.take_some() for _ in range(type.jobs)])
        elif isinstance(type, Box):
            self.wrap(name, self.produce(type.content), type.form)
        elif type.side == "neg":
            with self.server(name, type.session, self.take_some()):
                pass
        elif not self.racing or self.pick(2):
            self.positive_end(name, type.session)
        else:
            opening = f"val {name} = chanpos_create{{{type.session}}}(llam ({name}) =>"
            with self.thread(opening, self.take_some() | {name: End("neg", type.session)}):
                pass
            self.held[name] = type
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

    def race(self, name, shares):
        """Each job uses up its share of the values."""
        self.say(f"val {name} = race_make{{int}}()")
        for held in shares:
            with self.block(f"val () = race_add{{int}}({name}, llam () =>", held, "in a end)"):
                self.maybe_fail(6)
            self.maybe_fail(12)
        self.held[name] = Race(len(shares))

    def wrap(self, name, content, form):
        type = self.held.pop(content)
        value = BOXES[form][1].replace("X", content).replace("T", str(type))
        self.say(f"val {name} = {value.replace('#', self.last_operand())}")
        self.held[name] = Box(type, form)

    # Using a value.

    def use(self, name):
        type = self.held.pop(name)
        if type is CLOSURE:
            self.act(f"val a = call({name}, a)")
        elif isinstance(type, Race):
            self.results(name, type.jobs)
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

    def results(self, name, jobs):
        """They are added up, so that their order does not show."""
        for _ in range(jobs):
            self.act(f"val a = g0int_add_int(a, race_next({name}))")
        self.act(f"val () = race_free({name})")

    def simple_steps(self, place):
        """Takes the next steps of an end, while they move nothing linear."""
        while isinstance(type := self.held[place], End):
            session = type.session
            payload = session.payload if isinstance(session, Step) else None
            if payload not in (INT, BOOL) and not isinstance(session, Counter):
                break
            self.use(place)
            self.maybe_fail(3)

    def move(self, source, target):
        self.say(f"val {target} = {source}")
        self.held[target] = self.held.pop(source)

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
