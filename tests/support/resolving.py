"""Runs the resolver on files held in memory, over a small library."""

from datsc.diagnostics.report import Report
from datsc.diagnostics.source import Source
from datsc.guard import guarded
from datsc.resolve.program import resolve_program

LIBRARY = Source(
    "library.dats",
    """\
sortdef nat = {n: int | n >= 0}
stacst >= : (int, int) -> bool
stacst + : (int, int) -> int
abstype int
abstype int (int)
abstype :: (type, type)
datatype list (a: type) =
  | list_nil (a)
  | {n: nat} list_cons (a) of (a, list (a))
#define :: list_cons
#define nil list_nil
extern fun add (int, int): int
and mul (int, int): int
overload + with add
overload * with mul
extern fun print_int (int): int
overload print with print_int
overload fprint with add
extern fun print_newline (): int
extern fun fprint_newline (int): int
extern fun {a: type} show (a): int
implement {a} show (x) = 0
implement (a) show<list(a)> (x) = let
  val y = 1
in y
end
macdef here (x) = add (,(x), $mylocation)
extern fun unsafe_cast (int): int
extern fun explode (int): int
extern fun ml_explode (int): int
extern fun start0 (): int
extern fun start2 (int, int): int
overload start with start0
overload start with start2
fun broken (): int = missing
""",
    in_library=True,
)


def resolve(text, files=None, include_dirs=()):
    """The program and its report."""
    sources = {path: Source(path, each) for path, each in (files or {}).items()}
    main = sources["main.dats"] = Source("main.dats", text)
    report = Report()
    program = guarded(
        lambda: resolve_program([main], sources.get, [LIBRARY], include_dirs, report),
        report,
        main.path,
    )
    return program, report


def codes(text, files=None):
    return [each.code for each in resolve(text, files)[1].diagnostics]


def declarations(text, files=None, include_dirs=()):
    program, report = resolve(text, files, include_dirs)
    assert [each.message for each in report.diagnostics] == []
    return program.files[-1].body


def last_value(text, files=None, include_dirs=()):
    """The expression of the `val` that ends a faultless program."""
    return declarations(text, files, include_dirs)[-1].bindings[0][1]
