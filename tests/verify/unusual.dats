// Sound functions that a simpler verifier would refuse.
#include "common.hats"

// A tag in a variable
fun f (ch: chpos(tap)): void = let var t = chanpos_tap(ch) in case+ t of
  | chanpos_tap_pour() => (chanpos_send(ch, 1); serve(ch))
  | chanpos_tap_fill() => (println!(chanpos_recv(ch)); serve(ch))
  | chanpos_tap_shut() => chanpos_close(ch) end

// A tag that goes through a function
fn id {s:type} (t: chanpos_tap(s)): chanpos_tap(s) = (println!("x"); t)
fun f (ch: chpos(tap)): void = let val t = chanpos_tap(ch) in case+ id(t) of
  | chanpos_tap_pour() => (chanpos_send(ch, 1); serve(ch))
  | chanpos_tap_fill() => (println!(chanpos_recv(ch)); serve(ch))
  | chanpos_tap_shut() => chanpos_close(ch) end

// and into a closure
fun id {s:type} (t: chanpos_tap(s), n: int): chanpos_tap(s) = if n > 0 then let val u = id(t, n-1)
  in println!(n); u end else t
fun f (ch: chpos(tap)): void = let val t = id(chanpos_tap(ch), 2) in thread_create(llam () => case+
  t of
  | chanpos_tap_pour() => (chanpos_send(ch, 1); serve(ch))
  | chanpos_tap_fill() => (println!(chanpos_recv(ch)); serve(ch))
  | chanpos_tap_shut() => chanpos_close(ch)) end

// A guard on a tag
fun f (ch: chpos(tap)): void = let val t = chanpos_tap(ch) in thread_create(llam () => case+ t of |
  chanpos_tap_pour() when 1 > 2 => (chanpos_send(ch, 1); serve(ch))
  | chanpos_tap_pour() => (chanpos_send(ch, 1); serve(ch))
  | chanpos_tap_fill() => (println!(chanpos_recv(ch)); serve(ch))
  | chanpos_tap_shut() => chanpos_close(ch)) end

// A tag that is matched twice
fun f (ch: chpos(tap)): void = let val t = chanpos_tap(ch)
  val () = case+ t of chanpos_tap_pour() => println!("p") | _ => println!("o") in case+ t of
  | chanpos_tap_pour() => (chanpos_send(ch, 1); serve(ch))
  | chanpos_tap_fill() => (println!(chanpos_recv(ch)); serve(ch))
  | chanpos_tap_shut() => chanpos_close(ch) end

// A tag inside a node
fun f (ch: chpos(tap)): void = let val t = Some(chanpos_tap(ch)) val+ Some(u) = t in case+ u of
  | chanpos_tap_pour() => (chanpos_send(ch, 1); serve(ch))
  | chanpos_tap_fill() => (println!(chanpos_recv(ch)); serve(ch))
  | chanpos_tap_shut() => chanpos_close(ch) end

// A tag inside a tuple
fun f (ch: chpos(tap), n: int): void = let val t = chanpos_tap(ch) in case+ (t, n) of
  | (chanpos_tap_pour(), 0) => (chanpos_send(ch, 0); serve(ch))
  | (chanpos_tap_fill(), _) => (println!(chanpos_recv(ch)); serve(ch))
  | (chanpos_tap_pour(), _) => (chanpos_send(ch, 1); serve(ch))
  | (chanpos_tap_shut(), _) => chanpos_close(ch) end

// A tag as a parameter
fun g {s:type} (ch: chpos(s), t: chanpos_tap(s)): void = case+ t of
  | chanpos_tap_pour() => (chanpos_send(ch, 1); serve(ch))
  | chanpos_tap_fill() => (println!(chanpos_recv(ch)); serve(ch))
  | chanpos_tap_shut() => chanpos_close(ch)
fun f (ch: chpos(tap)): void = let val t = chanpos_tap(ch) in g(ch, t) end

// A session that a constructor reveals
fun f {s:type} (w: shape(s), ch: chpos(s)): void = thread_create(llam () => case+ w of Done() =>
  chanpos_close(ch) | More(r) => (chanpos_send(ch, 1); f(r, ch)))

// An end in a record
fun f (r: @(chpos(tap), int)): void = let val t = chanpos_tap(r.0) in case+ t of
  | chanpos_tap_pour() => (chanpos_send(r.0, r.1); f(r))
  | chanpos_tap_fill() => (println!(chanpos_recv(r.0)); serve(r.0))
  | chanpos_tap_shut() => chanpos_close(r.0) end

// An end in an unfolded node
datavtype box = Box of chpos(tap)
fun f (b: !box): void = let val+ @Box(ch) = b val- chanpos_tap_pour() = chanpos_tap(ch) val () =
  chanpos_send(ch, 1) in fold@(b) end

// An end by reference
fun f (ch: &chpos(tap) >> chpos(nil)): void = case+ chanpos_tap(ch) of
  | chanpos_tap_pour() => (chanpos_send(ch, 1); f(ch))
  | chanpos_tap_fill() => (println!(chanpos_recv(ch)); f(ch))
  | chanpos_tap_shut() => ()
fun g (c: chpos(tap)): void = let var ch = c in f(ch); chanpos_close(ch) end

// Two tags at once
fun f (a: chpos(tap), b: chpos(tap)): void = let val s = chanpos_tap(a) val t = chanpos_tap(b) in
  case- (s, t) of (chanpos_tap_pour(), chanpos_tap_shut()) => (chanpos_send(a, 1); chanpos_close(b);
  serve(a))
  | (chanpos_tap_shut(), chanpos_tap_pour()) => (chanpos_send(b, 1); chanpos_close(a); serve(b)) end

// A closure that subtyping frees
fun f (g: () -<cloptr1> void): void = (g(); cloptr_free(g))

// Fields that are swapped and refilled
fun f (): void = let var r = @{a = make(), b = make()} in r.a :=: r.b; use(r.a); r.a := make();
  use(r.b); use(r.a) end

// Jumps
fun f (): void = let var c = make() var i: int = 0 in while (i < 5) (i := i + 1; if i = 2 then
  $continue; use(c); c := make(); if i = 4 then $break); use(c) end

// A linear lazy value
fun f (): void = let val c = make() val s = $ldelay(stream_vt_nil{int}() where { val () = use(c) },
  use(c)) in ~s end

// Guards on a linear list
fun f (xs: List_vt(chan), n: int): void = case+ xs of ~list_vt_cons(c, r) when n > 0 => (use(c);
  f(r, n - 1)) | ~list_vt_cons(c, r) => (f(r, 0); use(c)) | ~list_vt_nil() => ()

// Two linear lists at once
fun f (xs: List0_vt(chan), ys: List0_vt(chan)): void = case+ (xs, ys) of
  | (~list_vt_cons(a, r), ~list_vt_cons(b, s)) => (use(a); use(b); f(r, s))
  | (~list_vt_nil(), ~list_vt_nil()) => ()
  | (~list_vt_nil(), ~list_vt_cons(b, s)) => (use(b); f(list_vt_nil(), s))
  | (~list_vt_cons(b, s), ~list_vt_nil()) => (use(b); f(list_vt_nil(), s))

// An end that may not be there
datavtype any = {s:type} Any of (shape(s), chneg(s))
fun d {s:type} (w: shape(s), c: chneg(s)): void = case+ w of Done() => channel_close(c) | More(r) =>
  (println!(channel_recv(c)); d(r, c))
fun f (): void = let val+ ~Any(w, c) = Any(More(Done()), make()) in d(w, c) end

// A hidden session
datavtype any = {s:type} Any of (shape(s), chneg(s))
fun f (a: any): void = case+ a of ~Any(Done(), c) => channel_close(c) | ~Any(More(r), c) =>
  (println!(channel_recv(c)); f(Any(r, c)))

// Mutual tail calls that take an end
fun ev (c: chan, n: int): chan = if n = 0 then c else od(n - 1, c) and od (n: int, c: chan): chan =
  if n = 0 then c else (use(c); ev(make(), n - 1))
fun f (): void = use(ev(make(), 3))

// and that borrow one
fun ev (c: !chneg(tap), n: int): void = if n > 0 then (channeg_tap_pour(c); od(c, n)) and od (c:
  !chneg(snd(int) :: tap) >> chneg(tap), n: int): void = (println!(channel_recv(c)); ev(c, n - 1))
fun f (): void = let val c = channeg_create{tap}(llam (c) => serve(c)) in ev(c, 2);
  channeg_tap_shut(c); channel_close(c) end

// Fields that are swapped in place
datavtype two = Two of (chan, chan)
fun f (t: !two): void = let val+ @Two(a, b) = t val x = a val () = a := b val () = b := x in
  fold@(t) end
fun g (t: two): void = let val () = f(t) val+ @Two(a, b) = t val () = use(a) val () = use(b) in
  free@(t) end

// Fields by reference
datavtype two = Two of (chan, chan)
fun r (c: &chan): void = (use(c); c := make())
fun o (c: &chan? >> chan): void = c := make()
fun f (t: !two): void = let val+ @Two(a, b) = t val () = r(a) val () = use(b) val () = o(b) in
  fold@(t) end
fun g (): void = let var p = (make(), 1) in r(p.0); use(p.0); o(p.0); use(p.0) end

// A type that may turn out to be an end
datatype ty(vt@ype) = I(int) of () | C(chan) of ()
fun{a:vt@ype} mk (t: ty(a)): a = case+ t of I() => 1 | C() => make()
fun{a:vt@ype} fin (t: ty(a), x: a): void = let val k = llam (): void =<lincloptr1> case+ t of I() =>
  println!(x) | C() => use(x) in k() end
fun f (): void = (println!(mk<int>(I())); fin<chan>(C(), mk<chan>(C())))

// A fold that ignores its sum, inlined at a plain type
fun f (): void = (println!(int_foldleft_cloref<int>(3, 0, lam (s, i) => i));
  use(int_foldleft_cloref<chan>(3, make(), lam (c, i) => (use(c); make()))))

// A fold that takes its sum apart
fun f (xs: List0(int), c: chan): (chan, int) = list_foldleft_cloref<(chan, int)><int>(xs, (c, 0),
  lam (s, x) => let val (d, n) = s in (d, n / x) end)

// A generic pair that is half plain
fn{a,b:vt@ype} both (x: a, y: b, k: ((a, b)) -<cloref1> void): void = let val p = (x, y) in k(p) end
fun f (n: int): void = if n > 0 then (both<chan, int>(make(), n, lam (p) => let val (c, m) = p in
  println!(1 / m); use(c) end); f(n - 1))

// A local loop that tells its types apart
fun f (c: chneg(snd(int) :: snd(int) :: nil)): void = let
 fun loop {s:type} (w: shape(s), c: !chneg(s) >> chneg(nil)): void = case+ w of Done() => () |
  More(r) => (println!(channel_recv(c)); loop(r, c))
 in loop(More(More(Done())), c); channel_close(c) end

// An exception that owns memory
exception Lost of List_vt(int)
fun f (): void = try $raise Lost(list_vt_sing(1)) with ~Lost(xs) => list_vt_free(xs)

// A linear node that only a lazy value holds
fun f (): void = ~(streamize_list_vt_elt<List0_vt(int)>(list_vt_sing(list_vt_nil())))

implement main0 () = use(make())
