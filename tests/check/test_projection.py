"""Projection gives the verdict of a plain subset construction, on random protocols."""

from random import Random

import pytest

from datsc.diagnostics.report import Report
from datsc.diagnostics.source import Source
from datsc.guard import guarded
from datsc.pipeline import Inputs, check
from support import EXAMPLES
from support.command import datsc

ROLES = "abc"


def random_body(random, parts, depth):
    """A part's number, or a tuple of branches (sender, receiver, label, payload, rest)."""
    if depth == 0:
        return random.choice([(), *range(parts)])
    sender = random.choice(ROLES)
    return tuple(
        (
            sender,
            random.choice(ROLES.replace(sender, "")),
            label,
            "int" if random.random() < 0.9 else "string",
            random_body(random, parts, random.randrange(depth)),
        )
        for label in random.sample("xyz", random.choice([1, 1, 2]))
    )


def text_of(body):
    if isinstance(body, int):
        return f"p{body}"
    branches = [f"{s} -> {r}: {label}({t}) :: {text_of(rest)}" for s, r, label, t, rest in body]
    return f"({' | '.join(branches)})" if body else "nil"


def reach(parts, points, follows):
    found, pending = set(), list(points)
    while pending:
        point = pending.pop()
        point = parts[point] if isinstance(point, int) else point
        if point not in found:
            found.add(point)
            pending += [branch[4] for branch in point if follows(branch)]
    return frozenset(found)


def is_projectable(parts, role):
    def menu(point):
        return [branch for branch in point if role in branch[:2]]

    def can_act(point):
        return any(map(menu, reach(parts, [point], bool)))

    seen, pending = set(), [[part] for part in parts]
    while pending:
        state = reach(parts, pending.pop(), lambda branch: role not in branch[:2])
        menus = list(filter(None, map(menu, state)))
        if state in seen or not menus:
            continue
        seen.add(state)
        senders = {each[0][0] for each in menus}
        offers = {frozenset(branch[1:3] for branch in each) for each in menus}
        if (
            not all(map(can_act, state))
            or len(senders) > 1
            or (role in senders and len(offers) > 1)
        ):
            return False
        for label in "xyz":
            merged = [branch for each in menus for branch in each if branch[2] == label]
            if len({branch[3] for branch in merged}) > 1:
                return False
            pending.append([branch[4] for branch in merged])
    return can_act(parts[0])


@pytest.mark.parametrize("seed", range(4))
def test_verdicts(seed):
    random, lines, refused = Random(seed), [], set()
    for line in range(1, 151):
        count = random.randint(1, 3)
        parts = [random_body(random, count, 3) for _ in range(count)]
        others = "".join(f" and p{at} = {text_of(part)}" for at, part in enumerate(parts) if at)
        lines.append(f"datasession p0 among a, b, c = {text_of(parts[0])}{others}")
        if not all(is_projectable(parts, role) for role in ROLES):
            refused.add(line)
    report = Report()
    guarded(lambda: check(Inputs([Source("p.dats", "\n".join(lines))]), report), report, "p.dats")
    assert {each.code for each in report.diagnostics} <= {"protocol-projection", "protocol-role"}
    assert {each.span.line for each in report.diagnostics} == refused
    assert 20 < len(refused) < 140


def test_expand_lists_each_role_and_leaves_a_program(tmp_path):
    result = datsc("expand", str(EXAMPLES / "higher_lower.dats"))
    assert "// round_judge(n: int)\n//   from player: {x:int} guess(int(x)) :: " in result.stdout
    assert "//   to host: found(int(x)) :: game_player_end\n" in result.stdout
    (tmp_path / "expanded.dats").write_text(result.stdout)
    assert datsc("check", str(tmp_path / "expanded.dats")).status == 0
