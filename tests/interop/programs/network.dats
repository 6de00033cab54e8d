// Each step of TCP as an export, and two servers.

fn listen (): tcp_listener = tcp_listen("127.0.0.1", 0)
fn port (listener: !tcp_listener): int = tcp_listener_port(listener)

fn _pair (): (tcp_stream, tcp_stream) = let
  val listener = listen()
  val near = tcp_connect("127.0.0.1", port(listener))
  val far = tcp_accept(listener)
in
  tcp_listener_close(listener); (near, far)
end

fn _say (s: !tcp_stream, text: string): void = tcp_send(s, string2bytes(text))
fn _line (line: Option(string)): void =
  case+ line of Some(text) => println!("[", text, "]") | None() => println!("none")
fn _data {n: int} (data: Option(bytes(n))): void =
  case+ data of Some(data) => println!("<", bytes2string(data), ">") | None() => println!("none")

fn mixed (): void = let
  val (near, far) = _pair()
  val t = timer_start(0.01)
in
  _say(near, "one\r\n\ntwo\nabcdefgh");
  _line(tcp_receive_line(far, 3)); _line(tcp_receive_line(far, 0));
  (try _line(tcp_receive_line(far, 2)) with ~PythonError(kind, _) => println!(kind));
  _line(tcp_receive_line(far, 3));
  println!(bytes2string(tcp_receive(far, 2)));
  _data(tcp_receive_exactly(far, 3));
  println!(tcp_line_ready_before(far, 10, t), " ", tcp_line_ready_before(far, 2, t));
  println!(tcp_ready_before(far, 4, t), " ", tcp_ready_before(far, 3, t));
  timer_cancel(t);
  thread_create(llam () => (
    _say(near, "\r"); thread_sleep(0.01); _say(near, "\ncut"); tcp_close(near)));
  _line(tcp_receive_line(far, 3)); _line(tcp_receive_line(far, 10));
  _data(tcp_receive_exactly(far, 4));
  println!(bytes2string(tcp_receive(far, 10)), " ", length(tcp_receive(far, 10)));
  tcp_close(far)
end

fun _copy (r: tcp_reader, w: tcp_writer): void = let val data = tcp_read(r, 100000) in
  if length(data) = 0 then (tcp_reader_close(r); tcp_writer_close(w))
  else (tcp_write(w, data); _copy(r, w))
end

// More than the sockets hold goes out in one thread, while another reads the echo.
fn duplex {n: nat} (data: bytes(n), certificate: string, key: string): bool = let
  val (near, far) = _pair()
  val () = thread_create(llam () => let
    val () = if certificate != "" then tcp_tls_server(far, tls_identity_load(certificate, key))
    val (r, w) = tcp_split(far)
  in
    _copy(r, w)
  end)
  val () = if certificate != "" then tcp_tls_client(near, tls_trust_load(certificate), "localhost")
  val (r, w) = tcp_split(near)
  val () = thread_create(llam () => (tcp_write(w, data); tcp_writer_close(w)))
  val echo = tcp_read_exactly(r, length(data))
  val rest = tcp_read(r, 1)
in
  tcp_reader_close(r);
  case+ echo of Some(echo) => bytes_equal(echo, data) && length(rest) = 0 | None() => false
end

// Both halves wait, as the peer neither sends nor reads, until their race is cancelled.
fn stop_halves (data: bytes): int = let
  val (near, far) = _pair()
  val (r, w) = tcp_split(near)
  val jobs = race_make{void}()
  fun flood (w: tcp_writer): void = (tcp_write(w, data); flood(w))
  fun drain (s: tcp_stream, total: int): int = let val n = length(tcp_receive(s, 100000)) in
    if n = 0 then (tcp_close(s); total) else drain(s, total + n)
  end
in
  race_add(jobs, llam () => (_line(tcp_read_line(r, 10)); tcp_reader_close(r)));
  race_add(jobs, llam () => flood(w));
  thread_sleep(0.05); race_cancel(jobs); drain(far, 0)
end

fun _answer (s: tcp_stream): void =
  case+ tcp_receive_line(s, 20) of
  | None() => tcp_close(s)
  | Some(line) => (assertloc(line != "fail"); _say(s, line); _say(s, "!\n"); _answer(s))

// Serves until the end that it gives is closed.
fn serve (listener: tcp_listener, grace: double, certificate: string, key: string): chneg(nil) =
  channeg_create{nil}(llam (stop) =>
    tcp_serve(
      listener,
      lam s => begin
        if certificate != "" then tcp_tls_server(s, tls_identity_load(certificate, key));
        _answer(s)
      end,
      llam () => channel_close(stop), grace))

fn ask_securely (port: int, authorities: string, name: string): string = let
  val s = tcp_connect("127.0.0.1", port)
  val trust =
    (if authorities = "" then tls_trust_system() else tls_trust_load(authorities)): tls_trust
  val () = try tcp_tls_client(s, trust, name) with ~PythonError(kind, _) => println!(kind)
  val answer = (try (tcp_send(s, string2bytes("secret\n")); tcp_receive_line(s, 20))
    with ~PythonError(kind, _) => Some(kind)): Option(string)
in
  tcp_close(s); case+ answer of Some(text) => text | None() => ""
end

extern fun _show (s: !tcp_stream): string = "py#repr"
extern fun _open (host: string, port: int): tcp_stream = "pyasync#trio.open_tcp_stream"
fn show (s: !tcp_stream): string = _show(s)
fn connect_in_python (port: int): tcp_stream = _open("127.0.0.1", port)

fn connect (port: int): tcp_stream = tcp_connect("127.0.0.1", port)
fn say (s: !tcp_stream, text: string): void = _say(s, text)
fn hear (s: !tcp_stream): Option(string) = tcp_receive_line(s, 100)
fn hang_up (s: tcp_stream): void = tcp_close(s)
