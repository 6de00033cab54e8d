"""Prints static terms as users write them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from datsc.check.terms.rewriting import shallow, solved
from datsc.check.terms.terms import (
    ALL_EFFECTS,
    App,
    Apply,
    Arrow,
    Binding,
    Forall,
    Fun,
    Int,
    Lambda,
    Lost,
    Meta,
    Parameter,
    Record,
    Term,
    Unfolded,
    Uninit,
    Var,
)

_ARROW, _CONS, _ATOM = 1, 5, 9
_INFIX = {"||": 2, "&&": 3, "iff": 4, "xor": 4, "==": 4, "!=": 4, "+": 6, "-": 6, "*": 8, "/": 8}
_INFIX |= dict.fromkeys(["<", "<=", ">", ">="], 5)
_SPELLING = {"iff": "==", "xor": "!=", "chnil": "nil", "chsnd": "snd", "chrcv": "rcv"}
_SPELLING |= {name + digit: name for name in ("bool", "char", "string") for digit in "01"}
_NUMBERS = ("g0int", "g1int", "g0uint", "g1uint", "g0float")
_MOST_NODES = 120


class Printer:
    """Prints the terms of one message, giving different variables different names."""

    def __init__(self) -> None:
        self._names: dict[Var, str] = {}
        self._budget = 0

    def __call__(self, term: Term) -> str:
        self._budget = _MOST_NODES
        return self._show(solved(term), 0)

    def name(self, variable: Var) -> str:
        if variable not in self._names:
            taken = set(self._names.values())
            name, number = variable.name, 0
            while name in taken:
                number += 1
                name = f"{variable.name}{number}"
            self._names[variable] = name
        return self._names[variable]

    def _list(self, terms: Iterable[Term]) -> str:
        return ", ".join(self._show(term, 0) for term in terms)

    def _show(self, term: Term, context: int) -> str:
        self._budget -= 1
        if self._budget < 0:
            return "..."
        text, level = self._text(shallow(term))
        return f"({text})" if level < context else text

    def _text(self, term: Term) -> tuple[str, int]:
        if isinstance(term, Var):
            return self.name(term), _ATOM
        if isinstance(term, Meta):
            return (f"?{term.name}" if term.sort.is_index else "_"), _ATOM
        if isinstance(term, Int):
            digits = str(abs(term.value)) if term.value.bit_length() < 4000 else "..."
            return ("~" if term.value < 0 else "") + digits, _ATOM
        if isinstance(term, App):
            return self._application(term)
        if isinstance(term, Apply):
            return f"{self._show(term.head, _ATOM)}({self._list(term.arguments)})", _ATOM
        if isinstance(term, Binding):
            return self._binding(term), _ARROW
        if isinstance(term, Fun):
            return self._function(term), _ARROW
        if isinstance(term, Record):
            return self._record(term), _ATOM
        if isinstance(term, Uninit):
            return self._show(term.type, _ATOM) + "?", _ATOM
        if isinstance(term, Unfolded):
            return f"an unfolded {term.constructor.name}", _ATOM
        return ("in an unknown state" if isinstance(term, Lost) else "_"), _ATOM

    def _application(self, term: App) -> tuple[str, int]:
        const, arguments = term.const, term.arguments
        name = const.operator or const.name
        if const.operator in _INFIX or (len(arguments) == 2 and not name[0].isalpha()):
            level = _INFIX.get(name, _CONS)
            left, right = self._show(arguments[0], level), self._show(arguments[1], level + 1)
            return f"{left} {_SPELLING.get(name, name)} {right}", level
        if const.operator in ("~", "not"):
            return "~" + self._show(arguments[0], _ATOM), 7
        if const.role == "chcons":
            return f"{self._show(arguments[0], _CONS + 1)} :: {self._show(arguments[1], _CONS)}", 5
        if const.role == "INV":
            return self._text(shallow(arguments[0]))
        if const.role in _NUMBERS:
            kind, arguments = shallow(arguments[0]), arguments[1:]
            name = kind.const.name.removesuffix("_kind") if isinstance(kind, App) else name[2:]
            name += "_t" if name.endswith("size") else ""
        elif const.role:
            name = _SPELLING.get(name, name)
        return (f"{name}({self._list(arguments)})" if arguments else name), _ATOM

    def quantifier(self, variables: Sequence[Var], guards: Sequence[Term]) -> str:
        self._budget = _MOST_NODES
        return f"{{{self._binders(variables, guards)}}}"

    def _binders(self, variables: Sequence[Var], guards: Sequence[Term]) -> str:
        names = "; ".join(f"{self.name(v)}:{v.sort.name}" for v in variables)
        conditions = "; ".join(self._show(guard, 0) for guard in guards)
        return " | ".join(filter(None, [names, conditions]))

    def _binding(self, term: Binding) -> str:
        inner = term.body
        is_named = isinstance(inner, App) and [*inner.arguments] == [*term.variables]
        if isinstance(term, Lambda) and isinstance(inner, App) and is_named:
            return _SPELLING.get(inner.const.role, inner.const.name)
        binders = self._binders(term.variables, term.guards)
        body = self._show(term.body, _ARROW)
        if isinstance(term, Lambda):
            return f"lam ({binders}) => {body}"
        return f"{{{binders}}} {body}" if isinstance(term, Forall) else f"[{binders}] {body}"

    def _parameter(self, parameter: Parameter) -> str:
        text = parameter.mode + self._show(parameter.type, _CONS if parameter.mode else 0)
        return f"{text} >> {self._show(parameter.after, _CONS)}" if parameter.after else text

    def _function(self, term: Fun) -> str:
        parameters = _barred([self._parameter(p) for p in term.parameters], term.arrow.proofs)
        outputs = self._binders(term.outputs, term.guards)
        result = (f"#[{outputs}] " if outputs else "") + self._show(term.result, _ARROW)
        return f"({parameters}) {_arrow(term.arrow)} {result}"

    def _record(self, term: Record) -> str:
        fields = [self._show(field, 0) for field in term.fields]
        if not fields:
            return "void"
        if term.labels[0].isdecimal():
            return f"({_barred(fields, term.proofs)})"
        return f"@{{{', '.join(map('{} = {}'.format, term.labels, fields))}}}"


def _barred(items: Sequence[str], proofs: int) -> str:
    if not proofs:
        return ", ".join(items)
    return f"{', '.join(items[:proofs])} | {', '.join(items[proofs:])}"


def _arrow(arrow: Arrow) -> str:
    tags = {"plain": [], "cloptr": ["cloptr"], "once": ["lincloptr"]}[arrow.kind]
    if arrow.effects == ALL_EFFECTS:
        return f"-<{tags[0]}1>" if tags else "->"
    tags += ["prf"] * arrow.proof + [f"!{effect}" for effect in sorted(arrow.effects)]
    return f"-<{','.join(tags)}>"


def show(term: Term) -> str:
    return Printer()(term)


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
