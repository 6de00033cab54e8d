"""Turns a flat sequence of operands and operators into one application."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, NamedTuple

from datsc.diagnostics.report import CompileError, Diagnostic, Related
from datsc.syntax import surface as s

Kind = Literal["infix", "infixl", "infixr", "prefix", "postfix"]


class Fixity(NamedTuple):
    kind: Kind
    level: int  # a higher one binds more tightly


def _table(*rows: tuple[Kind, int, str]) -> dict[str, Fixity | None]:
    return {name: Fixity(kind, level) for kind, level, names in rows for name in names.split()}


_COMMON = _table(
    ("infixr", 61, "**"),
    ("infixl", 60, "* / % mod nmul ndiv nmod"),
    ("prefix", 51, "~"),
    ("infixl", 50, "+ -"),
    ("infixr", 50, "++"),
    ("infixl", 41, "asl asr lsl lsr"),
    ("infix", 40, "< <= > >="),
    ("infixr", 40, ":: @"),
    ("infix", 30, "= == != <>"),
    ("infixl", 21, "&& andalso land"),
    ("infixl", 20, "|| xor orelse lor lxor"),
    ("infixr", 10, "->"),
    ("infix", 0, ":= :=: :+= :-= :*= :/= :=+ :=- :=* :=/"),
    ("infixl", 0, "<<"),
    ("infixr", 0, ">>"),
)
STATIC_FIXITIES = _COMMON | _table(("postfix", 69, "? ?!"), ("prefix", 1, "! &"))
PATTERN_FIXITIES = _COMMON | _table(("prefix", 51, "@ !"))
EXPRESSION_FIXITIES = _COMMON | _table(
    ("prefix", 99, "!"),
    ("prefix", 79, "&"),
    ("prefix", -1, "$effmask_all $effmask_ntm $effmask_exn $effmask_ref $effmask_wrt"),
    ("prefix", -1, "$raise $delay $ldelay $showtype $tempenver"),
    ("prefix", 0, "ignoret"),
)

_APPLICATION = Fixity("infixl", 70)
_BY_FORM: dict[type[s.Term], Fixity] = {
    s.Selector: Fixity("postfix", 80),
    s.Index: Fixity("postfix", 70),
    s.Tags: Fixity("infixr", 10),
    s.Backslash: Fixity("infixl", 0),
}
_NAME_INDEX = Fixity("postfix", 100)  # `a[i]` is one operand
_QUANTIFIER = Fixity("prefix", 2)
_OPERANDS = (s.Parens, s.Literal, s.Instance)  # the commonest forms that have no fixity


def associate(
    flat: s.Flat, fixity_of: Callable[[str], Fixity | None], *, quantifiers: bool = False
) -> s.Term:
    """The sequence as `Apply` and `Operation` nodes. With `quantifiers`, brackets are prefixes."""
    if len(flat.items) == 1:
        return flat.items[0]
    if simple := _call_or_infix(flat, fixity_of):
        return simple
    stacks = _Stacks()
    wants_operand = True
    previous: s.Term | None = None
    for at, item in enumerate(flat.items):
        if isinstance(item, s.Word):
            fixity = fixity_of(item.text)
            if fixity and wants_operand and fixity.kind != "prefix" and _is_called(flat, at):
                fixity = None
        elif isinstance(item, s.Index) and isinstance(previous, (s.Word, s.Selector)):
            fixity = _NAME_INDEX if isinstance(previous, s.Word) else _BY_FORM[s.Selector]
        elif isinstance(item, s.Brackets) and (quantifiers or item.opener != "{"):
            fixity = _QUANTIFIER
        elif isinstance(item, s.Unsupported):
            return item
        else:
            fixity = _BY_FORM.get(type(item))
        previous = item
        if fixity is None or fixity.kind == "prefix":
            if not wants_operand:
                stacks.push(None, _APPLICATION)
            if fixity is None:
                stacks.operands.append(item)
            else:
                stacks.operators.append((item, fixity))
            wants_operand = fixity is not None
        elif wants_operand:
            raise _missing_operand(item, "left")
        else:
            stacks.push(item, fixity)
            wants_operand = fixity.kind != "postfix"
            if not wants_operand:
                stacks.reduce()
    if wants_operand:
        raise _missing_operand(flat.items[-1], "right")
    while stacks.operators:
        stacks.reduce()
    return stacks.operands[0]


def _call_or_infix(flat: s.Flat, fixity_of: Callable[[str], Fixity | None]) -> s.Term | None:
    """Most sequences are `f(x)` or `a + b`, which need no stacks."""
    items = flat.items
    if len(items) > 3:
        return None
    first, second, last = items[0], items[1], items[-1]
    for end in (first, last):
        if fixity_of(end.text) if type(end) is s.Word else type(end) not in _OPERANDS:
            return None
    if len(items) == 2:
        return s.Apply(flat.span, first, last)
    fixity = fixity_of(second.text) if type(second) is s.Word else None
    if fixity and fixity.kind not in ("prefix", "postfix"):
        return s.Operation(flat.span, second, [first, last])
    return None


def _is_called(flat: s.Flat, at: int) -> bool:
    """Whether an infix name is used as a function, as in `ndiv(x, y)`."""
    following = flat.items[at + 1 : at + 2]
    return flat.items[at].span.text.isidentifier() and [*map(type, following)] == [s.Parens]


class _Stacks:
    """Operands, and the operators that wait for them. None is the operator of `f x`."""

    def __init__(self) -> None:
        self.operands: list[s.Term] = []
        self.operators: list[tuple[s.Term | None, Fixity]] = []

    def push(self, operator: s.Term | None, fixity: Fixity) -> None:
        while self.operators:
            earlier, waiting = self.operators[-1]
            if waiting.level < fixity.level:
                break
            if waiting.level == fixity.level and "postfix" not in fixity:
                if fixity.kind == "infixr" and waiting.kind in ("infixr", "prefix"):
                    break
                if waiting.kind != "prefix" and not waiting.kind == fixity.kind == "infixl":
                    raise _ambiguous(earlier or self.operands[-1], operator or self.operands[-1])
            self.reduce()
        self.operators.append((operator, fixity))

    def reduce(self) -> None:
        operator, fixity = self.operators.pop()
        last = self.operands.pop()
        result: s.Term
        if operator is None:
            head = self.operands.pop()
            result = s.Apply(head.span.to(last.span), head, last)
        elif fixity.kind == "prefix":
            result = s.Operation(operator.span.to(last.span), operator, [last])
        elif fixity.kind == "postfix":
            result = s.Operation(last.span.to(operator.span), operator, [last])
        else:
            left = self.operands.pop()
            name = operator.name if isinstance(operator, s.Backslash) else operator
            result = s.Operation(left.span.to(last.span), name, [left, last])
        self.operands.append(result)


def _missing_operand(operator: s.Term, side: str) -> CompileError:
    text = operator.span.text
    notes = ("help: a negative number is written with `~`, as in `~1`",)
    message = f"`{text}` needs an operand on its {side}"
    negates = (text, side) == ("-", "left")
    return CompileError(
        Diagnostic("syntax-operator", operator.span, message, notes=notes if negates else ())
    )


def _ambiguous(first: s.Term, second: s.Term) -> CompileError:
    return CompileError(
        Diagnostic(
            "syntax-operator",
            second.span,
            f"`{first.span.text}` and `{second.span.text}` cannot be chained",
            related=(Related(first.span, "this binds as tightly"),),
            notes=("help: add parentheses, or join two comparisons with `&&`",),
        )
    )
