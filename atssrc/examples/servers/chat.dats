// A chat room: `datsc run chat.dats PORT`. Each line from a member goes to all the members.
// A member is two threads, joined only through the room: a job that waits for its next line, and a
// thread that writes to it. That one always takes what the room sends, so it delays nobody.

#include "lines.hats"

#define LONGEST_LINE 4096
#define LONGEST_BACKLOG 65536

vtypedef feed = chneg(sspush(string))
datavtype news = Heard of (string, feed) | Wrote of tcp_writer | Over of ()

fn hear (lines: feed): news =
  case+ sspush_uncons(lines) of ~Some_vt(@(line, rest)) => Heard(line, rest) | ~None_vt() => Over()

// `idle` has the writer unless a job has. Cancelling the race drops the member.
fun deliver {n: nat} (r: race(news, n), idle: Option_vt(tcp_writer), backlog: string): void =
  case+ idle of
  | ~Some_vt(out) when backlog != "" =>
    (race_add(r, llam () => (tcp_write(out, string2bytes(backlog)); Wrote(out)));
    deliver(r, None_vt(), ""))
  | _ =>
    if race_size(r) = 0 || length(backlog) > LONGEST_BACKLOG then (
      race_cancel(r);
      case+ idle of ~Some_vt(out) => tcp_writer_close(out) | ~None_vt() => ())
    else case+ race_next(r) of
    | ~Heard(line, rest) => (race_add(r, llam () => hear(rest)); deliver(r, idle, backlog + line))
    | ~Wrote(out) => let val- ~None_vt() = idle in deliver(r, Some_vt(out), backlog) end
    | ~Over() => (race_cancel(r); deliver(race_make{news}(), idle, ""))

datavtype members = Nobody of () | Member of (int, chpos(sspush(string)), members)

fn admit (id: int, out: tcp_writer, others: members): members =
  Member(id, chanpos_create{sspush(string)}(llam (lines) =>
    try let val r = race_make{news}() in
      race_add(r, llam () => hear(lines)); deliver(r, Some_vt(out), "")
    end with ~SessionFailed(_) => ()), others)

// Gives the members that are left, without those that were dropped and the one that is `leaving`.
fun tell (all: members, line: string, leaving: int): members =
  case+ all of
  | ~Nobody() => Nobody()
  | ~Member(id, ear, others) => let val others = tell(others, line, leaving) in
      if id = leaving then (channel_cancel(ear); others)
      else case+ (try (sspush_put(ear, line + "\n"); Some_vt(ear)) with ~SessionFailed(_) => None_vt())
        : Option_vt(chpos(sspush(string))) of
      | ~Some_vt(ear) => Member(id, ear, others)
      | ~None_vt() => others
    end

datavtype event = Came of (tcp_listener, tcp_stream) | Said of (int, string, tcp_reader) | Left of int

fn arrival (door: tcp_listener): event = let val s = tcp_accept(door) in Came(door, s) end

fn speech (id: int, input: tcp_reader): event =
  try case+ tcp_read_line(input, LONGEST_LINE) of
    | Some(line) => Said(id, line, input)
    | None() => (tcp_reader_close(input); Left(id))
  with ~PythonError(_, _) => Left(id)

fun room {n: nat} (r: race(event, n + 1), all: members, next_id: int): void =
  case+ race_next(r) of
  | ~Came(door, s) => let val (input, out) = tcp_split(s) in
      race_add(r, llam () => arrival(door));
      race_add(r, llam () => speech(next_id, input));
      room(r, admit(next_id, out, all), next_id + 1)
    end
  | ~Said(id, line, input) => (
      race_add(r, llam () => speech(id, input));
      room(r, tell(all, tostring_int(id) + ": " + line, 0), next_id))
  | ~Left(id) => (
      assertloc(race_size(r) > 0); // the job at the door
      room(r, tell(all, tostring_int(id) + " has left", id), next_id))

implement main0 (argc, argv) = let
  val door = listen_on(if argc >= 2 then argv[1] else "0")
  val r = race_make{event}()
in
  race_add(r, llam () => arrival(door)); room(r, Nobody(), 1)
end
