"""Writes docs/library.md from the library's sources: each comment, and the signatures under it."""

import re
from collections import defaultdict
from pathlib import Path

from datsc.files import LIBRARY_LABEL, library_sources

PAGE = Path(__file__).parents[2] / "docs" / "library.md"
INTRODUCTION = Path(__file__).with_name("reference_introduction.md")
WIDTH = 100

# Each file goes under the first heading with a pattern for its name.
PARTS = {
    "Sessions": "channels races session_.* pools named_services unsafe_channels",
    "Python, time and the network": "python json timers tcp wire bytes",
    "Types and programs": "statics control proofs wrappers checkast unsafe",
    "Numbers": "integer.* unsigned.* narrow float conversions math random gnumber",
    "Text and files": "bool char string strptr print gprint files",
    "Lists, options and tuples": "list.* option tuple generic",
    "References and arrays": "reference arr.* matrix.*",
    "Streams and ranges": "stream.* intrange cloptr",
    "The ML library": "ml_.* modules/ml_.*",
    "Modules of libats": "modules/.*",
    "Other": ".*",
}

_START = r"\n(?=[#a-z/])(?!(?:in|end|where)\b)"
_HEAD = re.compile(
    r"(?:extern )?(?P<keyword>[#\w@]+) *(?:\([^)]*\) *)?(?:\{[^}]*\}\s*)*(?P<name>[^\s(<{:]+|\S+)"
)
_FUNCTIONS = ("fn", "fun", "val", "castfn", "praxi", "prfun", "prfn", "macdef")


def _until_body(text):
    """A declaration up to the `=` that is outside all brackets."""
    depth = 0
    for found in re.finditer(r"[(\[{]|[)\]}]|\s=(?=\s)", text):
        depth += (found[0] in "([{") - (found[0] in ")]}")
        if depth == 0 and found[0].endswith("="):
            return text[: found.start()]
    return text


def _signature(text):
    whole = _until_body(text).removeprefix("extern ")
    whole = re.sub(r"^(fn|and)\b", "fun", whole)
    one_line = re.sub(r"\( | \)", lambda found: found[0].strip(), " ".join(whole.split()))
    return one_line if len(one_line) <= WIDTH else whole


def _remark(label, names):
    """A comment that lists names, in as many lines as it takes."""
    lines = [f"// {label}:"]
    for name in dict.fromkeys(names):
        if len(lines[-1]) + len(name) + 2 > WIDTH:
            lines.append("//  ")
        lines[-1] += f" {name},"
    return ["\n".join(lines).removesuffix(",")] if names else []


def _entry(block):
    """The declarations between two empty lines, under their comment; none if all are private."""
    declarations = re.split(_START, block)
    prose = []
    while declarations and declarations[0].startswith("//"):
        prose.append(declarations.pop(0))
    code, overloads, instances, defaults = [], [], [], []
    keyword = ""
    for text in declarations:
        head = _HEAD.match(text)
        if head is None:
            code.append(text)
            continue
        keyword = keyword if head["keyword"] == "and" else head["keyword"]
        if re.match(r"_[a-z]", head["name"]) or keyword == "assume":
            continue
        if keyword == "overload":
            overloads.append(text.split()[1])
        elif keyword == "implement":
            types = re.match(r"<(.+?)> ", text[head.end() :])
            instances += [types[1]] if types else []
            defaults += [] if types else [head["name"]]
        elif keyword in _FUNCTIONS:
            code.append(_signature(text))
        elif re.search(r"\b_[A-Za-z]", text):  # how it is built is private
            code.append(_until_body(text))
        else:
            code.append(text)
    code += _remark("overloads", overloads) + _remark("instances", instances)
    code += _remark("with a default", defaults)
    return "\n".join(prose + code) if prose and code else ""


def reference():
    """The text of the page."""
    parts = defaultdict(list)
    for source in library_sources():
        name = source.path.removeprefix(f"{LIBRARY_LABEL}/").rpartition(".")[0]
        heading, place = next(
            (heading, place)
            for heading, patterns in PARTS.items()
            for place, pattern in enumerate(patterns.split())
            if re.fullmatch(pattern, name)
        )
        summary, *blocks = source.text.strip().split("\n\n")
        if entries := "\n\n".join(filter(None, map(_entry, blocks))):
            pieces = [f"### {name}", summary.replace("// ", ""), f"```ats\n{entries}\n```"]
            parts[heading].append((place, name, pieces))
    contents, body = ["| Part | Files |", "|---|---|"], []
    for heading in filter(parts.__contains__, PARTS):
        files = sorted(parts[heading])
        links = ", ".join(f"[{name}](#{name.replace('/', '')})" for _, name, _ in files)
        contents.append(f"| {heading} | {links} |")
        body += [f"## {heading}", *(piece for _, _, pieces in files for piece in pieces)]
    return "\n\n".join([INTRODUCTION.read_text().strip(), "\n".join(contents), *body]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(reference())
