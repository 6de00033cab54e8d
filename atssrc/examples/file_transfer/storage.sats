// Files under a root folder, as storage.py provides them.

staload "./protocol.sats"

// An open file with n chunks left to read.
absvtype source (int)

// A file that appears only when it is committed. If its owner fails, it leaves nothing behind.
absvtype draft

fun list_files (root: string): List0(entry) = "pyasync#storage.list_files"

// A file or a folder. Its details are what `ls -l` shows before a name.
typedef item = @{ name = string, details = string }

// What a folder holds, or one file. The root's name is ".".
fun look_at (root: string, name: string): List0(item) = "pyasync#storage.look_at"
fun file_size (root: string, name: string): int = "py#storage.file_size"
fun delete_file (root: string, name: string): void = "py#storage.delete_file"

// For a client that is in a folder such as "/a/b": the name that its path stands for, and the
// folder that its path leads to.
fun locate (here: string, path: string): string = "py#storage.locate"
fun find_folder (root: string, here: string, path: string): string = "py#storage.find_folder"

fun source_open (root: string, name: string): [n: nat] (source(n), int(n)) = "py#storage.open_source"
fun source_read {n: pos} (s: !source(n) >> source(n - 1)): chunk = "pyasync#storage.Source.read"
fun source_close {n: nat} (s: source(n)): void = "py#storage.Source.close"

fun draft_open (root: string, name: string): draft = "py#storage.Draft"
fun draft_write (d: !draft, data: chunk): void = "pyasync#storage.Draft.write"
fun draft_commit (d: draft): int = "pyasync#storage.Draft.commit"
fun draft_drop (d: draft): void = "py#storage.Draft.close"
