"""The type of a name where it stands, with what is known of its indices."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from datsc.check.solver.solver import Fact
from datsc.check.state.context import FAULTS
from datsc.check.state.entities import Variable
from datsc.check.terms.rewriting import is_faulty, leaves, unfold
from datsc.check.terms.show import Printer
from datsc.check.terms.terms import Term, Uninit
from datsc.check.types.mismatches import next_step
from datsc.diagnostics.source import Span
from datsc.lsp.analysis import Analysis, Types
from datsc.lsp.names import name_at
from datsc.machines.matching import as_end
from datsc.resolve.tree import Symbol

_FACTS_SEARCHED = 200
_FACTS_SHOWN = 8
_MEANINGS_SHOWN = 4


def hover(analysis: Analysis, offset: int) -> tuple[Span, str] | None:
    """The name at the offset, and Markdown about it."""
    name = name_at(analysis, offset)
    if name is None or not name.symbols:
        return None
    types = analysis.types_at(offset)
    parts = [_describe(types, symbol, name.span) for symbol in name.symbols[:_MEANINGS_SHOWN]]
    return name.span, "\n\n".join(paragraph for part in parts for paragraph in part)


def _describe(types: Types, symbol: Symbol, span: Span) -> list[str]:
    try:
        entity = types.cx.value(symbol)
    except FAULTS:  # a sort or a static: its declaration says the most
        line = symbol.span.source.line_text(symbol.span.line)
        return [_code(line.strip()), *_comment(symbol)]
    if isinstance(entity, Variable):
        return _variable(types, entity, span)
    return [_code(f"{symbol.name}: {Printer()(entity.type)}"), *_comment(symbol)]


def _variable(types: Types, variable: Variable, span: Span) -> list[str]:
    recorder, show, name = types.recorder, Printer(), variable.name
    # A faulty call may be given up before its arguments are looked at.
    moments = (recorder.before_use.get(span.start), recorder.linear_at(span.start))
    # By its span: a closure has its own variable for each one that it captures.
    found = (
        (t, m.facts) for m in moments if m for v, t in m.types.items() if v.span == variable.span
    )
    type, facts = next(found, (variable.type, types.cx.facts.solver.facts))
    if is_faulty(type):
        earlier = recorder.last_known(variable, span.start)
        unknown = f"An error has left the type of `{name}` unknown here."
        return (
            [unknown, "Before the error:", _code(f"{name}: {show(earlier)}")]
            if earlier
            else [unknown]
        )
    if isinstance(absent := unfold(type), Uninit) and absent.absence:
        cause, where = absent.absence
        return [_code(f"{name}: {show(absent.type)}"), f"It was {cause} on line {where.line}."]
    paragraphs = [_code(f"{name}: {show(type)}")]
    if known := _facts_about(type, facts):
        paragraphs.append("Known: " + ", ".join(dict.fromkeys(f"`{show(f)}`" for f in known)))
    if end := as_end(type):
        step = next_step(end, show)
        paragraphs.append(f"{step[0].upper()}{step[1:]}.")
    after = recorder.after_use.get(span.start)
    for later in after.types.values() if after else ():
        if isinstance(later, Uninit):
            paragraphs.append("This use consumes it.")
        elif not is_faulty(later):
            paragraphs.append(f"After this use: `{show(later)}`")
    return paragraphs


def _facts_about(type: Term, facts: Fact) -> Sequence[Term]:
    """Those that name the type's variables, and then those that name theirs; oldest first."""
    recent = [(fact, set(leaves(fact.term))) for fact in islice(facts.chain(), _FACTS_SEARCHED)]
    wanted, chosen = set(leaves(type)), list[Fact]()
    for _ in range(2):
        near = [(fact, named) for fact, named in recent if named & wanted and fact not in chosen]
        chosen += [fact for fact, _ in near]
        wanted = wanted.union(*(named for _, named in near))
    return [fact.term for fact in sorted(chosen[:_FACTS_SHOWN], key=lambda fact: fact.height)]


def _comment(symbol: Symbol) -> list[str]:
    return [text] if (text := symbol.span.comment) else []


def as_plain_text(markdown: str) -> str:
    return "\n".join(line for line in markdown.split("\n") if not line.startswith("```"))


def _code(text: str) -> str:
    return f"```ats\n{text}\n```"
