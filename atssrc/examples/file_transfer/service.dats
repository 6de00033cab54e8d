// The service: it offers the files under one folder to one user.

staload "./protocol.sats"
staload "./storage.sats"

local

extern fun same_secret (xs: bytes, ys: bytes): bool = "py#hmac.compare_digest"

datavtype attempt (a: vt@ype) =
  | Opened of a
  | Refused of string

vtypedef counted = [n: nat] (source(n), int(n))

// These leave the channel alone, so it outlives the exception.
fn try_source (root: string, name: string): attempt(counted) =
  try Opened{counted}(source_open(root, name)) with ~PythonError(_, why) => Refused(why)

fn try_draft (root: string, name: string): attempt(draft) =
  try Opened(draft_open(root, name)) with ~PythonError(_, why) => Refused(why)

fun send_chunks {n: nat}
  (ch: !chpos(download(n)) >> chpos(files), file: source(n), n: int(n)): void =
  if n = 0 then (source_close(file); chanpos_download_done(ch))
  else let
    val data = source_read(file)
  in
    chanpos_download_chunk(ch); chanpos_send(ch, data); send_chunks(ch, file, n - 1)
  end

// If the client fails here, so does this thread, and that drops the draft.
fun take_chunks {n: nat} (ch: !chpos(upload(n)) >> chpos(files), file: draft): void =
  case+ chanpos_upload(ch) of
  | chanpos_upload_chunk() => (draft_write(file, chanpos_recv(ch)); take_chunks(ch, file))
  | chanpos_upload_done() => chanpos_send(ch, draft_commit(file))

fn serve_get (ch: !chpos(get_reply) >> chpos(files), root: string, name: string): void =
  case+ try_source(root, name) of
  | ~Refused(why) => (chanpos_get_reply_refused(ch); chanpos_send(ch, why))
  | ~Opened(opened) => let
      val (file, n) = opened
    in
      chanpos_get_reply_found(ch); chanpos_send(ch, n); send_chunks(ch, file, n)
    end

fn serve_put {n: nat} (ch: !chpos(put_reply(n)) >> chpos(files), root: string, name: string): void =
  case+ try_draft(root, name) of
  | ~Refused(why) => (chanpos_put_reply_refused(ch); chanpos_send(ch, why))
  | ~Opened(file) => (chanpos_put_reply_accepted(ch); take_chunks(ch, file))

fun serve (ch: chpos(files), root: string): void =
  case+ chanpos_files(ch) of
  | chanpos_files_list() => (chanpos_send(ch, list_files(root)); serve(ch, root))
  | chanpos_files_get() => (serve_get(ch, root, chanpos_recv(ch)); serve(ch, root))
  | chanpos_files_put() => let
      val name = chanpos_recv(ch)
      val _ = chanpos_recv(ch)
    in
      serve_put(ch, root, name); serve(ch, root)
    end
  | chanpos_files_quit() => chanpos_close(ch)

in

fn file_service (root: string, user: string, password: string): service(login) =
  service_create{login}(lam (ch) =<cloref1> let
    val name = chanpos_recv(ch)
    val knows = same_secret(string2bytes(chanpos_recv(ch)), string2bytes(password))
  in
    if knows && name = user then (chanpos_verdict_welcome(ch); serve(ch, root))
    else (chanpos_verdict_denied(ch); chanpos_close(ch))
  end)

end
