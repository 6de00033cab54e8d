"""What must hold of a generated protocol, and of the programs for its roles."""

import re
from unittest.mock import patch

from datsc.check.protocols import multiparty
from datsc.diagnostics.render import render_text
from datsc.explore.search import explore
from properties.multiparty.programs import Unplayable, play
from properties.multiparty.reference import faults
from properties.oracles import PATH, Unsound, accepted, check, runs

BOUND = 3000  # steps of the evaluator, which need not cover every schedule


def projected(protocol):
    """The compiler's machines, or None, and its errors."""
    with patch.object(multiparty, "warn_of_guards") as last_step:
        _, errors = check(str(protocol))
    assert all(re.match("protocol|name-duplicate", e.code) for e in errors), render_text(errors)
    return None if errors else last_step.call_args.args[1], errors


def _judge(lines, fails, code, output, errors):
    """A failure may only cut a role's lines short."""
    for role, expected in lines.items():
        printed = [line for line in output.splitlines() if line[0] == role]
        if printed != (expected[: len(printed)] if fails else expected):
            raise Unsound(f"{role} printed {printed}, and not {expected}", errors)
    if "deadlock" in errors or (code and not fails):
        raise Unsound(errors)


def assert_plays(text, lines, *, fails=False):
    """Says whether the evaluator tried every schedule."""
    program = accepted(text)
    found = explore(program, BOUND)
    if not found.outcomes:
        found = explore(program, 10 * BOUND)
    if fault := found.deadlock or found.irreducible:
        raise Unsound(fault.message, *fault.details)
    assert found.outcomes
    for outcome in found.outcomes:
        _judge(lines, fails, outcome.code, outcome.output, outcome.failure or "")
    for _, code, output, errors in runs(program):
        _judge(lines, fails, code, output, errors)
        assert bool(errors) == bool(code), errors
        assert all(re.match(rf"{PATH}:\d+: ", line) for line in errors.splitlines()), errors
    return found.complete


def examine(protocol, random, *, plays=True):
    """Compares the verdicts, and runs an accepted protocol. Gives words for what it covered."""
    machines, errors = projected(protocol)
    broken = faults(protocol)
    assert bool(broken) == bool(errors), f"{protocol}\n{broken}\n{render_text(errors)}"
    if broken:
        return {"refused", *(f"refused: {rule}" for rule in broken)}
    if not plays:
        return {"accepted"}
    fails = random.random() < 0.3
    try:
        text, lines, features = play(protocol, machines, random, fails=fails)
    except Unplayable:
        return {"accepted", "no program"}
    try:
        is_complete = assert_plays(text, lines, fails=fails)
    except AssertionError as error:
        error.add_note(text)
        raise
    flags = {
        "with a failure": fails,
        "every schedule": is_complete,
        "indices": ": int}" in str(protocol),
    }
    return {"accepted", "run", *(f"run: {word}" for word in {*features, *filter(flags.get, flags)})}
