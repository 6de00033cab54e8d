// Wires: one of two roles, with any program as the other. docs/wire.md has the forms.

// Plays a role over a stream, with a line for each message. A message of the peer's that the
// protocol does not allow is answered with the refusal. If that is empty, the session fails.
extern fun wire_lines {r: type} (s: tcp_stream, refusal: string): chrole(r) = "check#wire_lines"

// The same, with a JSON object on each line.
extern fun wire_json {r: type} (s: tcp_stream, refusal: string): chrole(r) = "check#wire_json"

// What a codec reads from and writes to, for one message.
absvtype wire

// A message, with each payload as text. A last payload that is a list is no field: its items are
// the lines.
typedef wire_message = @{label = string, fields = List0(string), lines = Option(List0(string))}

// A codec. What it reads is checked against the protocol, and refused if it does not fit.
typedef wire_format = @{
  read = (!wire) -<cloref1> wire_message,
  write = (!wire, wire_message) -<cloref1> void
}

// As wire_lines, with a codec of the program's own.
extern fun wire_codec {r: type}
  (s: tcp_stream, refusal: string, format: wire_format): chrole(r) = "check#wire_codec"

// The limits of the wire that a stream will become: the bytes of a line (65,536) and of a codec's
// message (16 MiB), the refusals in a row (20), and the seconds of silence (300).
extern fun wire_limit_line (s: !tcp_stream, most: intGte(0)): void = "io#wire.limit_line"
extern fun wire_limit_message (s: !tcp_stream, most: intGte(0)): void = "io#wire.limit_message"
extern fun wire_limit_refusals (s: !tcp_stream, most: intGte(0)): void = "io#wire.limit_refusals"
extern fun wire_limit_silence (s: !tcp_stream, seconds: double): void = "io#wire.limit_silence"

// Whether the peer's stream has ended, or does within so many seconds. It works in any state, and
// takes no message. For an end that is not on a wire, it gives false.
extern fun wire_hangs_up {r: type} (ch: !chrole(r), seconds: double): bool = "ioasync#wire.hangs_up"

// Whether the protocol allows this label now.
extern fun wire_expects (w: !wire, label: string): bool = "io#wire.expects"

// Reads a line, without its LF or CRLF, or exactly n bytes.
extern fun wire_read_line (w: !wire): string = "ioasync#wire.read_line"
extern fun wire_read_bytes {n: nat} (w: !wire, n: int(n)): bytes(n) = "ioasync#wire.read_bytes"

// Writes a line, which fails the send if it has a CR or an LF, or any bytes.
extern fun wire_write_line (w: !wire, line: string): void = "io#wire.write_line"
extern fun wire_write_bytes (w: !wire, data: bytes): void = "io#wire.write_bytes"

// Reads or writes the word and the fields, as wire_lines does. A line that fits no message has
// the label "". A message that has lines is read with an empty list of them.
extern fun wire_read_head (w: !wire): wire_message = "ioasync#wire.read_head"
extern fun wire_write_head (w: !wire, m: wire_message): void = "io#wire.write_head"

// Reads lines up to one that is only a dot. Each loses a leading dot.
fn wire_read_block (w: !wire): List0(string) = let
  fn undotted {n: int} (line: string(n)): string =
    if string_length(line) <= 0 then line else if line[0] = '.' then string_tail(line) else line
  fun more (w: !wire, earlier: List0(string)): List0(string) = let
    val line = wire_read_line(w)
  in
    if line = "." then list_vt2t(list_reverse(earlier))
    else more(w, list_cons(undotted(g1ofg0(line)), earlier))
  end
in
  more(w, list_nil())
end

// Writes lines, and then one that is only a dot. A leading dot is doubled.
fun wire_write_block (w: !wire, lines: List0(string)): void =
  case+ lines of
  | list_nil() => wire_write_line(w, ".")
  | list_cons(line, rest) => begin
      if string_is_prefix(".", line) then wire_write_bytes(w, string2bytes("."));
      wire_write_line(w, line);
      wire_write_block(w, rest)
    end

// The codec of POP3 and SMTP: a head, and then a block if the message has lines.
fn wire_dotted (): wire_format = @{
  read = lam (w) => let val m = wire_read_head(w) in
    case+ m.lines of
    | None() => m
    | Some(_) => @{label = m.label, fields = m.fields, lines = Some(wire_read_block(w))}
  end,
  write = lam (w, m) => (
    wire_write_head(w, m);
    case+ m.lines of None() => () | Some(lines) => wire_write_block(w, lines)
  )
}
