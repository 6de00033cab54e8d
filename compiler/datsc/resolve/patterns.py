"""Resolves patterns. Their statics are bound at once; their variables, by `bind`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from datsc.diagnostics.report import CompileError
from datsc.resolve import macros, statics
from datsc.resolve import tree as t
from datsc.resolve.context import Context, arguments_of, fault, text_of, ungrouped, unsupported
from datsc.resolve.scope import Macro, Meaning
from datsc.syntax import surface as s
from datsc.syntax.fixity import PATTERN_FIXITIES


class Patterns:
    """Patterns that bind together, such as a function's parameters."""

    def __init__(self, cx: Context) -> None:
        self.cx = cx
        self.symbols: list[t.Symbol] = []

    def bind(self, place: str = "this pattern") -> None:
        if len(self.symbols) > 1:
            self.cx.distinct(self.symbols, place)
        for symbol in self.symbols:
            self.cx.scope.bind(("value", symbol.name), symbol)

    def resolve(self, cx: Context, term: s.Term) -> t.Pattern:
        first = len(self.symbols)
        cx.descend(term)
        try:
            return self._pattern(cx, term)
        except CompileError as error:
            cx.report.add(error.diagnostic)
            del self.symbols[first:]
            names = {word.text: word for word in s.words(term) if self._may_bind(word)}
            self.symbols += map(cx.symbol, names.values())
            return t.Invalid(term.span, self.symbols[first:])
        finally:
            cx.depth -= 1

    def _may_bind(self, word: s.Word) -> bool:
        meaning = self.cx.find("value", word)
        taken = isinstance(meaning, Macro) or self.cx.is_constructor(meaning)
        return word.text.isidentifier() and not taken

    def _pattern(self, cx: Context, term: s.Term) -> t.Pattern:
        if type(term) is s.Flat:
            term = cx.associated(term, PATTERN_FIXITIES)
        span = term.span
        match term:
            case s.Word():
                return self._name(term)
            case s.Annotated():
                inner = self.resolve(cx, term.term)
                return t.TypedPattern(span, inner, statics.static(cx, term.type))
            case s.Apply():
                return self._applied(term)
            case s.Parens() if ungrouped(term) is not term:
                return self.resolve(cx, ungrouped(term))
            case s.Parens():
                return t.RecordPattern(span, cx.labelled(term, self.resolve), term.proofs)
            case s.Fields():
                return t.RecordPattern(span, cx.labelled(term, self.resolve), 0, term.partial)
            case s.Labelled():
                items = [self.resolve(cx, item) for item in term.payloads.items]
                return t.LabelPattern(span, term.label.text, items)
            case s.Literal():
                return t.Constant(span, term.type, term.value)
            case s.Collection() if "arr" not in term.keyword.text:
                return self._list(term)
            case s.Alias():
                return self._alias(term)
            case s.Operation(operator=s.Brackets() as brackets, operands=[opened]):
                binders = statics.binders(cx, [brackets])
                return t.OpenPattern(span, binders, self.resolve(cx, opened))
            case s.Operation(operator=s.Word(text="~" | "@" as sign), operands=[operand]):
                return self._marked(term, "~" if sign == "~" else "@", self.resolve(cx, operand))
            case s.Operation(operator=s.Word(text="!"), operands=[_]):
                raise unsupported(s.Unsupported(span, "unsupported-pointer", "a `!` pattern"))
            case s.Operation():
                return self._applied(term)
            case s.Unsupported():
                raise unsupported(term)
        raise fault("syntax-unexpected", term, "expected a pattern")

    def _applied(self, term: s.Apply | s.Operation) -> t.Pattern:
        use = macros.use_of(self.cx, "value", term)
        if use and use.macro.kind == "define":
            return macros.expand(self.cx, use, self.resolve)
        return self._construction(term)

    def _name(self, word: s.Word) -> t.Pattern:
        if word.text == "_":
            return t.Wildcard(word.span)
        if word.text in ("true", "false"):
            return t.Constant(word.span, "bool", word.text == "true")
        cx = self.cx
        meaning = cx.scope.find(("value", word.text))
        if type(meaning) is Macro and meaning.body and not meaning.parameters:
            # Only the program's `#define`s and their parameters take a name from patterns.
            target = self._target(word) if meaning.kind != "macdef" else None
            is_replaced = meaning.kind == "argument" or not cx.is_constructor(target)
            if is_replaced and cx.find("define", word) is meaning:
                return macros.expand(cx, macros.Use(meaning, word), self.resolve)
            meaning = target if meaning.kind == "define" else None
        symbol = cx.symbol(word)
        self.symbols.append(symbol)
        return t.Variable(word.span, symbol, None, bool(meaning) and cx.is_constructor(meaning))

    def _target(self, name: s.Term) -> Meaning | None:
        """What a name means, through any `#define` that renames it."""
        cx = self.cx
        name = cx.associated(name, PATTERN_FIXITIES) if _is_escaped(name) else name
        meaning = cx.find("value", name)
        if isinstance(meaning, Macro) and meaning.body and not meaning.parameters:
            return macros.expand(cx, macros.Use(meaning, name), lambda _, body: self._target(body))
        return meaning

    def _list(self, term: s.Collection) -> t.Pattern:
        """`$list(x, y)` is a chain of constructors. `$list_vt` frees each node."""
        cx, linear = self.cx, term.keyword.text.endswith("_vt")
        family = "list_vt" if linear else "list"
        mode: Literal["", "~"] = "~" if linear else ""
        nil, cons = (cx.library.value(f"{family}_{name}") for name in ("nil", "cons"))
        chain = t.ConstructorPattern(term.span, nil, mode, (), ())
        for item in reversed([self.resolve(cx, each) for each in term.items]):
            chain = t.ConstructorPattern(term.span, cons, mode, (), [item, chain])
        return chain

    def _alias(self, term: s.Alias) -> t.Pattern:
        named, inner = self.resolve(self.cx, term.term), self.resolve(self.cx, term.pattern)
        variable = named.inner if isinstance(named, t.TypedPattern) else named
        if not isinstance(variable, t.Variable) or variable.inner:
            raise fault("syntax-unexpected", term.term, "expected a name before `as`")
        variable.inner, variable.span = inner, term.span
        return named

    def _marked(self, term: s.Term, mode: Literal["~", "@"], inner: t.Pattern) -> t.Pattern:
        match inner:
            case t.ConstructorPattern(mode=""):
                inner.mode, inner.span = mode, term.span
                return inner
            case t.Constant(value=int(number) | float(number)) if mode == "~":
                if inner.type != "bool":
                    return t.Constant(term.span, inner.type, -number)
            case t.Invalid():
                return inner
        hint = f"help: a constructor takes parentheses, as in `{mode}C()`"
        raise fault("syntax-unexpected", term, f"expected a constructor after `{mode}`", hint)

    def _construction(self, term: s.Apply | s.Operation) -> t.Pattern:
        cx, first = self.cx, len(self.symbols)
        items: Sequence[s.Term] | None
        if isinstance(term, s.Operation):
            head, items = term.operator, term.operands
        elif isinstance(term.argument, s.Brackets):
            raise fault("syntax-unexpected", term, "expected the constructor's parentheses")
        else:
            head = term.head
            items = None if text_of(term.argument) == "_" else arguments_of(term.argument)[0]
        groups: list[s.Term] = []
        while isinstance(head, s.Apply) and isinstance(head.argument, s.Brackets):
            groups.insert(0, head.argument)
            head = head.head
        head = cx.associated(head, PATTERN_FIXITIES)
        if not isinstance(head, (s.Word, s.Qualified)):
            raise fault("syntax-unexpected", head, "expected a constructor")
        constructor = self._target(head)
        binders: list[t.Binder | None] = []
        for group in groups:
            binders += [None] if _is_ellipsis(group) else statics.binders(cx, [group])
        inner = None if items is None else [self.resolve(cx, item) for item in items]
        if constructor is None:
            cx.unknown("value", head)
        elif not isinstance(constructor, t.Symbol) or not cx.is_constructor(constructor):
            cx.error("name-not-constructor", head, f"`{head.span.text}` is not a constructor")
        else:
            cx.refer(head, constructor)
            return t.ConstructorPattern(term.span, constructor, "", binders, inner)
        return t.Invalid(term.span, self.symbols[first:])


def _is_escaped(term: s.Term) -> bool:
    return isinstance(term, s.Flat) and len(term.items) == 1


def _is_ellipsis(term: s.Term) -> bool:
    return isinstance(term, s.Brackets) and statics.ellipsis_of(term) is not None


def pattern(cx: Context, term: s.Term) -> t.Pattern:
    """Resolves one pattern, and binds all of its names."""
    patterns = Patterns(cx)
    resolved = patterns.resolve(cx, term)
    patterns.bind()
    return resolved
