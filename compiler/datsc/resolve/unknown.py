"""The error for a name with no meaning."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from datsc.diagnostics.report import Diagnostic
from datsc.diagnostics.source import Span
from datsc.resolve.scope import Space
from datsc.syntax import surface as s

_POINTERS = ("unsupported-pointer", "pointers are")
_VIEWS = ("unsupported-view", "at-views are")
_SORTS = ("unsupported-syntax", "this sort is")
_C = ("unsupported-c", "calls and types of C are")
_FORMS = ("unsupported-syntax", "this form is")

# Names that ATS2 knows, for things outside the subset.
_OUTSIDE: dict[tuple[Space, str], tuple[str, str]] = {
    (space, name): reason
    for space, reason, names in list[tuple[Space, tuple[str, str], str]](
        [
            ("sort", _POINTERS, "addr agz agez alez"),
            ("sort", _SORTS, "real float string"),
            ("sort", _C, "cls types"),
            ("static", _POINTERS, "ptr ptr0 ptr1 Ptr Ptr0 Ptr1 cptr cPtr0 cPtr1 aptr null"),
            ("static", _VIEWS, "@ array_v matrix_v bytes_v option_v mfree_gc_v vbox"),
            ("static", _C, "$extype $extkind"),
            ("value", _POINTERS, "addr@ & the_null_ptr ptr_alloc ptr_free ptr_get ptr_set"),
            ("value", _POINTERS, "ptr_succ ptr_pred ptr_add ptr0_get ptr0_set ptrcast"),
            ("value", _POINTERS, "array_ptr_alloc array_ptr_free malloc_gc mfree_gc"),
            ("value", _VIEWS, "view@ vbox showview pridentity_v"),
            ("value", _C, "$extfcall $extmcall $extval"),
            ("value", _FORMS, "$literal $myfunction $tyrep $vararg $vcopyenv_v $vcopyenv_vt"),
            ("value", _FORMS, "$solver_assert $solver_verify $effmask"),
        ]
    )
    for name in names.split()
}
# The many functions and types of ATS2's library that work on addresses, by their names' forms.
_ADDRESSED = r"""(?x)
    (?:ptr[01]?|p2tr|[ac]ptr|ptrlin|FILEptr|strbuf|parray|b0ytes|minit|mfree|memory)(?:[_2$]\w+)?
  | [acP]?(?:Ptr|P2tr)[01]? | FILEptr[01] | vStrptr[01] | arrayptrout | matrixptrout | arrayopt\w*
  | \w+(?:2ptr|2Ptr[01]|_ptr[01]?|_viewptr|_get_?ref|_search_ref|_vtake|_ngc)(?:_\w+)?
  | \w+_(?:funenv|vclo|vcloptr|vtakeout|addback|encode2?) | (?:array|matrix)ptr_takeout
  | (?:array|matrix|bytes)_v_\w+ | castview\w+ | strnptr_(?:set_at\w*|r?foreach.*)
  | (?:array|matrix)_(?:[gs]et_at|exch_at|[ir]?foreach|(?:un)?initize|copy|map2?to)\w*
  | array_(?:bsearch|permute)\w* | \w+_(?:unfold|pstruct)
  | array | matrix
  | (?:array|matrix)_(?:foreach2|foreachrow|map2?to|(?:un)?initize|permute)\$\w+ | \w+_strbuf\w*
  | (?:const)?(?:void|char)ptr[01]? | carrayptr\w* | \w+_fileptr_\w+ | filename_get_(?:ext|base)
  | vt?takeout\w* | lemma_(?:addr|array|matrix|strptr)\w*_param | EQADDR | eqaddr_\w+
"""
_HABITS = {
    ("value", "True"): "write `true`",
    ("value", "False"): "write `false`",
    ("value", "or"): "write `||`",
    ("value", "return"): "there is no `return`: a function's value is that of its body",
    ("value", "len"): "write `length`",
    ("value", "println"): "write `println!`",
    ("value", "+="): "write `x := x + 1`",
    ("value", "-="): "write `x := x - 1`",
    ("value", "<-"): "assignment is `:=`",
    ("static", "str"): "write `string`",
    ("static", "unit"): "write `void`",
    ("static", "None"): "write `void`",
}
# Names from other libraries of threads, by their words.
_CONCURRENCY = {
    r"(ch\w*_)?(select|poll|alt|choose_any)|(ch\w*_|wait_|recv_)any|wait_first": (
        "to wait for the first of several things, give each to a job of a `race`: "
        "see `race_add` and `race_next`"
    ),
    r"ch\w*_(try_recv|recv_(timeout|before|nowait)|timeout|peek|ready)|(with_)?timeout|wait_for": (
        "wait with `channel_ready_before` and a timer, or run a job with `race_timeout`"
    ),
    r"(mutex|spin|lock|semaphore|condvar)(_\w+)?|ch\w*_(share|clone|copy|dup|ref)": (
        "threads share state by taking turns with a server: see `ssshared_serve`"
    ),
    r"thread_(join|cancel|kill)|future(_\w+)?": (
        "start it as a job of a `race`: `race_next` waits for it, and `race_cancel` stops it"
    ),
    r"ch\w*_(abort|drop|free|kill)": "to give a session up, call `channel_cancel`",
}
_NOUNS = {"value": "name", "static": "type or index", "define": "`#define`"}


def unknown_name(
    space: Space, name: s.Word | s.Qualified, known: Iterable[str], absent_files: Sequence[str]
) -> Diagnostic:
    text = (name.name if isinstance(name, s.Qualified) else name).text
    reason = _OUTSIDE.get((space, text)) or (re.fullmatch(_ADDRESSED, text) and _POINTERS)
    if reason:
        return Diagnostic(reason[0], name.span, f"`{text}`: {reason[1]} not supported")
    diagnostic = _unknown(space, name, known)
    if absent_files and space != "module":
        files = ", ".join(dict.fromkeys(absent_files))
        message = f"`{text}` is unknown, and may be from a part of ATS2 that datsc lacks: {files}"
        return Diagnostic("unsupported-library", name.span, message, notes=diagnostic.notes)
    return diagnostic


def _unknown(space: Space, name: s.Word | s.Qualified, known: Iterable[str]) -> Diagnostic:
    if isinstance(name, s.Qualified):
        message = f"`${name.module.text}` has no {_NOUNS.get(space, space)} `{name.name.text}`"
        return Diagnostic("name-unknown", name.span, message)
    text, known = name.text, set(known)
    hint = _HABITS.get((space, text))
    if known and not hint:
        tools = (tool for words, tool in _CONCURRENCY.items() if re.fullmatch(words, text))
        hint = _out_of_scope(space, text, name.span, known) or next(tools, None)
        hint = hint or _suggestion(text, known)
    message = f"unknown {_NOUNS.get(space, space)} `{text}`"
    return Diagnostic("name-unknown", name.span, message, notes=(f"help: {hint}",) if hint else ())


def _out_of_scope(space: Space, text: str, span: Span, known: set[str]) -> str | None:
    """The hint for a name that the file does declare, but not for this place."""
    keywords = r"fun|fn|fnx|val|var|extern\s+fun" if space == "value" else r"v?typedef|stadef"
    pattern = re.compile(rf"\b({keywords})\s+{re.escape(text)}(?![\w$'])")
    before = span.source.text[: span.start]
    start = max([0, *[m.start() for m in re.finditer(r"(?m)^[a-z]", before[-4000:])][-1:]])
    own = pattern.match(before[-4000:], start)
    if own and own[1] == "fn":
        return "a function that calls itself is declared with `fun`"
    if own and space == "static":
        return "an alias cannot name itself: use `datasession`, or `datatype`"
    if pattern.search(span.source.text, span.end):
        return "it is declared later: move it up, or join functions that call each other with `and`"
    if f"channeg_{text}" in known and f"chanpos_{text}" in known:
        return f"a label's names have a side: `channeg_{text}` and `chanpos_{text}`"
    if space == "static" and re.fullmatch(r"[a-zA-Z]\d?", text):
        sort = "int" if text[0] in "ijkmn" else "type"
        return f"bind it before the parameters, as in `fun f {{{text}: {sort}}} (...)`"
    return None


def _suggestion(text: str, known: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    others = sorted(set(known) - {text})
    shuffled = [name for name in others if len(name) == len(text) and sorted(name) == sorted(text)]
    close = shuffled or get_close_matches(text[:100], others, n=1, cutoff=0.7)
    return f"did you mean `{close[0]}`?" if close else None
