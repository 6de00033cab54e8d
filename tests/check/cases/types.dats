// Sorts, subtyping, polymorphism, abstract types, overloads and templates.
fun number (): int = 1
fun number (): int = "one" // error: type-mismatch
fun no_else (b: bool): void = if b then print(1)
fun no_else (b: bool): int = if b then 1 // error: type-mismatch
fun arity (): int = number(1) // error: type-arity
fun call (n: int): int = n(1) // error: type-not-function
fun field (r: @{x = int}): int = r.x
fun field (r: @{x = int}): int = r.y // error: type-no-field
fun field () = lam r => r.x // error: type-annotation-needed
fun assign (n: &int >> int): void = n := 1
fun assign (n: int): void = n := 1 // error: type-not-assignable
fun assign (n: &int >> int): void = n := "one" // error: type-mismatch

typedef sorted = list(int, 1)
typedef sorted = list(1, int) // error: type-sort
typedef applied = list(int) // error: type-arity
typedef hole = list(_, 1) // error: type-annotation-needed
fun metric {b: bool} .<b>. (): void = () // error: type-sort

fun covariant (xs: List(Nat)): List(int) = xs
fun invariant (r: ref(Nat)): ref(int) = r // error: type-mismatch
fun inputs (f: int -> Nat): Nat -> int = f
fun inputs (f: Nat -> int): Int -> int = f // error: index-unproved
datatype source (a: t@ype+) = Source (a) of (() -> a)
datatype sink (a: t@ype+) = Sink (a) of (a -> void)
fun declared (s: sink(Nat)): sink(int) = s // error: type-mismatch
datatype drain (a: t0p) = Drain (a) of (a -> void)
fun inferred (d: drain(Nat)): drain(int) = d // error: type-mismatch

fun rank_two (f: {a: t0p} a -> a): int = f(1)
fun rank_two (f: int -> int): {a: t0p} a -> a = f // error: type-mismatch
fun one_cell (): void = let val r = ref(list0_nil()) in !r := list0_sing(1); !r := list0_sing(2) end
fun one_cell (): void = let
  val r = ref(list0_nil())
  fn get {a: t0p} (): list0(a) = !r // error: type-mismatch
in end
fun one_cell (): {a: t0p} ref(list0(a)) = ref(list0_nil()) // error: type-mismatch
fun circular () = lam f => f(f) // error: type-mismatch
datatype shown = {a: t0p} Shown of (a, a -> string)
fun hidden (s: shown): string = let val Shown(x, f) = s in f(x) end
fun hidden (s: shown, t: shown): string =
  let val Shown(x, _) = s val Shown(_, f) = t in f(x) end // error: type-mismatch
fun own_type {a: t0p} {n: int} (): void = let
  datatype generic (b: t0p) = Generic (b) of b
  datatype outer = Outer of a // error: unsupported-local-datatype
  datatype guarded = {n > 0} Guarded // error: unsupported-local-datatype
in end

abstype opaque
local assume opaque = int in fun inside (): opaque = 1 end
fun outside (): opaque = 1 // error: type-mismatch
assume opaque = string // error: type-assume
assume chnil = int // error: type-assume
abstype ping
abstype pong
assume ping = list0(pong)
assume pong = (int, ping) // error: type-cyclic
abstype output (a: t@ype+)
fun widen (x: output(Nat)): output(int) = x
assume output (a) = a -> void // error: type-assume
abstype free
fun open_assume {a: t0p} (): void = let assume free = a in end // error: type-assume

fn of_int (n: int): int = 0
fn of_text (s: string): int = 1
fn of_any {a: t0p} (x: a): int = 2
overload size with of_int
overload size with of_text
val chosen = size(1) + size("one")
val chosen = size(true) // error: type-overload
val chosen = size // error: type-ambiguous
overload size with of_any
val chosen = size(1) // error: type-ambiguous

extern fun once (): int
implement once () = 1
implement once () = 2 // error: name-duplicate
implement number () = 2 // error: name-duplicate
extern fun deep (): int
fun elsewhere (): void = let implement deep () = 1 in end // error: unsupported-local-implement

extern fun{a: t0p} zero (): a
implement zero<int(1)> () = 1
val wider: int = zero<int>()
val other: int(0) = zero<int(0)>() // error: name-no-instance
fun{a: t0p} flat (x: a, n: int): int = if n > 0 then flat<a>(x, n - 1) else 0
val ends = flat<int>(1, 9)
extern fun{a: t0p} grows (x: a): int
implement{a} grows (x) = grows<(a, a)>(@(x, x))
val endless = grows<int>(1) // error: limit-instances

// The instances above are chosen without this, which only holds once they have run.
val () = assertloc(false)
