"""What the editor has said that it can do. Whatever it leaves unsaid, it cannot."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any, NamedTuple

from lsprotocol import types as lsp


class Abilities(NamedTuple):
    markdown: bool = False
    related_places: bool = False
    nested_symbols: bool = False
    symbol_kinds: Collection[int] = ()  # beyond those that every editor knows
    watches_files: bool = False


def abilities_of(capabilities: lsp.ClientCapabilities) -> Abilities:
    def said(path: str) -> Any:
        part: object = capabilities
        for name in path.split("."):
            part = getattr(part, name, None)
        return part

    formats = said("text_document.hover.content_format") or [None]  # the preferred one first
    symbols = "text_document.document_symbol"
    return Abilities(
        markdown=formats[0] == lsp.MarkupKind.Markdown,
        related_places=bool(said("text_document.publish_diagnostics.related_information")),
        nested_symbols=bool(said(f"{symbols}.hierarchical_document_symbol_support")),
        symbol_kinds=said(f"{symbols}.symbol_kind.value_set") or (),
        watches_files=bool(said("workspace.did_change_watched_files.dynamic_registration")),
    )
