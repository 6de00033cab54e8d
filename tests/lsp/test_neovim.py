"""The set-up in docs/editors.md, in a real editor."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from support import ROOT
from support.command import SECONDS

DOCS = ROOT / "docs" / "editors.md"
PROGRAM = """\
fun ask (ch: chneg(rcv(string) :: snd(int) :: nil)): void = let
  val () = channel_send(ch, "😀") val n = channel_recv(ch)
in
  channel_close(ch)
end
"""
SESSION = """
local client
local function request(method)
  local place = vim.lsp.util.make_position_params(0, client.offset_encoding)
  local answers = vim.lsp.buf_request_sync(0, method, place, 30000)
  return select(2, next(answers)).result
end
vim.wait(30000, function()
  client = (vim.lsp.get_clients or vim.lsp.get_active_clients)({ bufnr = 0 })[1]
  return client ~= nil and client.initialized
end)
vim.api.nvim_buf_set_lines(0, 3, 4, true, { "  (*😀*) channel_recv(ch)" })
vim.wait(30000, function() return #vim.diagnostic.get(0) > 0 end)
vim.fn.search("channel_recv(\\\\zsch")
local hover = request("textDocument/hover").contents.value
local seen = { hover = hover, faults = vim.diagnostic.get(0) }
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
"""


def has_neovim():
    if not shutil.which("nvim"):
        return False
    version = subprocess.run(["nvim", "--version"], capture_output=True, text=True, check=True)
    return not re.match(r"NVIM v0\.[0-7]\.", version.stdout)


@pytest.mark.skipif(not has_neovim(), reason="Neovim 0.8 or later is not installed")
def test_neovim_shows_hover_and_diagnostics_of_an_unsaved_buffer(tmp_path):
    (tmp_path / "init.lua").write_text(re.search(r"```lua\n(.*?)```", DOCS.read_text(), re.S)[1])
    (tmp_path / "session.lua").write_text(SESSION, encoding="utf-8")
    (tmp_path / "ask.dats").write_text(PROGRAM, encoding="utf-8")
    folders = {f"XDG_{kind}_HOME": str(tmp_path) for kind in ("CACHE", "CONFIG", "DATA", "STATE")}
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    subprocess.run(
        ["nvim", "--headless", "-n", "-u", "init.lua", "ask.dats", "+luafile session.lua", "+qa!"],
        cwd=tmp_path,
        env={**os.environ, **folders, "PATH": path},
        stdin=subprocess.DEVNULL,
        timeout=2 * SECONDS,
        check=True,
    )
    seen = json.loads((tmp_path / "seen.json").read_text(encoding="utf-8"))
    assert "ch: chneg(snd(int) :: nil)" in seen["hover"]
    fault = seen["faults"][0]
    marked = "  (*😀*) channel_recv(ch)".encode()[fault["col"] : fault["end_col"]]
    assert (fault["lnum"], marked) in [(3, b"ch"), (3, b"channel_recv(ch)")]
