// A lam that takes only statics, and the statics that an implement names or skips.

dataprop ABOVE (int) = {k: pos} Above (k)

val empty = lam {a: type} => list_nil{a}()
val typed = lam {a: type}: list(a, 0) => list_nil()
val expected: {a: type} Option(a) = lam {b: type} => None{b}()
val same = lam {a: type} => lam (x: a): a => x
prval next = lam {k: nat} => Above{k + 1}()
fn uses (): int = length(empty{string}) + length(typed{bool}) + same{int}(1)
prval three: ABOVE(3) = next{2}
prval zero: ABOVE(0) = next{~1} // error: index-unproved
prval unguarded = lam {k: int} => Above{k}() // error: index-unproved

// The guards hold only inside.
val absurd = lam {k: int | k < k} => 1
val still: int(2) = 1 // error: index-unproved

// The body runs once, so it may do nothing, and own nothing.
val shared = lam {a: type} => ref<Option(a)>(None()) // error: type-not-value
val divided = lam {k: int | k < k} => 1 / 0 // error: type-not-value
fn hide (ch: chneg(nil)): void = let
  val _ = lam {k: int} => ch // error: linear-capture
in end

extern fun third {a, b: int} {c: int} (a: int a, b: int b, c: int c): int c
implement third {..} {z} (a, b, c) = (c: int z)
extern fun second {a: int} {b: int} {c: int} (a: int a, b: int b, c: int c): int c
implement second {...} {y} (a, b, c) = (c: int y) // error: index-unproved, index-unproved
extern fun guarded {a: int} {a > 0} {b: int} (a: int a, b: int b): int b
implement guarded {x} {..} {y} (a, b) = (b: int y)
extern fun{a: type} same_again (x: a): a
implement{...} same_again (x) = x // error: syntax-unexpected

extern prfun higher {m: int} (pf: ABOVE(m)): {k: int | k >= m} ABOVE(k)
primplement higher {m} (pf) {k} = let prval Above() = pf in Above{k}() end
extern prfun lower {m: int} (pf: ABOVE(m)): {k: int | k <= m} ABOVE(k)
primplement lower {m} (pf) {k} = let prval Above() = pf in Above{k}() end // error: index-unproved
extern fun nothing (n: int): {a: type} Option(a)
implement nothing (n) {a} = None{a}()
extern fun plain (n: int): int
implement plain (n) {a} = n // error: type-arity
extern fun keep {a: type} (x: a): a
implement keep {b} = lam (x) => (x: b)
