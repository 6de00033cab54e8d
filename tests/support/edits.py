"""Random edits to a program, and the comparison of the editor's checks with fresh ones.

To run it at length: `PYTHONPATH=tests python -m support.edits SEED EDITS FILE...`
"""

import os
import random
import re
import sys
from collections import Counter

from datsc.diagnostics.render import in_order
from datsc.diagnostics.report import Report
from datsc.guard import guarded
from datsc.lsp.project import Project, Reading
from datsc.lsp.rechecking.rechecker import Rechecker
from datsc.pipeline import analyse

_NAME = re.compile(
    r"(?<![\w#$])(?!(?:let|in|end|val|var|if|then|else|case|of|fun|fn|l?lam|where|and|implement"
    r"|extern|try|with|prval|local)\b)[a-zA-Z_][\w$]*"
)
_NUMBER = re.compile(r"\b\d+\b")
_CALL = re.compile(r"\b[a-z][\w$]*!?(?:<\w*>|\{\w*\})*\((?:[^()]|\([^()]*\))*\)")
_TYPE = re.compile(r"\b(?:int|string|bool|void|nat|pos|chpos|chneg|t@ype|vt@ype)\b")
_RESULT = re.compile(r"(?<=\)): \w+(?:\([^()]*\))?(?= =\s)")
_LINE = re.compile(r"(?m)^ +(?:val|prval|\|) .*\n|^ +.*;\n")
_DECLARATION = re.compile(r"(?m)^[a-z].*\n(?:(?:[ }]|in\b|end\b|and\b).*\n)*")
_BLANK = re.compile(r"\n| (?=\w)")


def edited(text, rng):
    """Mostly keeps to the syntax, since a syntax error ends a check early."""
    pattern = rng.choice(
        [*[_NAME, _CALL, _LINE] * 3, *[_NUMBER, _BLANK] * 2, _TYPE, _RESULT, _DECLARATION]
    )
    code = re.sub(r"//.*", lambda comment: " " * len(comment[0]), text)
    found = list(pattern.finditer(code)) or list(_BLANK.finditer(code))
    if not found:
        return text + "\n"
    at = rng.randrange(len(found))
    match, near = found[at], rng.choice(found[max(at - 6, 0) : at + 6])[0]
    old, far = text[match.start() : match.end()], rng.choice(found)[0]
    choices = {
        _NAME: [near, near, far, old + "x"],
        _CALL: [near, far, f"({near}; {old})", f"let val _ = {far} in {old} end", "()"],
        _NUMBER: ["0", old + "1", '"text"', f"{old} + 1"],
        _BLANK: [old + "\n", old + "(* note *) ", old + "// note\n"],
        _TYPE: [far],
        _RESULT: [""],
    }.get(match.re, ["", "", old * 2, far + old])
    return text[: match.start()] + rng.choice(choices) + text[match.end() :]


def shown(report):
    def place(span):
        return span.source.path, span.start, span.end, span.text

    return [
        each._replace(span=place(each.span), related=[(place(s), text) for s, text in each.related])
        for each in in_order(report.diagnostics)
    ]


def fresh(texts, root):
    report = Report()
    guarded(lambda: analyse(Reading(Project(texts), root).inputs(), report), report, root)
    return shown(report)


def rechecked(rechecker, texts, root, *, in_full=False):
    """The diagnostics, and whether they are final."""
    report, reading = Report(), Reading(Project(texts), root)
    is_final = guarded(lambda: rechecker.check(reading, report, in_full=in_full), report, root)
    return shown(report), bool(is_final)


def session(root, rng, count):
    """For each edit to a program's files: the texts, the first answer, its kind, a fresh answer."""
    reading, rechecker = Reading(Project({}), root), Rechecker()
    guarded(lambda: analyse(reading.inputs(), Report()), Report(), root)
    history = [{path: source.text for path, source in reading.sources.items()}]
    if not history[0]:
        return
    rechecked(rechecker, history[0], root)
    for _ in range(count):
        texts = history[-1]
        if rng.random() < 0.3 * (len(history) - 1):
            history.pop()
        else:
            path = rng.choice([root, *texts])
            history.append({**texts, path: edited(texts[path], rng)})
        found, is_final = rechecked(rechecker, history[-1], root)
        expected = fresh(history[-1], root)
        yield history[-1], found, is_final, expected
        if found != expected or rng.random() < 0.1:  # typing pauses
            assert rechecked(rechecker, history[-1], root, in_full=True)[0] == expected
        if any(each.code.startswith("syntax") for each in expected) and history[1:]:
            history.pop()


def main(seed, count, *paths):
    totals = Counter()
    for path in map(os.path.abspath, paths):
        rng = random.Random(f"{seed} {os.path.basename(path)}")
        for turn, (_, found, is_final, expected) in enumerate(session(path, rng, int(count))):
            totals["in full" if is_final else "in part"] += 1
            if found != expected:
                totals["different"] += 1
                print(path, turn, "final" * is_final, flush=True)
                print("  only first:", [each for each in found if each not in expected])
                print("  only fresh:", [each for each in expected if each not in found])
    print(dict(totals))


if __name__ == "__main__":
    main(*sys.argv[1:])
