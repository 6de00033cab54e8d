// Files under a root folder, as storage.py provides them.

staload "./protocol.sats"

// An open file with n chunks left to read.
absvtype source (int)

// A file that appears only when it is committed. If its owner fails, it leaves nothing behind.
absvtype draft

fun list_files (root: string): List0(entry) = "pyasync#storage.list_files"

fun source_open (root: string, name: string): [n: nat] (source(n), int(n)) = "py#storage.open_source"
fun source_read {n: pos} (s: !source(n) >> source(n - 1)): chunk = "pyasync#storage.Source.read"
fun source_close {n: nat} (s: source(n)): void = "py#storage.Source.close"

fun draft_open (root: string, name: string): draft = "py#storage.Draft"
fun draft_write (d: !draft, data: chunk): void = "pyasync#storage.Draft.write"
fun draft_commit (d: draft): int = "pyasync#storage.Draft.commit"
