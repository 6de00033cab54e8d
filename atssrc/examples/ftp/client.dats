// A client of the same protocol, for a server on 127.0.0.1:
//
//   datsc run client.dats PORT USER PASSWORD list
//   datsc run client.dats PORT USER PASSWORD get NAME PATH
//   datsc run client.dats PORT USER PASSWORD put PATH NAME

staload "./protocol.sats"
staload "./data.dats"
staload "../file_transfer/storage.sats"

extern fun real_path (path: string): string = "py#os.path.realpath"
extern fun split_path (path: string): (string, string) = "py#os.path.split"
extern fun split (text: string, at: string): List0(string) = "py#str.split"

#define PATIENCE 60.0

// This cancels the session, and drops any draft.
fn give_up {state: type} {a: vt@ype} (ch: chrole(state), why: string): a =
  (channel_cancel(ch); $raise PythonError("Refused", why))

vtypedef control (open: bool) = chrole(ready_client(open))

fn log_in (port: int, user: string, password: string): control(false) = let
  // With no refusal, a reply that the protocol does not allow fails the session.
  val ch = wire_lines{ftp_client}(tcp_connect("127.0.0.1", port), "")
  val _ = (ignoret(ch.recv_hello()); ch.send_user(user); ch.recv_need_password())
in
  ch.send_pass(password);
  case+ ch.offer() of
  | .denied(why) => give_up(ch, why)
  | .welcome(_) => (
      ch.send_type("I");
      case+ ch.offer() of .okay(_) => ch | .unsupported(why) => give_up(ch, why))
end

// The reply ends in (|||PORT|).
fn connect (ch: !control(false) >> control(true)): tcp_stream = let
  val parts = (ch.send_epsv(); split(ch.recv_port(), "|"))
in
  if length(parts) = 5 then tcp_connect("127.0.0.1", g0string2int(parts[3]))
  else $raise PythonError("ValueError", "the server has named no port")
end

// Moves the data if the server agrees, and logs out.
fn transfer {a: vt@ype} (ch: chrole(transfer_client), move: () -<lincloptr1> a): a = let
  val ch: chrole(transfer_client_complete_or_aborted) =
    case+ ch.offer() of .starting(_) => ch | .refused(why) => give_up(ch, why)
  val result = move()
  val ch: control(false) =
    case+ ch.offer() of .complete(_) => ch | .aborted(why) => give_up(ch, why)
in
  cloptr_free(move); ch.send_quit(); ignoret(ch.recv_goodbye()); channel_close(ch); result
end

fun print_lines (s: tcp_stream): void =
  case+ tcp_receive_line(s, 65536) of
  | Some(line) => (println!(line); print_lines(s))
  | None() => tcp_close(s)

fn show (ch: control(false)): void = let
  val s = connect(ch)
in
  ch.send_list(""); transfer(ch, llam () => print_lines(s))
end

fn get (ch: control(false), name: string, path: string): void = let
  val (folder, own_name) = split_path(real_path(path))
  val file = draft_open(folder, own_name)
  val s = connect(ch)
  val file = (ch.send_retr(name); transfer(ch, llam () => receive_file(s, file, PATIENCE)))
in
  println!("received ", draft_commit(file), " bytes")
end

fn put (ch: control(false), path: string, name: string): void = let
  val (folder, own_name) = split_path(real_path(path))
  val (file, n) = source_open(folder, own_name)
  val s = connect(ch)
in
  ch.send_stor(name); transfer(ch, llam () => send_file(s, file, n, PATIENCE))
end

fn usage (): int =
  (prerrln!("usage: client.dats PORT USER PASSWORD (list | get NAME PATH | put PATH NAME)"); 2)

implement main (argc, argv) =
  if argc < 5 then usage()
  else try let
    fn session ():<cloref1> control(false) = log_in(g0string2int(argv[1]), argv[2], argv[3])
  in
    case+ argv[4] of
    | "list" when argc = 5 => (show(session()); 0)
    | "get" when argc = 7 => (get(session(), argv[5], argv[6]); 0)
    | "put" when argc = 7 => (put(session(), argv[5], argv[6]); 0)
    | _ => usage()
  end with
  | ~PythonError(_, why) => (prerrln!("failed: ", why); 1)
  | ~SessionFailed(why) => (prerrln!("failed: ", why); 1)
