"""Damages source text at random, mostly in ways that still parse and so reach the later stages."""

import re

_PIECE = re.compile(r'\s*(?://.*|"(?:\\.|[^"\\])*"|[\w$#@]+|[-+*/<>=!&|:~?.]+|\S)')
_WORD = re.compile(r"\s*[A-Za-z_][\w$]*")
_CLOSERS = {"(": ")", "{": "}", "[": "]", "let": "end"}
_KINDRED = [
    words.split()
    for words in (
        "val prval var",
        "fun fn prfun prfn praxi castfn",
        "datatype datavtype dataprop dataview",
        "abstype absvtype absprop",
        "typedef vtypedef stadef propdef",
        "lam llam",
        "if sif",
        "type vtype t0p vt0p prop int nat bool",
        "+ - * / mod = < <= != && || := :=: ::",
        "! & ~ @",
        ", | ;",
        "0 1 ~1 _ () true 'c' 2.5",
    )
]
_KEYWORDS = set(
    re.findall(r"\w+", "let in end if then else case of implement extern with try and when local")
) | {word for words in _KINDRED[:7] for word in words}


def damaged(text, chance):
    """The text after one to three random changes."""
    pieces = [piece for piece in _PIECE.findall(text) if not piece.lstrip().startswith("//")]
    for _ in range(chance.choice((1, 1, 2, 3))):
        if len(pieces) > 1:
            chance.choices(_CHANGES, _WEIGHTS)[0](pieces, chance)
    return "".join(pieces)


def _rename(pieces, chance):
    names = [at for at, p in enumerate(pieces) if _WORD.fullmatch(p) and p.strip() not in _KEYWORDS]
    if names:
        target = chance.randrange(len(names))
        source = max(0, target - chance.randrange(1, 30))  # a name nearby is likely to be in scope
        pieces[names[target]] = " " + pieces[names[source]].strip()


def _use_kindred_word(pieces, chance):
    choices = [(at, k) for at, piece in enumerate(pieces) for k in _KINDRED if piece.strip() in k]
    if choices:
        at, words = chance.choice(choices)
        pieces[at] = f" {chance.choice(words)} "


def _group(pieces, chance):
    """The bounds of a name, or of a bracket with its contents."""
    start = chance.randrange(len(pieces))
    while start < len(pieces) - 1 and pieces[start].strip() in _KEYWORDS - {"let"}:
        start += 1
    opener, depth = pieces[start].strip(), 0
    for end in range(start, len(pieces)) if opener in _CLOSERS else ():
        depth += (pieces[end].strip() == opener) - (pieces[end].strip() == _CLOSERS[opener])
        if depth == 0:
            return slice(start, end + 1)
    return slice(start, start + 1)


def _bracket(pieces, chance):
    groups = [_group(pieces, chance) for _ in range(12)]
    return next((group for group in groups if group.stop - group.start > 1), groups[0])


def _replace_bracket(pieces, chance):
    pieces[_bracket(pieces, chance)] = pieces[_bracket(pieces, chance)]


def _replace_group(pieces, chance):
    pieces[_group(pieces, chance)] = pieces[_group(pieces, chance)] * chance.randrange(3)


def _change_lines(pieces, chance):
    lines = "".join(pieces).split("\n")
    at = chance.randrange(len(lines))
    line = lines[at] if chance.randrange(2) else lines.pop(at)
    if chance.randrange(3):
        lines.insert(max(0, at + chance.randrange(-3, 4)), line)
    pieces[:] = _PIECE.findall("\n".join(lines))


def _truncate(pieces, chance):
    text = "".join(pieces)
    pieces[:] = _PIECE.findall(text[: chance.randrange(len(text))])


def _insert_character(pieces, chance):
    pieces.insert(chance.randrange(len(pieces)), chance.choice("\"'\\\0\ré😀%^`#$(){}[]<>"))


_CHANGES, _WEIGHTS = zip(
    (_rename, 8),
    (_use_kindred_word, 5),
    (_replace_bracket, 4),
    (_replace_group, 2),
    (_change_lines, 4),
    (_truncate, 1),
    (_insert_character, 1),
    strict=True,
)
