"""Who changes each record of the checker's context, and where the paper's rules are."""

import ast
import re

from support import ROOT

COMPILER = ROOT / "compiler" / "datsc"
WRITERS = {
    "names": "check/state/names.py",
    "facts": "check/state/facts.py",
    "path": "check/linear/",
    "library": "check/rules/",
    "mode": "check/state/context.py",
}
CHANGES = ("append", "add", "insert", "pop", "clear", "remove", "setdefault", "update", "extend")
FIELD = re.compile(rf"(?:self\._?)?cx\.({'|'.join(WRITERS)})(?:\.\w+(?:\[.*\])?)?")


def written_records(text):
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Attribute) and node.attr in CHANGES:
            node = node.value
        elif not isinstance(getattr(node, "ctx", None), ast.Store | ast.Del):
            continue
        if field := FIELD.fullmatch(ast.unparse(node)):
            yield field[1]


def test_each_record_has_one_writer():
    strays = [
        (name, record)
        for path in COMPILER.rglob("*.py")
        if "cx." in (text := path.read_text("utf-8"))
        for record in written_records(text)
        if not (name := path.relative_to(COMPILER).as_posix()).startswith(WRITERS[record])
    ]
    assert strays == []


def test_a_write_would_be_found():
    text = "cx.mode = m; self.cx.path.trail.clear(); cx.names.values[s] = v; print(cx.facts.depth)"
    assert sorted(written_records(text)) == ["mode", "names", "path"]


def test_no_module_keeps_a_counter():
    for path in COMPILER.rglob("*.py"):
        assert not re.search(r"^ +global |^\w+ = count\(", path.read_text("utf-8"), re.M), path


def test_the_table_of_rules_leads_to_functions_that_name_them():
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    rows = re.findall(r"^\| (`ty-.*) \| `(.*\.py)`: (.*) \|$", page, re.M)
    assert len(rows) > 10
    for rules, file, functions in rows:
        nodes = ast.walk(ast.parse((COMPILER / "check" / file).read_bytes()))
        docstrings = {n.name: ast.get_docstring(n) for n in nodes if isinstance(n, ast.FunctionDef)}
        for function in re.findall(r"\w+", functions):
            for rule in re.findall(r"ty-[a-z-]+", rules):
                assert rule in docstrings[function]
