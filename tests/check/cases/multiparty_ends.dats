// The operations on the end of a role, and what a role knows.
staload UN = "prelude/SATS/unsafe.sats"

datasession shop among buyer, seller, bank =
  {p: pos} seller -> buyer: quote(int(p)) ::
  ( buyer -> seller: accept() :: buyer -> bank: pay(int(p), string) :: nil
  | buyer -> seller: reject() :: buyer -> bank: never_mind() :: nil )

fn sell (ch: chrole(shop_seller)): void = (
  ch.send_quote{3}(3);
  case+ ch.offer() of | .accept() => channel_close(ch) | .reject() => channel_close(ch)
)
fn free_gift (ch: chrole(shop_seller)): void = (ch.send_quote(0); channel_cancel(ch)) // error: index-unproved
fn out_of_turn (ch: chrole(shop_buyer)): void = (ch.send_accept(); channel_cancel(ch)) // error: protocol-mismatch
fn wrong_way (ch: chrole(shop_seller)): void = (ch.recv_quote(); channel_cancel(ch)) // error: protocol-mismatch
fn no_payload (ch: chrole(shop_seller)): void = (ch.send_quote(); channel_cancel(ch)) // error: type-arity
fn guesses (ch: chrole(shop_bank)): void = (ch.recv_never_mind(); channel_close(ch)) // error: protocol-mismatch
fn leaves (ch: chrole(shop_bank)): void = channel_close(ch) // error: protocol-mismatch
fn leaves_any {s: type} (ch: chrole(s)): void = channel_close(ch) // error: protocol-mismatch
fn cancels_any {s: type} (ch: chrole(s)): void = channel_cancel(ch)
val closer = chrole_close{shop_bank_end}
val early_closer = chrole_close{shop_bank} // error: protocol-mismatch
fn forgets (ch: chrole(shop_bank_end)): void = () // error: linear-leak
fn binary (ch: chrole(shop_seller)): void = (chanpos_send(ch, 1); channel_cancel(ch)) // error: protocol-mismatch
fn waits (ch: !chrole(shop_bank), t: !timer): bool = channel_ready_before(ch, t)
fn waits_to_send (ch: !chrole(shop_seller), t: !timer): bool = channel_ready_before(ch, t) // error: protocol-mismatch

// Offers.
fn bank (ch: chrole(shop_bank)): void =
  case+ ch.offer() of
  | .pay(1, _) => channel_close(ch)
  | .pay(n, _) when n > 9 => channel_close(ch)
  | _ => channel_close(ch)
fn misses (ch: chrole(shop_bank)): void =
  case+ ch.offer() of .never_mind() => channel_close(ch) // error: match-missing
fn misses_some (ch: chrole(shop_bank)): void =
  case+ ch.offer() of .pay(1, _) => channel_close(ch) | .never_mind() => channel_close(ch) // error: match-missing
fn invents (ch: chrole(shop_bank)): void =
  case+ ch.offer() of .accept() => channel_close(ch) // error: protocol-mismatch
fn miscounts (ch: chrole(shop_bank)): void =
  case- ch.offer() of .pay(n) => channel_close(ch) // error: type-arity
fn repeats (ch: chrole(shop_bank)): void =
  case+ ch.offer() of _ => channel_close(ch) | _ => channel_close(ch) // error: match-redundant
fn keeps (ch: chrole(shop_bank)): void = let val x = ch.offer() in channel_cancel(ch) end // error: protocol-offer
fn no_offer (n: int): void = case+ n of .pay(x, y) => () // error: protocol-offer

datasession sign(n: int) among a, b =
  ({n > 0} a -> b: plus() :: nil | {n <= 0} a -> b: other() :: nil)
fn excluded (ch: chrole(sign_b(1))): void = case+ ch.offer() of .plus() => channel_close(ch)
fn possible (ch: chrole(sign_b(0))): void = case+ ch.offer() of .plus() => channel_close(ch) // error: match-missing

// States that behave alike are one type, and no others are.
datasession turns among a, b = a -> b: tick() :: first(1, 2)
and first(x: int, y: int) = a -> b: pair(int(x), int(y)) :: second(y, x)
and second(y: int, x: int) = a -> b: pair(int(x), int(y)) :: first(x, y)
datasession copy among a, b = a -> b: tick() :: nil
fn alike (ch: chrole(first_a(1, 2))): chrole(second_a(2, 1)) = ch
fn unlike (ch: chrole(first_a(1, 2))): chrole(second_a(1, 2)) = ch // error: index-unproved
fn other_role (ch: chrole(copy_a_end)): chrole(copy_b_end) = ch // error: protocol-mismatch
fn other_session (ch: chrole(copy_a_end)): chrole(shop_bank_end) = ch // error: protocol-mismatch
datasession tally among a, b, c = a -> b: start() :: a -> c: start() :: rounds(0)
and rounds(n: int) =
  ( a -> b: more() :: a -> c: more() :: pause(n)
  | a -> b: stop() :: a -> c: stop() :: b -> a: total(int(n)) :: nil )
and pause(n: int) = (c -> a: ready() :: rounds(n + 1) | c -> a: wait() :: c -> a: ready() :: rounds(1 + n))
fun tallies {n: int} (ch: chrole(rounds_b(n)), n: int(n)): void =
  case+ ch.offer() of .more() => tallies(ch, n + 1) | .stop() => (ch.send_total(n); channel_close(ch))
fn begins (ch: chrole(tally_b)): void = (ch.recv_start(); tallies(ch, 0))
fn begins_late (ch: chrole(tally_b)): void = (ch.recv_start(); tallies(ch, 1)) // error: index-unproved
fn named {p: int} (ch: !chrole(shop_buyer_pay(p)) >> chrole(shop_buyer_end), p: int(p)): void =
  ch.send_pay(p, "cash")
vtypedef misnamed = chrole(shop_buyer_steal) // error: name-unknown
assume shop_bank = nil // error: type-assume

// A role assumes only the guards that it sees, and forgets what changes out of its sight.
datasession relay among a, b, c =
  {n: pos} a -> b: x(int(n)) :: b -> c: y(int(n)) :: {n > 0} b -> c: z(int(n)) :: nil
fn restated (ch: chrole(relay_c)): intGt(0) =
  let val n = ch.recv_y() val _ = ch.recv_z() in channel_close(ch); n end
fn unseen (ch: chrole(relay_c)): intGt(0) =
  let val n = ch.recv_y() in channel_cancel(ch); n end // error: index-unproved
datasession count(n: int) among a, b, c =
  (a -> b: more() :: count(n + 1) | a -> b: stop() :: a -> c: total(int(n)) :: nil)
fn counter (ch: chrole(count_a(0))): void = (ch.send_more(); ch.send_stop(); ch.send_total(1); channel_close(ch))
fn observer (ch: chrole(count_c)): int(0) =
  let val n = ch.recv_total() in channel_close(ch); n end // error: index-unproved
vtypedef believes = chrole(count_c(0)) // error: type-arity
fn follower {n: nat} (ch: chrole(count_b(n))): void = channel_cancel(ch)
fn starts (): chrole(count_a(0)) = count_create{0}(llam (ch) => follower(ch), llam (ch) => channel_cancel(ch))

datasession sealed among judge, player =
  {n: int} judge -> player: sealed() :: {x: int} player -> judge: guess(int(x)) ::
  judge -> player: was(int(n)) :: nil
fn honest (ch: chrole(sealed_judge)): void =
  let val () = ch.send_sealed{4}() val x = ch.recv_guess() in ch.send_was(4); channel_close(ch) end
fn cheats (ch: chrole(sealed_judge)): void =
  let val () = ch.send_sealed() val x = ch.recv_guess() in ch.send_was(x + 1); channel_close(ch) end // error: index-unknown

// It is an end for every rule on channels.
fn twice (ch: chrole(shop_bank)): void = (bank(ch); bank(ch)) // error: linear-consumed
fn stored (ch: chrole(shop_bank)): void = let val r = ref<chrole(shop_bank)>(ch) in end // error: linear-channel-stored
exception Carries of (chrole(shop_bank)) // error: linear-channel-stored
fn forged (ch: chrole(shop_bank)): void = channel_close($UN.castvwtp0{chrole(shop_bank_end)}(ch)) // error: protocol-trusted-type
extern praxi skip (ch: !chrole(shop_bank) >> chrole(shop_bank_end)): void // error: protocol-trusted-type
fn guard (ch: chrole(relay_c), n: int): void =
  case+ n of _ when ch.recv_y() > 0 => channel_cancel(ch) | _ => channel_cancel(ch) // error: linear-guard
