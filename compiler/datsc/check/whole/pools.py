"""Makes sure that another process can find the server of each pool."""

from __future__ import annotations

from datsc.check.state.context import Context
from datsc.core import ir
from datsc.core.traverse import as_block, definitions, walk


def check_servers(cx: Context, program: ir.Program) -> None:
    """On the linked program, since an instance of a template may have become a closure."""
    if not any(each.primitive == "check#pool" for each in cx.names.externs):
        return
    functions = definitions(program.statements)
    for node in walk(as_block(program)):
        if isinstance(node, ir.Primitive) and node.name == "prim#pool":
            server = node.arguments[-1]
            if not (isinstance(server, ir.Get) and server.local in functions):
                message = "a pool's server must be the name of a top-level function"
                notes = [
                    "it runs in other processes, which find it by its name",
                    "help: define it at the top level, and send it what it needs as a message",
                ]
                cx.error("protocol-pool-server", node.site.span, message, "", notes=notes)
