// Label functions get their bodies only if the two sides agree.
#include "common.hats"

abstype stock (int)
datatype chanpos_stock (int, type) =
  | {n: pos} chanpos_stock_sell (n, snd(int) :: stock(n - 1))
  | {n: int} chanpos_stock_quit (n, nil)
  | {n: pos} chanpos_stock_guard (n, nil)
  | {n: int} chanpos_stock_index (n, stock(n + 1))
  | {n: int} chanpos_stock_turn (n, rcv(int) :: nil)
  | {n: int} {a: t0p} chanpos_stock_echo (n, rcv(a) :: snd(a) :: nil)
  | {n: int} {a: t0p} chanpos_stock_wide (n, rcv(a) :: snd(a) :: nil)
  | {n: int} chanpos_stock_field (n, nil) of (int)
  | {n: int} chanpos_stock_claim (n, nil)
extern fun chanpos_stock {n: int} (!chpos(stock(n)) >> chpos(ss)): #[ss: type] chanpos_stock(n, ss)
extern fun channeg_stock_sell {n: pos} (!chneg(stock(n)) >> chneg(snd(int) :: stock(n - 1))): void
extern fun channeg_stock_quit (!chneg(stock(0)) >> chneg(nil)): void
extern fun channeg_stock_guard {n: nat} (!chneg(stock(n)) >> chneg(nil)): void // error: protocol-label
extern fun channeg_stock_index {n: int} (!chneg(stock(n)) >> chneg(stock(n))): void // error: protocol-label
extern fun channeg_stock_turn (!chneg(stock(0)) >> chneg(snd(int) :: nil)): void // error: protocol-label
extern fun channeg_stock_echo {a: t0p} (!chneg(stock(0)) >> chneg(rcv(a) :: snd(a) :: nil)): void
extern fun channeg_stock_wide {a, b: t0p} // error: protocol-label
  (!chneg(stock(0)) >> chneg(rcv(a) :: snd(b) :: nil)): void
extern fun channeg_stock_field (!chneg(stock(0)) >> chneg(nil)): void // error: protocol-label
extern fun channeg_stock_none (!chneg(stock(0)) >> chneg(nil)): void // error: protocol-label
extern fun chanpos_stock_quit2 (!chpos(stock(0)) >> chpos(nil)): void // error: protocol-label
extern fun channeg_stock_claim: [false] (!chneg(stock(0)) >> chneg(nil)) -> void

fun leave (c: !chneg(stock(0)) >> chneg(nil)): void = channeg_stock_quit(c)
fun leave (c: !chneg(stock(1)) >> chneg(nil)): void = channeg_stock_quit(c) // error: index-unproved
fun leave (c: !chneg(stock(0)) >> chneg(nil)): void = channeg_stock_field(c)
fun leave (c: !chneg(stock(0)) >> chneg(nil)): void = channeg_stock_none(c)
fun leave (c: !chpos(stock(0)) >> chpos(nil)): void = chanpos_stock_quit2(c)
fun claim () = channeg_stock_claim // warning: name-unimplemented

abstype door
datatype chanpos_door (type) = chanpos_door_in (nil)
datatype chanpos_gate (type) = chanpos_gate_in (nil)
extern fun chanpos_door (!chpos(door) >> chpos(ss)): #[ss: type] chanpos_door(ss)
extern fun channeg_door (!chneg(door) >> chneg(ss)): #[ss: type] chanpos_door(ss) // error: protocol-label
extern fun chanpos_gate (!chpos(door) >> chpos(ss)): #[ss: type] chanpos_gate(ss) // error: protocol-label
extern castfn to_tag (n: int): chanpos_door(cell) // error: protocol-trusted-type
assume door = nil // error: protocol-assumed
abstype unlabelled
assume unlabelled = nil

abstype shifted (int)
datatype chanpos_shifted (int, type) = chanpos_shifted_end (0, nil)
extern fun chanpos_shifted {n: int} (!chpos(shifted(n)) >> chpos(ss)): #[ss: type] chanpos_shifted(n + 1, ss)
extern fun channeg_shifted_end (!chneg(shifted(0)) >> chneg(nil)): void // error: protocol-label

abstype wishful
datatype chanpos_wishful (type) = chanpos_wishful_end (nil)
extern fun chanpos_wishful {ss: type} (!chpos(wishful) >> chpos(ss)): chanpos_wishful(ss)
extern fun channeg_wishful_end (!chneg(wishful) >> chneg(nil)): void // error: protocol-label

// Each call of this function has an `a` of its own, so two calls would not agree.
abstype typed
datatype chanpos_typed (t0p, type) = {a: t0p} chanpos_typed_put (a, rcv(a) :: nil)
fun inner {a: t0p} (c: !chneg(typed) >> chneg(rcv(a) :: nil)): void = let
  extern fun chanpos_typed (!chpos(typed) >> chpos(ss)): #[ss: type] chanpos_typed(a, ss)
  extern fun channeg_typed_put (!chneg(typed) >> chneg(rcv(a) :: nil)): void
in
  channeg_typed_put(c) // error: name-no-instance
end

datasession count (int) by chneg =
  | {n: pos} count_more (n) of snd(int) :: count(n - 1)
  | count_done (0) of nil
fun drain {n: nat} (c: chpos(count(n))): void =
  case+ chanpos_count(c) of
  | chanpos_count_more() => (chanpos_send(c, 1); drain(c))
  | chanpos_count_done() => chanpos_close(c)
fun finish (c: chpos(count(0))): void =
  case+ chanpos_count(c) of chanpos_count_done() => chanpos_close(c)
fun finish {n: nat} (c: chpos(count(n))): void =
  case+ chanpos_count(c) of chanpos_count_done() => chanpos_close(c) // error: match-missing
fun crossed (c: chpos(count(0)), d: !chpos(count(0)) >> chpos(nil)): void =
  case+ chanpos_count(d) of chanpos_count_done() => chanpos_close(c) // error: protocol-mismatch

// The labels above are judged without this, which only holds once they have run.
val () = spin()
