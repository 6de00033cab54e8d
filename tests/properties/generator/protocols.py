"""Random session types, and the declarations and functions that their labels need.

An index that a mutation may shift is written «3», and a guard that it may change «pos».
"""

from dataclasses import dataclass
from itertools import count

OTHER = {"pos": "neg", "neg": "pos"}
# Negative operations are named after what the positive side does.
OPERATION = {"snd": "send", "rcv": "recv"}
# The type around a T, how to make one of X and a number #, and the pattern that gives X back.
BOXES = [
    ("box(T)", "Box{T}(X, #)", "~Box(X, _)"),
    ("@(T, int)", "@(X, #)", "@(X, _)"),
    ("@{item = T, size = int}", "@{item = X, size = #}", "@{item = X, size = _}"),
    ("Option_vt(T)", "Some_vt{T}(X)", "~Some_vt(X)"),
    ("list_vt(T, 1)", "list_vt_cons{T}(X, list_vt_nil())", "~list_vt_cons(X, ~list_vt_nil())"),
]


def sends(side, direction):
    return (side == "pos") == (direction == "snd")


@dataclass(frozen=True)
class Plain:
    text: str

    def __str__(self):
        return self.text


INT, BOOL, NIL, CLOSURE = Plain("int"), Plain("bool"), Plain("nil"), Plain("job")


@dataclass(frozen=True)
class Exactly:
    number: int

    def __str__(self):
        return f"int(«{self.number}»)"


@dataclass(frozen=True)
class End:
    side: str
    session: object

    def __str__(self):
        return f"ch{self.side}({self.session})"


@dataclass(frozen=True)
class Service:
    session: object

    def __str__(self):
        return f"service({self.session})"


@dataclass(frozen=True)
class Race:
    jobs: int

    def __str__(self):
        return f"race(int, «{self.jobs}»)"


@dataclass(frozen=True)
class Box:
    """A linear datatype's value, a tuple, a record or a list, around another value."""

    content: object
    form: int

    def __str__(self):
        return BOXES[self.form][0].replace("T", str(self.content))


@dataclass(frozen=True)
class Step:
    direction: str
    payload: object
    rest: object

    def __str__(self):
        return f"{self.direction}({self.payload}) :: {self.rest}"


@dataclass(frozen=True)
class Choice:
    name: str
    chooser: str
    branches: tuple

    def __str__(self):
        return self.name


@dataclass(frozen=True)
class Counter:
    """`down` needs n > 0 and `done` needs n = 0. Each of `up` and `down` carries n."""

    name: str
    chooser: str
    start: int
    rest: object

    def __str__(self):
        return f"{self.name}(«{self.start}»)"


class Protocols:
    """Makes types with `pick(n)`, which gives a number below n. Zero gives the simplest."""

    def __init__(self, pick, plain_ats):
        self.pick = pick
        self.plain_ats = plain_ats
        self.declarations = []
        self._numbers = count()

    def one_of(self, *options):
        return options[self.pick(len(options))]

    def session(self, size):
        kind = self.one_of("step", "step", "step", "choice", "counter") if size > 0 else "nil"
        if kind == "step":
            inner = self.pick(size)
            payload = self.payload(inner)
            return Step(self.one_of("snd", "rcv"), payload, self.session(size - 1 - inner // 2))
        if kind == "choice":
            return self._choice([self.session(self.pick(size)) for _ in range(1 + self.pick(3))])
        return self._counter(self.session(size - 2)) if kind == "counter" else NIL

    def payload(self, size):
        kind = self.one_of(INT, "end", "end", "exactly", CLOSURE, "box", "service", BOOL)
        if kind == "end":
            return End(self.one_of("neg", "pos"), self.session(size))
        if kind == "box":
            return Box(End("neg", self.session(size)), self.pick(len(BOXES)))
        if kind == "service":
            return Service(self.session(size))
        return Exactly(self.pick(4)) if kind == "exactly" else kind

    def _declare(self, by_hand, datasession):
        """Both declare the same names."""
        self.declarations += datasession if not self.plain_ats and self.pick(2) else by_hand

    def _choice(self, branches):
        name, chooser = f"p{next(self._numbers)}", self.one_of("neg", "pos")
        reader = OTHER[chooser]
        by_hand = [
            f"abstype {name}",
            f"datatype chan{reader}_{name}(type) =",
            *(f"  | chan{reader}_{name}_l{i}({s}) of ()" for i, s in enumerate(branches)),
            f"extern fun chan{reader}_{name} (!ch{reader}({name}) >> ch{reader}(ss))"
            f": #[ss: type] chan{reader}_{name}(ss)",
            *(
                f"extern fun chan{chooser}_{name}_l{i} (!ch{chooser}({name}) >> ch{chooser}({s}))"
                ": void"
                for i, s in enumerate(branches)
            ),
        ]
        labels = [f"  | {name}_l{i} of {s}" for i, s in enumerate(branches)]
        self._declare(by_hand, [f"datasession {name} by ch{chooser} =", *labels])
        return Choice(name, chooser, tuple(branches))

    def _counter(self, rest):
        name, chooser = f"p{next(self._numbers)}", self.one_of("neg", "pos")
        reader = OTHER[chooser]
        up, down = self.one_of("snd", "rcv"), self.one_of("snd", "rcv")
        after_up = f"{up}(int(n)) :: {name}(n + «1»)"
        after_down = f"{down}(int(n)) :: {name}(n - «1»)"
        tag, label = f"chan{reader}_{name}", f"chan{chooser}_{name}"
        reading, choosing = f"ch{reader}({name}(n))", f"ch{chooser}({name}(n))"

        def exchange(side, direction):
            operation = f"chan{side}_{OPERATION[direction]}"
            if sends(side, direction):
                return f"val () = {operation}(c, n) //op"
            return f"val () = same({operation}(c), n) //op"

        by_hand = f"""\
abstype {name}(int)
datatype {tag}(int, type) =
  | {{n: «nat»}} {tag}_up(n, {after_up}) of ()
  | {{n: «pos»}} {tag}_down(n, {after_down}) of ()
  | {tag}_done(«0», {rest}) of ()
extern fun {tag} {{n: nat}} (!{reading} >> ch{reader}(ss)): #[ss: type] {tag}(n, ss)
extern fun {label}_up {{n: «nat»}} (!{choosing} >> ch{chooser}({after_up})): void
extern fun {label}_down {{n: «pos»}} (!{choosing} >> ch{chooser}({after_down})): void
extern fun {label}_done (!ch{chooser}({name}(«0»)) >> ch{chooser}({rest})): void"""
        datasession = f"""\
datasession {name}(int) by ch{chooser} =
  | {{n: «nat»}} {name}_up(n) of {after_up}
  | {{n: «pos»}} {name}_down(n) of {after_down}
  | {name}_done(«0») of {rest}"""
        self._declare(by_hand.splitlines(), datasession.splitlines())
        self.declarations += f"""\
fun {name}_{reader} {{n: nat}} (c: !{reading} >> ch{reader}({rest}), n: int(n), a: int): int = let
  val tag = {tag}(c)
in
  case+ tag of
  | {tag}_up() => let
    {exchange(reader, up)}
    in {name}_{reader}(c, g1int_add_int(n, «1»), mix(a, 1)) end
  | {tag}_down() => let
    {exchange(reader, down)}
    in {name}_{reader}(c, g1int_sub_int(n, «1»), mix(a, 2)) end
  | {tag}_done() => (same(n, 0); a)
end
fun {name}_{chooser} {{n: nat}} (c: !{choosing} >> ch{chooser}({rest}), n: int(n), a: int): int =
  if divides(3, g0int_succ_int(a)) then let
    val () = {label}_up(c) //op
    {exchange(chooser, up)}
    in {name}_{chooser}(c, g1int_add_int(n, «1»), g0int_div_int(a, 3)) end
  else if g1int_gt(n, «0») then let
    val () = {label}_down(c) //op
    {exchange(chooser, down)}
    in {name}_{chooser}(c, g1int_sub_int(n, «1»), g0int_half_int(a)) end
  else let
    val () = {label}_done(c) //op
    in a end""".splitlines()
        return Counter(name, chooser, self.pick(3), rest)
