"""Small breaks in a generated program."""

import re

from hypothesis import strategies as st

_MARK = re.compile("«(.*?)»")
_VARIABLE = re.compile(r"(?<=[( ])[cbf]\d+(?=[,)])")
_OPPOSITE = {"_send": "_recv", "_recv": "_send", "_up": "_down", "_down": "_up", "_l0": "_l1"}


def plain(marked):
    return _MARK.sub(r"\1", marked).replace(" //op", "")


def _operations(lines):
    return [index for index, line in enumerate(lines) if line.endswith("//op")]


def _drop(lines):
    return [{index: ""} for index in _operations(lines)]


def _repeat(lines):
    return [{index: f"{lines[index]}\n{lines[index]}"} for index in _operations(lines)]


def _swap(lines):
    """Of an operation and the next one in its block, with nothing else between them."""
    places = set(_operations(lines))
    return [
        {index: lines[index + 1], index + 1: lines[index]}
        for index in sorted(places)
        if index + 1 in places and lines[index] != lines[index + 1]
    ]


def _shift(lines):
    def others(mark):
        if mark.isdigit():
            return [int(mark) + 1, str(int(mark) - 1).replace("-", "~")]
        return [guard for guard in ("int", "nat", "pos") if guard != mark]

    return [
        {index: f"{line[: found.start()]}{other}{line[found.end() :]}"}
        for index, line in enumerate(lines)
        for found in _MARK.finditer(line)
        for other in others(found[1])
    ]


def _reverse(lines):
    return [
        {index: lines[index].replace(f"{word}(", f"{opposite}(")}
        for index in _operations(lines)
        for word, opposite in _OPPOSITE.items()
        if f"{word}(" in lines[index]
    ]


def _rename(lines):
    """Puts in an operation a variable that one of the lines before it uses."""
    return [
        {index: f"{lines[index][: found.start()]}{other}{lines[index][found.end() :]}"}
        for index in _operations(lines)
        for found in _VARIABLE.finditer(lines[index])
        for other in sorted(set(_VARIABLE.findall(" ".join(lines[index - 2 : index]))))
        if other != found[0]
    ]


KINDS = {
    "drop": _drop,
    "repeat": _repeat,
    "swap": _swap,
    "shift": _shift,
    "reverse": _reverse,
    "rename": _rename,
}


def mutate(marked, random, kinds=tuple(KINDS)):
    """The kind of one mutation and the mutant's text, or None if no such mutation applies."""
    lines = marked.split("\n")
    possible = [(kind, edits) for kind in kinds if (edits := KINDS[kind](lines))]
    if not possible:
        return None
    kind, edits = random.choice(possible)
    edit = random.choice(edits)
    return kind, plain("\n".join(edit.get(index, line) for index, line in enumerate(lines)))


choices = st.randoms(use_true_random=False)
