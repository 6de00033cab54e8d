// Protocols of every form, for their typed states.

typedef line = @{sku = string, count = [k: pos] int(k)}

datasession order(int) by chneg =
  | {n: nat} order_add(n) of rcv(List0(line)) :: order(n + 1)
  | {n: nat} {a, b: nat | a < b} order_range(n) of
      rcv(int(a)) :: rcv(int(b)) :: snd(int(b - a)) :: snd(string) :: order(n)
  | {n: nat} {k: pos} order_reserve(n) of order(n + k)
  | {n: nat} {k: pos} order_batch(n) of rcv(list(int, k)) :: order(n + k)
  | {n: nat} order_list(n) of snd(List0(int)) :: order(n)
  | {n: nat} order_pass(n) of rcv(chneg(nil)) :: rcv(chneg(nil)) :: order(n)
  | {n: nat} order_slow(n) of snd(int) :: order(n)
  | {n: pos} order_pay(n) of verdict
and verdict by chpos =
  | verdict_paid of snd(int) :: snd(string) :: nil
  | verdict_again of order(0)

fun clerk {n: nat} (ch: chpos(order(n)), lines: int): void =
  case+ chanpos_order(ch) of
  | chanpos_order_add() => let val more = channel_recv(ch) in clerk(ch, lines + length(more)) end
  | chanpos_order_range() => let
      val a = channel_recv(ch)
      val b = channel_recv(ch)
    in
      channel_send(ch, b - a); channel_send(ch, "wide"); clerk(ch, lines)
    end
  | chanpos_order_reserve() => clerk(ch, lines)
  | chanpos_order_batch() => let val _ = channel_recv(ch) in clerk(ch, lines) end
  | chanpos_order_list() => (channel_send(ch, list_sing(lines)); clerk(ch, lines))
  | chanpos_order_pass() => let
      val one = channel_recv(ch)
      val two = channel_recv(ch)
    in
      channel_close(one); channel_close(two); clerk(ch, lines)
    end
  | chanpos_order_slow() => (thread_sleep(5.0); channel_send(ch, 1); clerk(ch, lines))
  | chanpos_order_pay() =>
      if lines = 0 then (chanpos_verdict_again(ch); clerk(ch, 0))
      else (chanpos_verdict_paid(ch); channel_send(ch, lines); channel_send(ch, "ok"); channel_close(ch))

fn open_order (): chneg(order(0)) = channeg_create{order(0)}(llam (ch) => clerk(ch, 0))

fn watched_order (): chneg(order(0)) =
  channeg_create{order(0)}(llam (ch) => try clerk(ch, 0) with ~SessionFailed(why) => println!(why))

fn finished (): chneg(nil) = channeg_create{nil}(llam (ch) => channel_close(ch))

fn squares (): chneg(ssvec(int, 2)) = ssvec_of_list{int}($list{int}(1, 4))

fn anything {a: t@ype} (x: a): chneg(sspull(a)) = sspull_of_list{a}(list_sing(x))

fn doubler (): service(ssrequest(int, int, nil)) = ssrequest_service{int, int}(lam (n) => 2 * n)

// Its labels have meanings in Python.
datasession endless by chneg =
  | {k: nat} endless_int of rcv(int(2 * k)) :: snd(int) :: endless
  | endless___init__ of nil

fun halve (ch: chpos(endless)): void =
  case+ chanpos_endless(ch) of
  | chanpos_endless_int() => (channel_send(ch, channel_recv(ch) / 2); halve(ch))
  | chanpos_endless___init__() => channel_close(ch)

fn halver (): chneg(endless) = channeg_create{endless}(llam (ch) => halve(ch))

fn take (xs: !chneg(endless)): int =
  (channeg_endless_int{1}(xs); channel_send(xs, 2); channel_recv(xs))

// It has no end of states.
datasession nested(k: type) by chneg =
  | nested_open of nested(nested(k))
  | nested_shut of k

fun follow {k: type} (ch: !chpos(nested(k)) >> chpos(k)): void =
  case+ chanpos_nested(ch) of
  | chanpos_nested_open() => (follow(ch); follow(ch))
  | chanpos_nested_shut() => ()

fn brackets (): chneg(nested(nil)) =
  channeg_create{nested(nil)}(llam (ch) => (follow(ch); channel_close(ch)))
