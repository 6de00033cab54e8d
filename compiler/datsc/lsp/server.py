"""The protocol: keeps the open texts, publishes diagnostics, and hands requests to the features."""

from __future__ import annotations

import asyncio
import gc
import os
from collections.abc import Callable, Iterable, Mapping
from importlib import metadata
from pathlib import Path
from typing import TypeVar

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer

from datsc.diagnostics.render import in_order
from datsc.diagnostics.report import Diagnostic, Report
from datsc.diagnostics.source import Source, Span
from datsc.guard import guarded
from datsc.lsp.abilities import Abilities, abilities_of
from datsc.lsp.analysis import Analysis, analyse_file
from datsc.lsp.checking import Checker, Verdict
from datsc.lsp.completion import completions
from datsc.lsp.excerpts import Excerpts
from datsc.lsp.hover import as_plain_text, hover
from datsc.lsp.names import name_at
from datsc.lsp.outline import as_flat_list, outline
from datsc.lsp.positions import Positions
from datsc.lsp.project import Project, Reading, is_fragment, path_of
from datsc.lsp.uris import path_of_uri

T = TypeVar("T")
_ByDocument = dict[str, list[lsp.Diagnostic]]

_PAUSE_SECONDS = 0.01  # after a change, in case another follows at once
_TYPING_SECONDS = 0.5  # after the answer from a part of a program, before all of it is checked
_QUIET_SECONDS = 1.0  # before a full collection, which would delay an answer
_SOURCE_FILES = "**/*.{dats,sats,hats}"
_SEVERITIES = {"error": lsp.DiagnosticSeverity.Error, "warning": lsp.DiagnosticSeverity.Warning}


def serve(settings: Project) -> int:
    """Talks to an editor on the standard streams. Gives 0 if it asked for the shutdown."""
    server = LanguageServer("datsc", _version(), lsp.TextDocumentSyncKind.Full)
    session = _Session(server, settings)
    handlers: dict[str, Callable[..., object]] = {
        lsp.INITIALIZE: session.initialize,
        lsp.INITIALIZED: session.watch_files,
        lsp.TEXT_DOCUMENT_DID_OPEN: session.changed,
        lsp.TEXT_DOCUMENT_DID_CHANGE: session.changed,
        lsp.TEXT_DOCUMENT_DID_SAVE: session.changed,
        lsp.TEXT_DOCUMENT_DID_CLOSE: session.changed,
        lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES: session.changed,
        lsp.TEXT_DOCUMENT_HOVER: session.hover,
        lsp.TEXT_DOCUMENT_DEFINITION: session.definition,
        lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL: session.symbols,
        lsp.SHUTDOWN: session.shut_down,
    }
    for method, handler in handlers.items():
        server.feature(method)(_as_function(handler))
    after_dot = lsp.CompletionOptions(trigger_characters=["."])
    server.feature(lsp.TEXT_DOCUMENT_COMPLETION, after_dot)(_as_function(session.completion))
    _warm_up()
    gc.freeze()  # or each collection would visit the protocol's thousands of classes
    gc.disable()  # `_Session` chooses the moments
    try:
        server.start_io()
    finally:
        session.checker.stop()
    return 0 if session.is_shut_down else 1


def _warm_up() -> None:
    """Loads the parser's tables and the library's index, which the first request would wait for."""
    path = os.path.abspath("warm.dats")
    guarded(lambda: analyse_file(Project({path: "val x = 1"}), path, 0, Excerpts()), Report(), path)


def _as_function(method: Callable[..., object]) -> Callable[[object], object]:
    """pygls sets attributes on a handler, which a bound method does not allow."""
    return lambda params: method(params)


class _Session:
    def __init__(self, server: LanguageServer, settings: Project) -> None:
        self.is_shut_down = False
        self.checker = Checker()
        self._server = server
        self._abilities = Abilities()
        self._project = settings
        self._uris: dict[str, str] = {}  # of the open files, as the editor spells them
        self._analyses: dict[str, Analysis] = {}
        self._excerpts = Excerpts()
        self._checking: asyncio.Task[None] | None = None
        self._collection: asyncio.TimerHandle | None = None
        self._marked: set[str] = set()  # the documents that were last given diagnostics

    @property
    def _positions(self) -> Positions:
        return Positions(self._server.workspace.position_encoding or "utf-16")

    def initialize(self, params: lsp.InitializeParams) -> None:
        self._abilities = abilities_of(params.capabilities)

    def watch_files(self, _: object) -> None:
        if self._abilities.watches_files:
            method = lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES
            watchers = [lsp.FileSystemWatcher(_SOURCE_FILES)]
            options = lsp.DidChangeWatchedFilesRegistrationOptions(watchers)
            self._server.client_register_capability(
                lsp.RegistrationParams([lsp.Registration("sources", method, options)])
            )

    def changed(self, _: object) -> None:
        documents = self._server.workspace.text_documents.values()
        self._uris = {path_of_uri(document.uri): document.uri for document in documents}
        texts = {path_of_uri(document.uri): document.source for document in documents}
        earlier = self._project.texts
        edited = [path for path in texts if texts[path] != earlier.get(path)]
        texts = {path: texts[path] for path in (*edited, *earlier) if path in texts}
        self._project = self._project._replace(texts=texts)
        self._analyses.clear()
        gc.collect(0)  # frees those analyses, and visits little else
        self._postpone_collection()
        if self._checking:
            self._checking.cancel()
        self._checking = asyncio.create_task(self._check(self._project))

    def _postpone_collection(self) -> None:
        if self._collection:
            self._collection.cancel()
        self._collection = asyncio.get_running_loop().call_later(_QUIET_SECONDS, gc.collect)

    def shut_down(self, _: object) -> None:
        self.is_shut_down = True
        if self._checking:
            self._checking.cancel()
        self.checker.stop()

    async def _check(self, project: Project) -> None:
        """Publishes a file's diagnostics as soon as they are known: the next file may be slow."""
        await asyncio.sleep(_PAUSE_SECONDS)
        verdicts: dict[str, Verdict] = {}
        loaded: set[str] = set()
        waiting = project.roots()
        while waiting:
            path = waiting.pop(0)
            verdict = verdicts[path] = await self.checker.check(project, path, in_full=False)
            loaded.update(verdict.paths)
            waiting = [root for root in waiting if not (is_fragment(root) and root in loaded)]
            if waiting:
                done = [path for path in verdict.paths if path in self._uris]
                uris = [self._uris[path] for path in done if path not in waiting]
                self._publish(self._by_document(verdicts), uris)
        found = self._by_document(verdicts)
        self._publish(found, [*found, *self._marked.difference(found)])
        self._marked = set(found)
        await self._confirm(project, verdicts, found)

    async def _confirm(
        self, project: Project, verdicts: dict[str, Verdict], shown: _ByDocument
    ) -> None:
        """Checks in full when typing pauses, and publishes only what that changes."""
        await asyncio.sleep(_TYPING_SECONDS)
        for root in [root for root, verdict in verdicts.items() if not verdict.is_final]:
            verdicts[root] = await self.checker.check(project, root, in_full=True)
            found = self._by_document(verdicts)
            self._publish(found, [uri for uri in shown | found if shown.get(uri) != found.get(uri)])
            shown = found

    def _by_document(self, verdicts: Mapping[str, Verdict]) -> _ByDocument:
        found: _ByDocument = {uri: [] for uri in self._uris.values()}
        for diagnostic in in_order(d for each in verdicts.values() for d in each.diagnostics):
            found.setdefault(self._location(diagnostic.span).uri, []).append(
                self._diagnostic(diagnostic)
            )
        return found

    def _publish(self, found: _ByDocument, uris: Iterable[str]) -> None:
        documents = self._server.workspace.text_documents.values()
        versions = {document.uri: document.version for document in documents}
        for uri in uris:
            self._marked.add(uri)
            self._server.text_document_publish_diagnostics(
                lsp.PublishDiagnosticsParams(uri, found.get(uri, []), versions.get(uri))
            )

    def _diagnostic(self, diagnostic: Diagnostic) -> lsp.Diagnostic:
        lines = [diagnostic.message, diagnostic.label, *diagnostic.notes]
        related = []
        for span, message in diagnostic.related:
            if self._abilities.related_places:
                related.append(lsp.DiagnosticRelatedInformation(self._location(span), message))
            else:
                lines.append(f"{os.path.basename(span.source.path)}:{span.line}: {message}")
        return lsp.Diagnostic(
            self._positions.range(diagnostic.span),
            "\n".join(filter(None, lines)),
            severity=_SEVERITIES[diagnostic.severity],
            code=diagnostic.code,
            source="datsc",
            related_information=related or None,
        )

    def _location(self, span: Span) -> lsp.Location:
        path = path_of(span.source)
        uri = self._uris.get(path) or Path(path).as_uri()
        return lsp.Location(uri, self._positions.range(span))

    def hover(self, params: lsp.HoverParams) -> lsp.Hover | None:
        found = self._ask(params.text_document.uri, params.position, hover)
        if found is None:
            return None
        span, text = found
        if self._abilities.markdown:
            content = lsp.MarkupContent(lsp.MarkupKind.Markdown, text)
        else:
            content = lsp.MarkupContent(lsp.MarkupKind.PlainText, as_plain_text(text))
        return lsp.Hover(content, self._positions.range(span))

    def definition(self, params: lsp.DefinitionParams) -> list[lsp.Location]:
        name = self._ask(params.text_document.uri, params.position, name_at)
        return [self._location(symbol.span) for symbol in name.symbols] if name else []

    def completion(self, params: lsp.CompletionParams) -> lsp.CompletionList:
        items = self._ask(params.text_document.uri, params.position, completions)
        return lsp.CompletionList(is_incomplete=True, items=items or [])

    def symbols(
        self, params: lsp.DocumentSymbolParams
    ) -> list[lsp.DocumentSymbol] | list[lsp.SymbolInformation] | None:
        uri, kinds = params.text_document.uri, self._abilities.symbol_kinds
        path = path_of_uri(uri)
        found = self._guarded(lambda: outline(self._source(path), self._positions, kinds), path)
        return as_flat_list(found, uri) if found and not self._abilities.nested_symbols else found

    def _source(self, path: str) -> Source:
        return Reading(self._project, path).inputs().files[-1]

    def _ask(
        self, uri: str, position: lsp.Position, feature: Callable[[Analysis, int], T]
    ) -> T | None:
        path = path_of_uri(uri)

        def answer() -> T:
            offset = self._positions.offset(self._source(path), position)
            if path not in self._analyses or offset not in self._analyses[path].covered:
                self._analyses[path] = analyse_file(self._project, path, offset, self._excerpts)
            return feature(self._analyses[path], offset)

        return self._guarded(answer, path)

    def _guarded(self, work: Callable[[], T], path: str) -> T | None:
        report = Report()
        result = guarded(work, report, path)
        self._postpone_collection()
        for fault in report.diagnostics:
            message = f"{path}: error[{fault.code}]: {fault.message}"
            self._server.window_log_message(lsp.LogMessageParams(lsp.MessageType.Error, message))
        return result


def _version() -> str:
    return next((each.version for each in metadata.distributions(name="datsc")), "")
