"""What the comments in a test's .dats file ask for."""

import json
import re
import shlex

from support.command import datsc

_EXPECTATION = re.compile(r"// (error|warning): ([a-z-]+(?:, *[a-z-]+)*)")


def directives(text, name):
    """The words of each line `// NAME: WORD...`."""
    return [shlex.split(line) for line in re.findall(rf"^// {name}:(.*)$", text, re.MULTILINE)]


def directive(text, name):
    return [word for words in directives(text, name) for word in words]


def has_twin(text):
    return re.search(r"//BAD\s*$|^\s*//OK ", text, re.MULTILINE) is not None


def repaired(text):
    """A faulty program's twin: without the `//BAD` lines, and with the `//OK ` lines."""
    kept = (line for line in text.splitlines(True) if not line.rstrip().endswith("//BAD"))
    return "".join(re.sub(r"^(\s*)//OK ", r"\1", line) for line in kept)


def assert_marked_diagnostics(path):
    """Checks a file, and expects just the diagnostics that `// error: CODE` comments mark."""
    text = path.read_text(encoding="utf-8")
    expected = {
        (path.name, number, severity, code.strip())
        for number, line in enumerate(text.split("\n"), 1)
        for severity, codes in _EXPECTATION.findall(line)
        for code in codes.split(",")
    }
    flags = directive(text, "flags")
    result = datsc("check", "--format", "json", *flags, path.name, cwd=path.parent)
    assert result.stdout, result.stderr
    found = {
        (each["file"], each["line"], each["severity"], each["code"]): each["message"]
        for each in json.loads(result.stdout)
    }
    surprises = [
        "{}:{}: {}[{}]".format(*key)
        + (f" is unexpected: {found[key]}" if key in found else " is missing")
        for key in sorted(expected ^ found.keys())
    ]
    if surprises:
        raise AssertionError("\n".join(["", *surprises, result.stderr]))
