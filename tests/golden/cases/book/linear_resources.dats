// Abstract views and linear types as resources.
#include "share/atspre_staload.hats"
staload UN = "prelude/SATS/unsafe.sats"
absview ticket_v(int)
absvtype door(bool(*open*)) = ptr
extern praxi issue{n:nat}(): ticket_v(n)
extern praxi spend{n:pos}(pf: !ticket_v(n) >> ticket_v(n-1)): void
extern praxi discard(pf: ticket_v(0)): void
extern fun door_make(name: string): door(false)
extern fun door_open{n:pos}(pf: !ticket_v(n) >> ticket_v(n-1) | d: !door(false) >> door(true)): void
extern fun door_close(d: !door(true) >> door(false)): void
extern fun door_try(d: !door(false) >> door(b), code: int): #[b:bool] bool(b)
extern fun door_free(d: door(false)): int
local
datavtype state = State of (string, int)
assume door(b:bool) = state
fn count(d: !state): void = { val+@State(_, n) = d; val () = n := succ(n); prval () = fold@(d) }
in
implement door_make(name) = State(name, 0)
implement door_open(pf | d) = let prval () = spend(pf) in count(d) end
implement door_close(d) = let val+State(name, _) = d in println!(name, " closes") end
implement door_try(d, code) = if code = 42 then (count(d); true) else false
implement door_free(d) = let val+~State(_, n) = d in n end
end
dataview either_v(a:view+, b:view+, bool) = Left_v(a, b, true) of a | Right_v(a, b, false) of b
prfn settle{b:bool}(pf: either_v(ticket_v(0), ticket_v(1), b)): void =
  case+ pf of Left_v(t) => discard(t) | Right_v(t) => (spend(t); discard(t))
fun visit{n:nat} .<n>. (pf: ticket_v(n) | d: !door(false), n: int n): (ticket_v(0) | void) =
  if n > 0 then (door_open(pf | d); door_close(d); visit(pf | d, n-1)) else (pf | ())
absvtype buffer(a:vt@ype, m:int, n:int) = ptr
extern fun{a:vt@ype} buffer_put{m,n:int | n < m}(!buffer(a, m, n) >> buffer(a, m, n+1), a): void
extern fun{a:vt@ype} buffer_make{m:nat}(int m): buffer(a, m, 0)
extern fun{a:vt@ype} buffer_list{m,n:int}(buffer(a, m, n)): list_vt(a, n)
local
datavtype buf(a:vt@ype, n:int) = Buf(a, n) of list_vt(a, n)
assume buffer(a:vt@ype, m:int, n:int) = buf(a, n)
in
implement{a} buffer_make(m) = Buf(list_vt_nil())
implement{a} buffer_put(b, x) = let
  val+@Buf(xs) = b
  prval () = lemma_list_vt_param(xs)
in xs := list_vt_cons(x, xs); fold@(b) end
implement{a} buffer_list(b) = let val+~Buf(xs) = b in list_vt_reverse(xs) end
end
implement main0() = {
  val d = door_make("gate")
  val (pf | ()) = visit(issue{2}() | d, 2)
  prval () = settle(Left_v{ticket_v(0), ticket_v(1)}(pf))
  val opened = door_try(d, 42)
  val () = if :(d: door(false)) => opened then door_close(d) else ()
  val () = println!("opened ", door_free(d), " times")
  val b = buffer_make<Strptr1>(2)
  val () = buffer_put<Strptr1>(b, string0_copy("ab"))
  val () = buffer_put<Strptr1>(b, string0_append("c", "d"))
  implement list_vt_freelin$clear<Strptr1>(s) = $effmask_all(println!(s); strptr_free(s))
  val () = list_vt_freelin<Strptr1>(buffer_list<Strptr1>(b))
}
