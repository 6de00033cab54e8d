// Protocols of other makes than a plain datasession.

// In the paper's style, with the type of its items left to Python.
abstype stack (a: vt@ype, int)
datatype stack_tag (a: vt@ype, int, type) =
  | {n: nat} chanpos_stack_push (a, n, rcv(a) :: stack(a, n + 1))
  | {n: pos} chanpos_stack_pop (a, n, snd(a) :: stack(a, n - 1))
  | chanpos_stack_nil (a, 0, nil)
extern fun chanpos_stack {a: vt@ype} {n: nat}
  (ch: !chpos(stack(a, n)) >> chpos(s)): #[s: type] stack_tag(a, n, s)
extern fun channeg_stack_push {a: vt@ype} {n: nat}
  (ch: !chneg(stack(a, n)) >> chneg(rcv(a) :: stack(a, n + 1))): void
extern fun channeg_stack_pop {a: vt@ype} {n: pos}
  (ch: !chneg(stack(a, n)) >> chneg(snd(a) :: stack(a, n - 1))): void
extern fun channeg_stack_nil {a: vt@ype} (ch: !chneg(stack(a, 0)) >> chneg(nil)): void

fun _keep {a: vt@ype} {n: nat} (ch: chpos(stack(a, n)), xs: list_vt(a, n)): void =
  case+ chanpos_stack(ch) of
  | chanpos_stack_push() => let val x = chanpos_recv(ch) in _keep(ch, list_vt_cons(x, xs)) end
  | chanpos_stack_pop() =>
      let val+ ~list_vt_cons(x, rest) = xs in chanpos_send(ch, x); _keep(ch, rest) end
  | chanpos_stack_nil() => let val+ ~list_vt_nil() = xs in chanpos_close(ch) end

fn new_stack {a: vt@ype} (): chneg(stack(a, 0)) =
  channeg_create{stack(a, 0)}(llam (ch) => _keep{a}(ch, list_vt_nil()))
fn top (ch: !chneg(stack(int, 1)) >> chneg(stack(int, 0))): int =
  (channeg_stack_pop(ch); channeg_send(ch))

// The library's.
fn naturals (): chneg(sspull(int)) = sspull_from(0)
fn first (xs: chneg(sspull(int)), n: int): List0(int) = sspull_to_list(sspull_take(xs, n))

typedef doubling = ssrepeat(ssrequest([n: nat] int(n), int), nil)
fn doubler (): chneg(doubling) = let
  fun serve (ch: chpos(doubling)): void =
    case+ chanpos_ssrepeat(ch) of
    | chanpos_ssrepeat_more() => (chanpos_send(ch, 2 * chanpos_recv(ch)); serve(ch))
    | chanpos_ssrepeat_done() => chanpos_close(ch)
in
  channeg_create{doubling}(llam (ch) => serve(ch))
end

// The server's index shows only in the message after the label.
datasession guessing by chpos =
  | {n: nat} guessing_below of snd(int(n)) :: rcv(natLte(n)) :: nil
fn guessing (): chneg(guessing) = channeg_create{guessing}(llam (ch) => (
  chanpos_guessing_below{3}(ch); chanpos_send(ch, 3); println!(chanpos_recv(ch)); chanpos_close(ch)))

// An abstract type that names a session.
abstype ping
assume ping = rcv(natLt(2)) :: nil
fn ping (): chneg(ping) =
  channeg_create{ping}(llam (ch) => (println!(chanpos_recv(ch)); chanpos_close(ch)))
