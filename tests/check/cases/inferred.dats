// What is inferred: functions of types, omitted results, template arguments and sessions.

fn through {f: type -> type} {a: type} (x: f(a)): f(a) = x
fn both {f: type -> type} (x: f(int), y: f(string)): void = ()
fn sized {f: int -> type} {n: int} (x: f(n), n: int n): f(n) = x
fn functions (x: ref(int), y: ref(string), xs: list(int, 2)): void = {
  val _: ref(int) = through(x)
  val _: list(int, 2) = through(xs)
  val _: list(int, 2) = sized(xs, 2)
  val () = both(x, y)
}
typedef step (a: type) = a -<cloref1> a
fn aliased (x: step(int), y: step(string)): void = both(x, y)
fn differ (x: ref(int), y: Option(string)): void = both(x, y) // error: type-mismatch
fn copied (xs: list_vt(int, 1)): void = free(through(xs)) // error: type-mismatch

fun climb {k: nat} (k: int k) = if k >= 10 then k else climb(k + 3)
fun literal (k: int) = if k > 9 then 0 else if k > 5 then 1 else literal(k + 1)
fun suffix {n: nat} (xs: list(int, n)) =
  case+ xs of list_cons(0, rest) => suffix(rest) | _ => xs
val sum: int = climb(0) + literal(0) + length(suffix(list_nil()))
val exact: int(0) = climb(0) // error: type-mismatch

datatype query (t@ype) = Count (int) of int | Empty (bool) of query(int)
fun{r: t@ype} answer (q: query(r)): r =
  case+ q of Count(k) => k | Empty(inner) => answer(inner) = 0
fun{r: t@ype} confused (q: query(r)): r =
  case+ q of Count(k) => k | Empty(inner) => confused(inner) // error: type-mismatch
fun{a: t@ype} count (n: int): int = if n > 0 then count(n - 1) else 0

// An end may forget the index of what it receives, and never of what it sends.
fn receives {k: int} (ch: chneg(snd(int k) :: nil)): chneg(snd(int) :: nil) = ch
fn later (ch: chpos(snd(int) :: rcv(int 1) :: nil)): chpos(snd(int) :: rcv(Nat) :: nil) = ch
fn serves (s: service(snd(int 1) :: nil)): service(snd(int) :: nil) = s
fn sends (ch: chpos(snd(int 1) :: nil)): chpos(snd(int) :: nil) = ch // error: protocol-mismatch
fn asks (s: service(rcv(int 1) :: nil)): service(rcv(int) :: nil) = s // error: type-mismatch
fn invents (ch: chneg(snd(int) :: nil)): chneg(snd(int 1) :: nil) = ch // error: protocol-mismatch
fn other (ch: chneg(snd(int 1) :: nil)): chneg(snd(int 2) :: nil) = ch // error: index-unproved
fn lists (ch: chneg(snd(list(int, 1)) :: nil)): chneg(snd(List(int)) :: nil) = ch
fn either (b: bool): chneg(snd(int) :: nil) = let
  val ch = channeg_create(llam (out) =>
    (if b then chanpos_send(out, 1) else chanpos_send(out, 2); chanpos_close(out)))
in ch end

// Reading an item as an int leaves the array's type alone, and writing one does not.
fn reads {k: int} (row: &(@[int k][2])): int = let val x: int = row[0] in x end
fn owned {k: int} (row: !arrayptr(int k, 2)): int = let val x: int = row[0] in x end
fn writes {k: int} (row: &(@[int k][2])): void = array_set_at_gint<int>(row, 0, 7) // error: type-mismatch
