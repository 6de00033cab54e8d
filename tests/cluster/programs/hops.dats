// Numbered messages in both directions, behind a chain of links, on an end that keeps moving.
// With no argument, a worker.

datasession talk by chneg =
  | talk_up of rcv(int) :: talk
  | talk_down of rcv(int) :: burst
  | talk_end of snd(int) :: nil
and burst by chpos =
  | burst_item of snd(int) :: burst
  | burst_over of talk

typedef hop = rcv((int, int, chneg(burst))) :: snd((int, chneg(talk))) :: nil
typedef chain = rcv(int) :: talk

fun talker (ch: chpos(talk), last: int): void =
  case+ chanpos_talk(ch) of
  | chanpos_talk_up() => (assertloc(channel_recv(ch) = last + 1); talker(ch, last + 1))
  | chanpos_talk_down() => let val n = channel_recv(ch) in pour(ch, 1, n, last) end
  | chanpos_talk_end() => (channel_send(ch, last); channel_close(ch))

and pour (ch: chpos(burst), i: int, n: int, last: int): void =
  if i > n then (chanpos_burst_over(ch); talker(ch, last))
  else (chanpos_burst_item(ch); channel_send(ch, i); pour(ch, i + 1, n, last))

// Reads some items and hands the end on. Gives the last item, and the end after the burst.
fun take (ch: chneg(burst), left: int, last: int, each: int): (int, chneg(talk)) =
  if left = 0 then let
    val next = service_request(service_lookup{hop}("hop"))
    val result = (channel_send(next, (each, last, ch)); channel_recv(next))
  in
    channel_close(next); result
  end
  else case+ channeg_burst(ch) of
  | channeg_burst_over() => (last, ch)
  | channeg_burst_item() =>
    (assertloc(channel_recv(ch) = last + 1); take(ch, left - 1, last + 1, each))

fn serve_hop (ch: chpos(hop)): void = let
  val (each, last, moving) = channel_recv(ch)
in
  channel_send(ch, take(moving, each, last, each)); channel_close(ch)
end

fn linked (depth: int): chneg(talk) =
  let val ch = service_request(service_lookup{chain}("chain")) in channel_send(ch, depth); ch end

fn serve_chain (ch: chpos(chain)): void = let
  val depth = channel_recv(ch)
in
  if depth = 0 then talker(ch, 0) else chanposneg_link(ch, linked(depth - 1))
end

fun send (ch: !chneg(talk), i: int, n: int): void =
  if i <= n then (channeg_talk_up(ch); channel_send(ch, i); send(ch, i + 1, n))

fn client (depth: int, n: int, each: int): void = let
  val ch = linked(depth)
  val () = (send(ch, 1, n); channeg_talk_down(ch); channel_send(ch, n))
  val (received, ch) = take(ch, each, 0, each)
  val sent = (send(ch, n + 1, n + 1); channeg_talk_end(ch); channel_recv(ch))
in
  channel_close(ch); println!(received, " down, ", sent, " up")
end

implement main0 (argc, argv) =
  if argc > 1 then (thread_create(llam () => client(3, 10, 1)); client(10, 3000, 700))
  else begin
    service_publish("hop", service_create{hop}(lam (ch) => serve_hop(ch)));
    service_publish("chain", service_create{chain}(lam (ch) => serve_chain(ch)));
    println!("ready")
  end
