#include "jobs.hats"

fun jobs (workers: intGte(1)): service(job) = service_pool(workers, serve)

// Ends and services go both ways. The answer is the sum of what the first two give.
typedef trade =
  rcv(chneg(number)) :: rcv(service(number)) :: snd(chneg(number)) :: snd(service(number)) :: nil

fun trader (ch: chpos(trade)): void = let
  val given = channel_recv(ch)
  val s = channel_recv(ch)
  val sum = channel_recv_close(given) + channel_recv_close(service_request(s))
in
  channel_send(ch, channeg_create{number}(llam (c) => channel_send_close(c, sum)));
  channel_send_close(ch, service_create{number}(lam (c) =>
    channel_send_close(c, sum + channel_recv_close(service_request(s)))))
end

fun trading (): @(int, int) = let
  val ch = service_request(service_pool(1, trader))
  val () = channel_send(ch, channeg_create{number}(llam (c) => channel_send_close(c, 1)))
  val () = channel_send(ch, service_create{number}(lam (c) => channel_send_close(c, 20)))
  val first = channel_recv_close(channel_recv(ch))
in
  @(first, channel_recv_close(service_request(channel_recv_close(ch))))
end

// The server fails before it has read the end, whose peer must learn of that.
typedef drop = rcv(int) :: rcv(chneg(rcv(int) :: nil)) :: snd(int) :: nil
fun dropper (ch: chpos(drop)): void = let
  val n = 1 / channel_recv(ch)
  val () = channel_send_close(channel_recv(ch), n)
in channel_send_close(ch, n) end

fun dropping (): string = let
  val ch = service_request(service_pool(1, dropper))
  val near = chanpos_create{rcv(int) :: nil}(llam (far) =>
    try (channel_send(ch, 0); channel_send(ch, far); ignoret(channel_recv_close(ch)))
    with ~SessionFailed(_) => ())
in
  try (ignoret(channel_recv_close(near)); "") with ~SessionFailed(why) => why
end

datasession items by chneg = items_item of rcv(string) :: items | items_total of snd(int) :: nil
fun counter (ch: chpos(items)): void = let
  fun loop (ch: chpos(items), n: int): void =
    case+ chanpos_items(ch) of
    | chanpos_items_item() => let val s = channel_recv(ch) in loop(ch, n + sz2i(strlen(s))) end
    | chanpos_items_total() => channel_send_close(ch, n)
in loop(ch, 0) end

fun stream (text: string, count: int): int = let
  fun loop (ch: chneg(items), n: int): int =
    if n > 0 then (channeg_items_item(ch); channel_send(ch, text); loop(ch, n - 1))
    else (channeg_items_total(ch); channel_recv_close(ch))
in loop(service_request(service_pool(1, counter)), count) end

fun named (): int =
  (service_publish("n", service_create{number}(lam (c) => channel_send_close(c, 5)));
   ask(jobs(1), "lookup"))
