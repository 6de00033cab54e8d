"""An editor's side of the Language Server Protocol, over the pipes of a real `datsc lsp`."""

import json
import queue
import subprocess
import sys
import threading
from itertools import count

from support.command import SECONDS

CURSOR = "‸"
MODERN = {
    "textDocument": {
        "hover": {"contentFormat": ["markdown", "plaintext"]},
        "publishDiagnostics": {"relatedInformation": True},
        "documentSymbol": {
            "hierarchicalDocumentSymbolSupport": True,
            "symbolKind": {"valueSet": list(range(1, 27))},
        },
    }
}


class Editor:
    def __init__(self, *options, capabilities=MODERN, cwd=None):
        command = [sys.executable, "-P", "-m", "datsc", "lsp", *map(str, options)]
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=cwd
        )
        self.versions = {}
        self.published = {}
        self.registrations = []
        self._numbers = count(1)
        self._messages = queue.Queue()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()
        answer = self.request("initialize", {"processId": None, "capabilities": capabilities})
        self.capabilities = answer["capabilities"]
        self.notify("initialized", {})

    def quit(self):
        self.request("shutdown", None)
        self.notify("exit", None)
        return self.hang_up()

    def hang_up(self):
        self.process.stdin.close()
        status = self.process.wait(SECONDS)
        self._reader.join()
        self.process.stdout.close()
        return status

    def notify(self, method, params, **more):
        self._send(method=method, params=params, **more)

    def _send(self, **message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def request(self, method, params):
        number = next(self._numbers)
        self.notify(method, params, id=number)
        while (message := self._next()).get("id") != number or "method" in message:
            pass
        assert "error" not in message, message
        return message["result"]

    def write(self, path, text):
        """Opens or changes a document, and gives the position of the cursor in its text."""
        before, _, after = text.partition(CURSOR)
        uri, text = path.as_uri(), before + after
        document = {"uri": uri, "version": next(self._numbers)}
        if uri in self.versions:
            changes = [{"text": text}]
            self.notify(
                "textDocument/didChange", {"textDocument": document, "contentChanges": changes}
            )
        else:
            opened = {**document, "languageId": "ats", "text": text}
            self.notify("textDocument/didOpen", {"textDocument": opened})
        self.versions[uri] = document["version"]
        self.published.clear()
        *lines, last = before.split("\n")
        return {
            "line": len(lines),
            "character": len(last.encode("utf-16-le", "surrogatepass")) // 2,
        }

    def close(self, uri):
        del self.versions[uri]
        self.published.clear()
        self.notify("textDocument/didClose", {"textDocument": {"uri": uri}})

    def ask(self, feature, path, text):
        position = self.write(path, text)
        params = {"textDocument": {"uri": path.as_uri()}, "position": position}
        return self.request(f"textDocument/{feature}", params)

    def diagnostics(self, path, until=lambda found: True):
        """The next that are published for the present version of a document, and pass a test."""
        uri = path.as_uri()
        while True:
            found = self.published.pop(uri, None)
            is_current = found and found.get("version") == self.versions.get(uri)
            if is_current and until(found["diagnostics"]):
                return found["diagnostics"]
            self._next()

    def _next(self):
        message = self._messages.get(timeout=SECONDS)
        assert message is not None, "the server has ended"
        assert message.get("method") not in ("window/logMessage", "window/showMessage"), message
        if message.get("method") == "textDocument/publishDiagnostics":
            self.published[message["params"]["uri"]] = message["params"]
        elif message.get("method") == "client/registerCapability":
            self.registrations += message["params"]["registrations"]
            self._send(id=message["id"], result=None)
        return message

    def _read(self):
        length = 0
        for line in self.process.stdout:
            if line.lower().startswith(b"content-length:"):
                length = int(line.partition(b":")[2])
            elif not line.strip():
                self._messages.put(json.loads(self.process.stdout.read(length)))
        self._messages.put(None)
