// An FTP server for one user, on 127.0.0.1, until SIGTERM or Ctrl-C:
//
//   datsc run server.dats ROOT PORT USER PASSWORD [SECONDS]
//
// SECONDS is how long a data connection may stall. docs/ftp.md has the commands and the limits.

staload "./protocol.sats"
staload "./data.dats"
staload "../file_transfer/storage.sats"

extern fun same_secret (xs: bytes, ys: bytes): bool = "py#hmac.compare_digest"
extern fun replace (text: string, old: string, new: string): string = "py#str.replace"
extern fun upper (text: string): string = "py#str.upper"

typedef settings = @{root = string, user = string, password = string, patience = double}

// A client that has logged in: its address, and its current folder.
typedef visit = @{site = settings, host = string, here = string}

// An exception would cancel the session, so work that may fail is done apart from it.
datavtype outcome (a: vt@ype) = Done of a | Failed of string

fn attempt {a: vt@ype} (work: () -<lincloptr1> a): outcome(a) =
  try let val result = work() in cloptr_free(work); Done(result) end
  with ~PythonError(_, why) => Failed(why)

// The port for a data connection. Its index is the protocol's, so a transfer always finds it open.
vtypedef door (open: bool) = option_vt(tcp_listener, open)

fn shut {open: bool} (d: door(open)): void =
  case+ d of ~Some_vt(listener) => tcp_listener_close(listener) | ~None_vt() => ()

fn reopen {open: bool} (d: door(open)): (door(true), int) = let
  val listener = (shut(d); tcp_listen("127.0.0.1", 0))
  val port = tcp_listener_port(listener)
in
  (Some_vt(listener), port)
end

fn admit (d: door(true), v: visit): tcp_stream =
  accept_from(option_vt_unsome(d), v.host, v.site.patience)

// Transfers

vtypedef asked = chrole(transfer_server)
vtypedef answered = chrole(ready_server(false))

fn refuse (ch: asked, d: door(true), why: string): answered = (shut(d); ch.send_refused(why); ch)

fn conclude (ch: chrole(transfer_server_complete_or_aborted), result: outcome(void)): answered =
  case+ result of
  | ~Done(_) => (ch.send_complete("Transfer complete"); ch)
  | ~Failed(why) => (ch.send_aborted(why); ch)

// A name with a CR or an LF would forge a line, and no command could use it.
fun send_lines (s: tcp_stream, items: List0(item), long: bool, patience: double): void =
  case+ items of
  | list_nil() => tcp_close(s)
  | list_cons(item, rest) => let
      val line: string = if long then item.details + " " + item.name else item.name
    in
      if ~string_exists(item.name, lam c => c = '\r' || c = '\n')
      then send_bytes(s, string2bytes(line + "\r\n"), patience);
      send_lines(s, rest, long, patience)
    end

fn show (ch: asked, d: door(true), v: visit, path: string, long: bool): answered =
  case+ attempt(llam () => look_at(v.site.root, locate(v.here, path))) of
  | ~Failed(why) => refuse(ch, d, why)
  | ~Done(items) => (
      ch.send_starting("Sending the list");
      conclude(ch, attempt(llam () => send_lines(admit(d, v), items, long, v.site.patience))))

fn retrieve (ch: asked, d: door(true), v: visit, path: string): answered =
  case+ attempt(llam () => source_open(v.site.root, locate(v.here, path))) of
  | ~Failed(why) => refuse(ch, d, why)
  | ~Done((file, n)) => (
      ch.send_starting("Sending the file");
      conclude(ch, attempt(llam () => send_file(admit(d, v), file, n, v.site.patience))))

fn store (ch: asked, d: door(true), v: visit, path: string): answered =
  case+ attempt(llam () => draft_open(v.site.root, locate(v.here, path))) of
  | ~Failed(why) => refuse(ch, d, why)
  | ~Done(file) => (
      ch.send_starting("Ready for the file");
      case+ attempt(llam () => receive_file(admit(d, v), file, v.site.patience)) of
      | ~Failed(why) => conclude(ch, Failed(why))
      | ~Done(file) =>
        // The data of a client that dies ends just as a whole file does.
        if wire_hangs_up(ch, 0.1) then (draft_drop(file); conclude(ch, Failed("You have left")))
        else conclude(ch, attempt(llam () => ignoret(draft_commit(file)))))

// Commands

fn goodbye (ch: chrole(leaving_server_goodbye)): void =
  (ch.send_goodbye("Goodbye"); channel_close(ch))

fun serve {open: bool} (ch: chrole(ready_server(open)), d: door(open), v: visit): void =
  case+ ch.offer() of
  | .pwd() => (ch.send_folder("\"" + replace(v.here, "\"", "\"\"") + "\""); serve(ch, d, v))
  | .cwd(path) => enter(ch, d, v, path)
  | .cdup() => enter(ch, d, v, "..")
  | .dele(path) => (
      case+ attempt(llam () => delete_file(v.site.root, locate(v.here, path))) of
      | ~Done(_) => (ch.send_done("Deleted"); serve(ch, d, v))
      | ~Failed(why) => (ch.send_refused(why); serve(ch, d, v)))
  | .size(path) => (
      case+ attempt(llam () => file_size(v.site.root, locate(v.here, path))) of
      | ~Done(size) => (ch.send_bytes(size); serve(ch, d, v))
      | ~Failed(why) => (ch.send_refused(why); serve(ch, d, v)))
  | .type(code) =>
    if upper(code) = "A" || upper(code) = "I"
    then (ch.send_okay("Bytes move unchanged"); serve(ch, d, v))
    else (ch.send_unsupported("Only A and I"); serve(ch, d, v))
  | .pasv() => let
      val (d, port) = reopen(d)
      val halves = tostring_int(port / 256) + "," + tostring_int(port % 256)
    in
      ch.send_address("Entering Passive Mode (127,0,0,1," + halves + ")"); serve(ch, d, v)
    end
  | .epsv() => let
      val (d, port) = reopen(d)
    in
      ch.send_port("Entering Extended Passive Mode (|||" + tostring_int(port) + "|)");
      serve(ch, d, v)
    end
  | .nlst(path) => serve(show(ch, d, v, path, false), None_vt(), v)
  | .list(path) => serve(show(ch, d, v, path, true), None_vt(), v)
  | .retr(path) => serve(retrieve(ch, d, v, path), None_vt(), v)
  | .stor(path) => serve(store(ch, d, v, path), None_vt(), v)
  | .quit() => (shut(d); goodbye(ch))

and enter {open: bool}
  (ch: chrole(action_server(open)), d: door(open), v: visit, path: string): void =
  case+ attempt(llam () => find_folder(v.site.root, v.here, path)) of
  | ~Failed(why) => (ch.send_refused(why); serve(ch, d, v))
  | ~Done(there) =>
    (ch.send_done("Folder changed"); serve(ch, d, @{site = v.site, host = v.host, here = there}))

fun greet (ch: chrole(stranger_server), site: settings, host: string): void =
  case+ ch.offer() of
  | .user(name) => challenge(ch, site, host, name)
  | .quit() => goodbye(ch)

and challenge
  (ch: chrole(stranger_server_need_password), site: settings, host: string, name: string): void = (
  ch.send_need_password("Password, please");
  case+ ch.offer() of
  | .user(name) => challenge(ch, site, host, name)
  | .quit() => goodbye(ch)
  | .pass(word) =>
    if same_secret(string2bytes(word), string2bytes(site.password)) && name = site.user then
      (ch.send_welcome("Logged in"); serve(ch, None_vt(), @{site = site, host = host, here = "/"}))
    else (ch.send_denied("Wrong user or password"); greet(ch, site, host))
)

// A client may go away at any step. The failure releases its port, its file and its draft.
fn attend (s: tcp_stream, site: settings): void =
  try let
    val host = tcp_peer_address(s)
    val ch = wire_lines{ftp_server}(s, "503 Not now, or not a command")
  in
    ch.send_hello("Ready"); greet(ch, site, host)
  end with ~SessionFailed(_) => ()

fun for_ever (): void = (thread_sleep(3600.0); for_ever())

implement main (argc, argv) =
  if argc = 5 || argc = 6 then try let
    val patience: double = if argc = 6 then g0string2float(argv[5]) else 60.0
    val site = @{root = argv[1], user = argv[3], password = argv[4], patience = patience}
    val _ = find_folder(site.root, "/", ".")
    val listener = tcp_listen("127.0.0.1", g0string2int(argv[2]))
  in
    println!("listening on ", tcp_listener_port(listener)); fileref_flush(stdout_ref);
    tcp_serve(listener, lam s => attend(s, site), llam () => for_ever(), 0.0); 0
  end with ~PythonError(_, why) => (prerrln!("cannot serve ", argv[1], ": ", why); 1)
  else (prerrln!("usage: server.dats ROOT PORT USER PASSWORD [SECONDS]"); 2)
