// A race counts its jobs, and is a channel for the rules on storing and forging, whatever its item.
#include "common.hats"
staload UN = "prelude/SATS/unsafe.sats"
vtypedef one = race(int, 1)

fun start (): one = let val r = race_make{int}() in race_add(r, llam () => 1); r end
fun finish (r: one): int = let val x = race_next(r) in race_free(r); x end

fun empty (r: !race(int, 0)): int = race_next(r) // error: index-unproved
fun perhaps_empty {n: nat} (r: race(int, n)): void = (ignoret(race_next(r)); race_cancel(r)) // error: index-unproved
fun counted {n: nat} (r: race(int, n)): void =
  if race_size(r) > 0 then (ignoret(race_next(r)); counted(r)) else race_free(r)
fun ready {n: nat} (r: race(int, n), t: !timer): void =
  if race_ready_before(r, t) then (ignoret(race_next(r)); race_cancel(r)) else race_cancel(r)
fun late {n: nat} (r: race(int, n), t: !timer): void =
  if race_ready_before(r, t) then race_cancel(r) else (ignoret(race_next(r)); race_cancel(r)) // error: index-unproved
fun still_running (r: one): void = race_free(r) // error: index-unproved
fun no_bound (): List(int) = race_map{int, int}(list_nil(), 0, lam (x) => x) // error: index-unproved

fun forgotten (r: race(int, 0)): void = () // error: linear-leak
fun cancelled (r: one): int = (race_cancel(r); finish(r)) // error: linear-consumed
fun cancelled (c: chan): void = (channel_cancel(c); use(c)) // error: linear-consumed
fun borrowed (c: !chan): void = channel_cancel(c) // error: linear-borrowed
fun looked_at (c: chan, t: !timer): void = (ignoret(channel_ready_before(c, t)); use(c))
fun result_dropped (r: race(chan, 1)): void = let val _ = race_next(r) in race_free(r) end // error: linear-leak
fun widened (r: race(Nat, 1)): void = (race_add{int}(r, llam () => ~1); race_cancel(r)) // error: type-mismatch

fun in_another_race (r: one): int = race_first{int}(llam () => finish(r), llam () => 2)
fun in_both_jobs (c: chan): void = race_first{void}(llam () => use(c), llam () => use(c)) // error: linear-consumed
fun in_its_own_job (r: one): void = race_add(r, llam () => finish(r)) // error: linear-consumed
fun lent_to_its_job (r: one): void = (race_add(r, llam () => race_size(r)); race_cancel(r)) // error: linear-consumed, linear-leak
fun in_a_service (r: one): service(nil) =
  service_create{nil}(lam (c) => (ignoret(finish(r)); chanpos_close(c))) // error: linear-capture
fun across_try (r: one): void = ((try ignoret(race_next(r)) with ~Oops() => ()); race_cancel(r)) // error: linear-try

fun cell_of (r: one): ref(one) = ref(r) // error: linear-channel-stored
fun cell_of (b: box(race(void, 0))): ref(box(race(void, 0))) = ref(b) // error: linear-channel-stored
fun hold {a: vt0p} (x: a): void = ignoret(ref<a>(x)) // error: linear-channel-stored
fun through_variable (): void = hold(start())
exception Carries of one // error: linear-channel-stored
val at_top_level = start() // error: linear-channel-stored
fun guarded (r: !one, n: int): int = case+ n of _ when race_size(r) > 0 => 1 | _ => 0 // error: linear-guard

extern castfn invent (r: race(int, 0)): one // error: protocol-trusted-type
extern praxi miscount (r: !race(int, 0) >> one): void // error: protocol-trusted-type
extern fun foreign (r: !one): void = "py#print" // error: protocol-trusted-type
fun copy (r: !one): one = $UN.castvwtp1{one}(r) // error: protocol-trusted-type

typedef ask(k: type) = snd(int) :: k
fun in_turn (ch: chneg(ssshared(ask))): void =
  (ssshared_take(ch); ignoret(channel_recv(ch)); ssshared_leave(ch))
fun out_of_turn (ch: !chneg(ssshared(ask))): int = channel_recv(ch) // error: protocol-mismatch
fun leaves_in_turn (ch: chneg(ssshared(ask))): void = (ssshared_take(ch); ssshared_leave(ch)) // error: protocol-mismatch
fun two_handles (ch: chneg(ssshared(ask))): void =
  ssshared_fork(ch, llam (other) => (in_turn(other); in_turn(ch))) // error: linear-consumed
