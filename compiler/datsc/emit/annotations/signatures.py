"""What the runtime's functions and Python's own take and give, where generated code needs it."""

from __future__ import annotations

import ast

from datsc.core.shapes import ANY, NONE, Shape

BOOL, INT, FLOAT, STR = Shape("bool"), Shape("int"), Shape("float"), Shape("str")
END, EXCEPTION, FUNCTION = Shape("end"), Shape("exception"), Shape("function")
NODE, LIST = Shape("node"), Shape("list", (ANY,))
# What the library's declaration says: it is no `Any`, and fits wherever the source puts it.
DECLARED = Shape("any", name="declared")
_DECLARING = ("chars", "files", "hashes", "libm", "numbers", "strings")

# The parameters, and then the result.
_FUNCTIONS = {
    "len": (NODE, INT),
    "ord": (STR, INT),
    "chr": (INT, STR),
    "float": (ANY, FLOAT),
    "format": (ANY, ANY, STR),
    "range": (INT, INT, INT, ANY),
    "datsrt.Failure": (ANY, DECLARED),
    "support.show": (INT, STR),
    "support.quotient": (INT, INT, INT),
    "support.remainder": (INT, INT, INT),
    "support.divide": (FLOAT, FLOAT, FLOAT),
    "support.caught": (ANY, EXCEPTION),
    "support.OwningCell": (ANY, LIST),
    "support.TailCall": (ANY, Shape("other")),
    "arrays.Tail": (ANY, Shape("other")),
    "channels.create": (ANY, END),
    "channels.create_and_run": (ANY, END),
    "channels.create2": (ANY, Shape("tuple", (END, END))),
    "channels.Service": (ANY, Shape("service")),
    "channels.link": (END, END, NONE),
    "channels.spawn": (ANY, NONE),
    "named_services.lookup": (ANY, ANY, Shape("service")),
}
# The object, and the result.
_METHODS = {
    **dict.fromkeys(("try_send", "try_send_both", "try_close", "try_leave"), (END, BOOL)),
    **dict.fromkeys(("send", "send_both", "close", "wait"), (END, NONE)),
    "receive": (END, ANY),
    "inbox": (END, ANY),
    "request": (Shape("service"), END),
    "args": (EXCEPTION, NODE),
}


def of_function(function: ast.expr) -> tuple[Shape, ...]:
    match function:
        case ast.Name(name):
            return _FUNCTIONS.get(name, (ANY,))
        case ast.Attribute(ast.Name(module), name):
            return _FUNCTIONS.get(f"{module}.{name}", (DECLARED if module in _DECLARING else ANY,))
    return (ANY,)


def of_member(name: str) -> tuple[Shape, Shape]:
    return _METHODS.get(name, (ANY, ANY))
