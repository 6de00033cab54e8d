// Idioms of programs that were written for ATS2, each beside its nearest misuse.

// `{..}` passes over one quantifier, in a call and in a pattern.
datatype pair (a: t@ype, int) = {m: nat} {n: nat} Pair (a, m + n) of (a, int m, int n)
fun skip (): pair(int, 3) = Pair{int}{..}{2}(0, 1, 2)
fun skip (): pair(int, 3) = Pair{int}{..}{1}(0, 1, 2) // error: index-unproved
fun name (p: pair(int, 3)): int = let val+ Pair{..}{..}{n}(_, _, y) = p in y: int n end
fun name (p: pair(int, 3)): int =
  let val+ Pair{..}{..}{n}(_, x, _) = p in x: int n end // error: index-unproved
fun witness (): [n: pos] int n = #[.. | 1]
fun witness (): [n: pos] int n = #[.. | 0] // error: index-unproved

// `ptr` is only a place that waits for a value.
fun fill (x: &ptr? >> string): void = x := "text"
fun fill_not (x: &ptr? >> string): void = () // error: linear-uninitialised
fun fill_wrong (x: &ptr? >> string): void = x := 1 // error: type-mismatch
fun place (): string = let var x: ptr in fill(x); x end
fun place (): string = let var x: ptr in x end // error: linear-uninitialised
fun place (): void = let var x = $list_vt{int}(1) in fill(x) end // error: linear-leak
fun pointer (x: ptr): void = () // error: unsupported-pointer

// A linear argument is given away after the later arguments have looked at it.
fun take {n: int} (xs: list_vt(int, n), n: int n): void = free(xs)
fun late (xs: List0_vt(int)): void = take(xs, length(xs))
fun late (xs: list_vt(int, 1)): void = take(xs, (free(xs); 1)) // error: linear-consumed

// The indices in a borrowed record's fields may change within their types.
typedef state = @{count = Nat}
fun step (s: &state): void = s.count := s.count + 1
fun step_back (s: &state): void = s.count := s.count - 1 // error: index-unproved
fun after (): int(0) = let var s = @{count = 0} in step(s); s.count end // error: index-unproved

// A second name for a borrowed value is given back.
fun renamed (xs: !List0_vt(int)): int =
  let val ys = xs; val n = length(ys); prval () = xs := ys in n end
fun renamed (xs: !List0_vt(int)): int =
  let val ys = xs; prval () = xs := ys in length(ys) end // error: linear-outlives

// A variance that a type does not have is not given to it.
datatype sink (a: t@ype+) = Sink of (a -> void)
fun same (x: sink(Nat)): sink(Nat) = x
fun wider (x: sink(Nat)): sink(int) = x // error: type-mismatch
abstype cell (a: t@ype+)
local assume cell (a: t@ype) = ref(a) in end
fun wider (x: cell(Nat)): cell(int) = x // error: type-mismatch
abstype used (a: t@ype+)
fun wider (x: used(Nat)): used(int) = x
local assume used (a: t@ype) = ref(a) in end // error: type-assume
abstype held (a: t@ype+)
datatype holder (a: t@ype) = Holder of held(a)
local assume held (a: t@ype) = ref(a) in end // error: type-assume

// A `primplement` may call itself on a part of an argument.
dataprop NAT (int) = ZERO (0) | {n: nat} NEXT (n + 1) of NAT (n)
extern prfun down {m, n: int} (NAT(m), NAT(n)): [n >= 0] void
primplement down (p, q) = case+ (p, q) of (_, ZERO()) => () | (_, NEXT(r)) => down(NEXT(ZERO), r)
extern prfun whole {n: int} (NAT(n)): [false] void
primplement whole (p) = case+ p of q as ZERO() => whole(q) | NEXT(q) => whole(q) // error: type-proof
extern prfun other {n: int} (NAT(n)): [false] void
primplement other (p) = let prval NEXT(q) = NEXT(ZERO) in other(q) end // error: type-proof
extern prfun turns {m, n: nat} (NAT(m), NAT(n)): [false] void
primplement turns (p, q) = // error: type-proof
  case+ (p, q) of
  | (NEXT(r), _) => turns(r, NEXT(q))
  | (_, NEXT(r)) => turns(NEXT(p), r)
  | (_, _) => turns(p, q)
dataview LINEAR (int) = STOP (0) | {n: nat} MORE (n + 1) of LINEAR (n)
extern praxi grow {n: nat} (!LINEAR(n) >> LINEAR(n + 1)): void
extern prfun grown {n: nat} (LINEAR(n)): [false] void
primplement grown (p) = let prval () = grow(p); prval MORE(q) = p in grown(q) end // error: type-proof

// A `prvar` holds a proof, which a proof may replace.
fun counted (): (NAT(1) | int) = let prvar p = ZERO(); prval () = p := NEXT(p) in (p | 1) end
fun counted (): int = let prvar n = 1 in n end // error: type-proof
fun counted (): int = let var n = 1; prval () = n := 2 in n end // error: type-proof

// Overloads are told apart by the functions that they take.
fun of_one (f: int -> int): int = f(1)
fun of_two (f: (int, int) -> int): int = f(1, 2)
fun of_text (f: string -> int): int = f("")
overload apply with of_one
overload apply with of_two
overload apply with of_text
fun applied (f: string -> int): int = apply(f) + apply(lam (x, y) => x + y)
fun applied (): int = apply(lam x => 0) // error: type-ambiguous

// Rare forms.
#define SIZE 4
#define LAST %(SIZE - 1)
fun last (x: int(LAST)): int = case+ x of LAST => 0
fun last (): int(LAST) = SIZE // error: index-unproved
val rec ones: stream(int) = $delay(stream_cons(1, ones))
val rec twos = $delay(stream_cons(2, twos)) // error: unsupported-syntax
dataprop NOTHING =
fun proved (): @{why = NAT(0) | n = int} = @{why = ZERO() | n = $UN
  .cast{int}(1)}
fun captured (x: int): void = $tempenver(x)
implement main0 (argc, argv, envp) = ()

// After `T?`, `_` is `T`.
fun filled (x: &int? >> _): void = x := 1
fun unfilled (x: &int? >> _): void = () // error: linear-uninitialised
fun read (): int = let var x: int in filled(x); x end

// A function may take the type of another, and is then trusted to end. A proof is not.
extern fun{a: t@ype} count {n: nat} (xs: list(a, n)):<> int(n)
fun again: $d2ctype(count<int>) =
  lam xs => case+ xs of list_nil() => 0 | list_cons(_, ys) => again(ys) + 1
fun wrong: $d2ctype(count<int>) = lam xs => 0 // error: index-unproved
typedef open = $d2ctype(count) // error: type-arity
prfun endless: () -<prf> [false] void = lam () => endless() // error: type-proof
propdef absurd = {n: int} NAT(n) -<prf> [false] void
prfun endless: absurd = lam p => endless(p) // error: type-effect
val rec endless: absurd = lam p => endless(p) // error: type-effect
val rec endless: () -<prf> [false] void = lam () => endless() // error: type-proof

// `val [k: int]` names the result's own existential.
extern fun both (flag: &bool? >> bool(b)): #[b: bool] [n: nat] int(n)
implement both (flag) = (flag := true; 1)
fun named (): Nat = let var flag: bool; val [k: int] x = both(flag) in x: int(k) end

// An annotation after `$delay` is that of what is delayed.
fun from (n: int): stream(int) = $delay (stream_cons(n, from(n + 1))): stream_con(int)
fun from (n: int): stream(int) = ($delay (stream_nil{int}())): stream(int)
fun shown (): void = println! "one" 2 ('3', 4.0)

// A view that is lent, or used up, may be put back under its name.
prfn bigger {n: nat} (p: !LINEAR(n) >> LINEAR(n + 1)): void = p := MORE(p)
prfn same {n: pos} (p: !LINEAR(n)): void = let prval MORE(q) = p in p := MORE(q) end
prfn other {n: nat} (p: !LINEAR(n)): void = p := MORE(p) // error: index-unproved
prfn lost {n: nat} (p: !LINEAR(n), q: LINEAR(n)): void = p := q // error: linear-leak
prfn kept {n: nat} (p: !LINEAR(n)): LINEAR(n) = p // error: linear-consumed
prfn owned (): LINEAR(1) = let prval p = STOP(); prval () = p := MORE(p) in p end
prfn owned (): NAT(1) = let prval p = ZERO() in p := NEXT(p); NEXT(ZERO) end // error: type-not-assignable

// Constructors of one name differ by their numbers of fields.
datatype keyword = If | Number
datatype phrase = If of (phrase, phrase) | Number of int
fun parsed (word: keyword): phrase = case+ word of If() => If(Number 1, Number 2) | _ => Number 0
fun word (): keyword = If
fun word (): keyword = If(Number 1) // error: type-arity

// An index that only a guard fixes may be needed after a join.
datatype tinted (int) = {c, v: int | c == 0 && v == 0 || c == 1 && v == 1} Tinted (v) of int(c)
fun plain (x: &tinted(1) >> tinted(0), y: tinted(0), b: bool): void =
  { val () = if b then x := Tinted(0) else x := y }
fun plain (x: &tinted(1) >> tinted(0), y: tinted(0), b: bool): void =
  { val () = if b then x := Tinted(1) else x := y } // error: index-unproved

#define HERE_targetloc "."
#include "{$HERE}/common.hats"

// The names of a `where` see the earlier ones.
datatype term_node = Applied of terms where term = '{node = term_node} and terms = List0(term)
datatype form_node = Formed where forms = List0(form) and form = int // error: name-unknown

// A later `assume` may repeat the first, and may not differ from it.
abstype stack (a: t@ype)
local assume stack (a) = List0(a) in fun{a: t@ype} empty (): stack(a) = list_nil() end
local assume stack (b) = List0(b) in fun{a: t@ype} size (xs: stack(a)): Nat = length(xs) end
local assume stack (a) = List1(a) in end // error: type-assume
local assume stack (a) = List(a) in end // error: type-assume

// Templates and groups of functions may be given their types by name.
typedef order (a: t@ype) = (a, a) -> int
fun{a: t@ype} backward: order(a) = lam (x, y) => gcompare_val_val<a>(y, x)
fun{a: t@ype} faulty: order(a) = lam (x, y) => x // error: type-mismatch
fun turns (n: int): int = let
  fun ping: order(int) = lam (x, y) => if x > n then pong(x - 1, y) else y
  and pong: order(int) = lam (x, y) => ping(x, backward<int>(y, x))
in
  ping(3, 0)
end
macdef one = 1 and two = one + one
val sum: int(2) = two

// What a cast gives may be linear, even if only a later use says so.
absvtype bag
fun emptied (b: bag): void = let val xs = $UN.castvwtp0(b) in list_vt_free<int>(xs) end
fun emptied (b: bag): void = let val xs = $UN.castvwtp0(b) in end // error: linear-leak
fun emptied (b: bag): void = let
  val xs = $UN.castvwtp0(b)
  val ys = xs
in
  list_vt_free<int>(ys); list_vt_free<int>(xs) // error: linear-consumed
end

// A function that is seen only to read a tree leaves the names of its fields good.
datavtype tree = Leaf | Fork of (tree, tree)
fun height (t: !tree): int = case+ t of Leaf() => 0 | Fork(l, r) => 1 + max(height(l), height(r))
fun tall (t: !tree): bool = height(t) > 3
fun mirror (t: !tree): void = case+ t of Leaf() => () | @Fork(l, r) => (l :=: r; fold@(t))
fun through (t: !tree): void = case+ t of Leaf() => () | Fork(l, _) => mirror(l)
fun chosen (t: !tree, f: (!tree) -> void): void = f(t)
fun first (t: !tree): void = second(t) and second (t: !tree): void = mirror(t)
fun read (t: !tree): bool = case- t of Fork(l, _) => tall(t) && tall(l)
fun read (t: !tree): bool = case- t of Fork(l, _) => (mirror(t); tall(l)) // error: linear-outlives
fun read (t: !tree): bool = case- t of Fork(l, _) => (through(t); tall(l)) // error: linear-outlives
fun read (t: !tree): bool = case- t of Fork(l, _) => (first(t); tall(l)) // error: linear-outlives
fun read (t: !tree): bool =
  case- t of Fork(l, _) => (chosen(t, mirror); tall(l)) // error: linear-outlives
fun read (t: !tree): bool =
  case- t of Fork(l, _) => read(t) && (mirror(t); tall(l)) // error: linear-outlives
fun{} sealed (t: !tree): void = ()
implement sealed<> (t) = mirror(t) // error: name-duplicate

// It leaves the tree whole when it raises, too.
fun tried (t: !tree): bool = try tall(t) with ~AssertExn() => tall(t)
fun tried (xs: !List0_vt(int)): int = try length(xs) with ~AssertExn() => length(xs)
fun tried (t: !tree): void = try mirror(t) with ~AssertExn() => mirror(t) // error: linear-try

val letters: '(char, char) = '('a', '(')
val escapes: '(char, char) = '('\n','(')
val brackets: (char, char) = ('(',')')
