fn listen (): tcp_listener = tcp_listen("127.0.0.1", 0)
fn port (l: !tcp_listener): int = tcp_listener_port(l)
fn _accept (l: tcp_listener): tcp_stream = let val s = tcp_accept(l) in tcp_listener_close(l); s end

// POP3, with its replies of several lines.
datasession pop among server, client =
  server -> client: ready(string) as "+OK" :: login
and login =
  client -> server: user(string) :: server -> client: ok(string) as "+OK" ::
  client -> server: pass(string) ::
  ( server -> client: welcome(string) as "+OK" :: mail
  | server -> client: denied(string) as "-ERR" :: login )
and mail =
  ( client -> server: stat() :: server -> client: size(int, int) as "+OK" :: mail
  | {n: pos | n <= 1} client -> server: retr(int(n)) ::
    server -> client: text(string, List0(string)) as "+OK" :: mail
  | client -> server: quit() :: server -> client: bye() as "+OK" :: nil )

fun _mail (ch: chrole(mail_server), text: List0(string)): void =
  case+ ch.offer() of
  | .stat() => (ch.send_size(1, 320); _mail(ch, text))
  | .retr(_) => (ch.send_text("here", text); _mail(ch, text))
  | .quit() => (ch.send_bye(); channel_close(ch))

fun _login (ch: chrole(login_server), text: List0(string)): void = let
  val name = ch.recv_user()
in
  ch.send_ok("");
  if ch.recv_pass() = "a secret" then (ch.send_welcome(name); _mail(ch, text))
  else (ch.send_denied("no"); _login(ch, text))
end

fn pop (l: tcp_listener, text: List0(string), certificate: string, key: string): void = let
  val s = _accept(l)
  val () = if key != "" then tcp_tls_server(s, tls_identity_load(certificate, key))
  val ch = wire_codec{pop_server}(s, "-ERR not now", wire_dotted())
in
  ch.send_ready("hello"); _login(ch, text)
end

fn pop_client (port: int): chrole(pop_client) =
  wire_codec{pop_client}(tcp_connect("127.0.0.1", port), "", wire_dotted())

// SMTP. Python plays the server.
datasession smtp among server, client =
  server -> client: ready(string) as "220" :: client -> server: helo(string) ::
  server -> client: ok(string) as "250" :: client -> server: mail(string) as "MAIL FROM:" ::
  server -> client: ok(string) as "250" :: recipients(0)
and recipients(n: int) =
  ( client -> server: rcpt(string) as "RCPT TO:" ::
    server -> client: ok(string) as "250" :: recipients(n + 1)
  | {n > 0} client -> server: data() :: server -> client: go_on(string) as "354" ::
    client -> server: text(List0(string)) as "" :: server -> client: ok(string) as "250" ::
    client -> server: quit() :: server -> client: bye(string) as "221" :: nil )

fn smtp (l: tcp_listener): chrole(smtp_server) = let
  val s = _accept(l)
in
  wire_limit_message(s, 1000); wire_codec{smtp_server}(s, "503 not now", wire_dotted())
end

// Every form of a line, sent back as it was understood.
datasession echo among server, client =
  ( client -> server: all(int, double, bool, string, string) ::
    server -> client: all(int, double, bool, string, string) :: echo
  | client -> server: binary() as "TYPE I" :: server -> client: said(string) :: echo
  | client -> server: kind(string) as "TYPE" :: server -> client: said(string) :: echo
  | client -> server: code(uint, string) as "" :: server -> client: code(uint, string) as "" :: echo
  | {low: int} client -> server: above(int(low)) :: {high: int} server -> client: below(int(high)) ::
    {n: int | low < n; n < high} client -> server: pick(int(n)) :: server -> client: said(string) :: echo
  | client -> server: nap(double) :: server -> client: said(string) :: echo
  | client -> server: quit() :: server -> client: said(string) :: nil )

fun _echo (ch: chrole(echo_server)): void =
  case+ ch.offer() of
  | .all(a, b, c, d, e) => (ch.send_all(a, b, c, d, e); _echo(ch))
  | .binary() => (ch.send_said("binary"); _echo(ch))
  | .kind(text) => (ch.send_said(text); _echo(ch))
  | .code(n, text) => (ch.send_code(n, text); _echo(ch))
  | .above(low) => (ch.send_below(low + 3); ch.send_said(tostring_int(ch.recv_pick())); _echo(ch))
  | .nap(seconds) => (thread_sleep(seconds); ch.send_said("awake"); _echo(ch))
  | .quit() => (ch.send_said("bye"); channel_close(ch))

fn echo (l: tcp_listener, line: Nat, refusals: Nat, silence: double): void = let
  val s = _accept(l)
in
  wire_limit_line(s, line); wire_limit_refusals(s, refusals); wire_limit_silence(s, silence);
  _echo(wire_lines{echo_server}(s, "no"))
end

fn echo_json (l: tcp_listener): void = _echo(wire_json{echo_server}(_accept(l), "no"))

// Counts the timers that expire before the first message, and then hands the end to a job.
fn echo_patiently (l: tcp_listener): int = let
  fun wait (ch: !chrole(echo_server), count: int): int = let
    val t = timer_start(0.01)
    val is_ready = channel_ready_before(ch, t)
  in
    timer_cancel(t); if is_ready then count else wait(ch, count + 1)
  end
  val ch = wire_lines{echo_server}(_accept(l), "no")
  val count = wait(ch, 0)
in
  case+ race_timeout{void}(0.3, llam () => _echo(ch)) of ~Some_vt(_) => count | ~None_vt() => ~count
end

// What a send may hold. Python plays the speaker.
datasession speech among speaker, listener =
  ( speaker -> listener: pair(string, string) :: speech
  | speaker -> listener: real(double) :: speech
  | speaker -> listener: line(string) as "" :: speech
  | speaker -> listener: stop() as "." :: nil )

fn speak (l: tcp_listener, silence: double): chrole(speech_speaker) = let
  val s = _accept(l)
in
  wire_limit_silence(s, silence); wire_lines{speech_speaker}(s, "")
end

// Data, under a type parameter.
typedef _order = @{item = string, count = intGte(1)}
datasession shop(a: t@ype) among server, client =
  {n: nat} client -> server: order(list(a, n)) :: server -> client: total(int(n), a) :: shop(a)

fn shop (l: tcp_listener): chrole(shop_server(_order)) =
  wire_json{shop_server(_order)}(_accept(l), "{\"refused\":[]}")

// A format with no lines: a byte for the length, and then the one field.
datasession framed among server, client =
  client -> server: ask(bytes) :: server -> client: tell(@(int, string)) :: framed

fn framed (l: tcp_listener): chrole(framed_server) = wire_codec{framed_server}(_accept(l), "", @{
  read = lam (w) => let
    val size = g1ofg0(g0string2int(bytes2string(wire_read_bytes(w, 1))))
    val () = assertloc(size > 0)
    val field: string = bytes2string(wire_read_bytes(w, size))
  in
    @{label = if wire_expects(w, "ask") then "ask" else "", fields = list_sing(field), lines = None()}
  end,
  write = lam (w, m) => let val- list_cons(field, _) = m.fields in
    wire_write_bytes(w, string2bytes(field))
  end
})
