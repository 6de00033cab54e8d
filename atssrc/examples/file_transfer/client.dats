// A client. It works with any service(login), in this process or in another.

staload "./protocol.sats"
staload "./storage.sats"

extern fun real_path (path: string): string = "py#os.path.realpath"
extern fun split_path (path: string): (string, string) = "py#os.path.split"

fn log_in (s: service(login), user: string, password: string): Option_vt(chneg(files)) = let
  val ch = service_request(s)
  val () = (channel_send(ch, user); channel_send(ch, password))
in
  case+ channeg_verdict(ch) of
  | channeg_verdict_welcome() => Some_vt(ch)
  | channeg_verdict_denied() => (channel_close(ch); None_vt())
end

fn log_out (ch: chneg(files)): void = (channeg_files_quit(ch); channel_close(ch))

fun print_entries (entries: List0(entry)): void =
  case+ entries of
  | list_nil() => ()
  | list_cons(entry, rest) => (println!(entry.size, "\t", entry.name); print_entries(rest))

fn show_files (ch: !chneg(files)): bool =
  (channeg_files_list(ch); print_entries(channel_recv(ch)); true)

fn refused (why: string): bool = (prerrln!("refused: ", why); false)

fun receive_chunks {n: nat} (ch: !chneg(download(n)) >> chneg(files), file: draft): void =
  case+ channeg_download(ch) of
  | channeg_download_chunk() => (draft_write(file, channel_recv(ch)); receive_chunks(ch, file))
  | channeg_download_done() => println!("received ", draft_commit(file), " bytes")

fn get_file (ch: !chneg(files), name: string, path: string): bool = let
  val (folder, own_name) = split_path(real_path(path))
  val () = (channeg_files_get(ch); channel_send(ch, name))
in
  case+ channeg_get_reply(ch) of
  | channeg_get_reply_refused() => refused(channel_recv(ch))
  | channeg_get_reply_found() => let
      val _ = channel_recv(ch)
    in
      receive_chunks(ch, draft_open(folder, own_name)); true
    end
end

fun upload_chunks {n: nat}
  (ch: !chneg(upload(n)) >> chneg(files), file: source(n), n: int(n)): void =
  if n = 0 then begin
    source_close(file); channeg_upload_done(ch); println!("stored ", channel_recv(ch), " bytes")
  end else let
    val data = source_read(file)
  in
    channeg_upload_chunk(ch); channel_send(ch, data); upload_chunks(ch, file, n - 1)
  end

fn put_file (ch: !chneg(files), path: string, name: string): bool = let
  val (folder, own_name) = split_path(real_path(path))
  val [n: int] (file, n) = source_open(folder, own_name)
  val () = (channeg_files_put{n}(ch); channel_send(ch, name); channel_send(ch, n))
in
  case+ channeg_put_reply(ch) of
  | channeg_put_reply_refused() => (source_close(file); refused(channel_recv(ch)))
  | channeg_put_reply_accepted() => (upload_chunks(ch, file, n); true)
end

// Carries out `list`, `get NAME PATH` or `put PATH NAME`. Gives whether it succeeded.
fn run_command (
  s: service(login), user: string, password: string, command: string, first: string, second: string
): bool =
  case+ log_in(s, user, password) of
  | ~None_vt() => refused("wrong user or password")
  | ~Some_vt(ch) => try let
      val done = (
        case+ command of
        | "list" => show_files(ch)
        | "get" => get_file(ch, first, second)
        | "put" => put_file(ch, first, second)
        | _ => refused("the commands are list, get and put")
      ): bool
    in
      log_out(ch); done
    end
    with ~PythonError(_, why) => refused(why) // about a local file; the session is cancelled
