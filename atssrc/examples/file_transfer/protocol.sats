// A file-transfer protocol. A file moves in chunks, and an index counts those that are left.

typedef chunk = [k: pos | k <= 65536] bytes(k)
typedef entry = @{ name = string, size = int }

datasession files by chneg =
  | files_list of snd(List0(entry)) :: files
  | files_get of rcv(string) :: get_reply
  | {n: nat} files_put of rcv(string) :: rcv(int(n)) :: put_reply(n)
  | files_quit of nil

and get_reply by chpos =
  | {n: nat} get_reply_found of snd(int(n)) :: download(n)
  | get_reply_refused of snd(string) :: files

and download(int) by chpos =
  | {n: pos} download_chunk(n) of snd(chunk) :: download(n - 1)
  | download_done(0) of files

and put_reply(int) by chpos =
  | {n: nat} put_reply_accepted(n) of upload(n)
  | {n: nat} put_reply_refused(n) of snd(string) :: files

// The answer is the size of the file, which is then on the disk.
and upload(int) by chneg =
  | {n: pos} upload_chunk(n) of rcv(chunk) :: upload(n - 1)
  | upload_done(0) of snd(int) :: files

datasession verdict by chpos =
  | verdict_welcome of files
  | verdict_denied of nil

// The user's name, and the password.
typedef login = rcv(string) :: rcv(string) :: verdict
