// A parameter with no sort takes the sort of each use.
#include "./common.hats"

stadef same (a) = a
stadef first (a, b) = same(a)
stadef later (n: int) = lam (a) => a

datatype fine = Fine of (same(int), first(string, 3), later(1)(bool))
fun number (x: int(same(2))): int(2) = x
fun owned (c: same(chan)): void = use(c)

datatype direct = Direct of (same(chan)) // error: linear-type-argument
datatype nested = Nested of (first(chan, 3)) // error: linear-type-argument
datatype curried = Curried of (later(1)(chan)) // error: linear-type-argument
fun wrong (x: int(same(true))): int = 0 // error: type-sort

datatype plain (f: vt@ype -> t@ype) = Plain (f) of f(chan)
datavtype linear (f: vt@ype -> vt@ype) = Linear (f) of f(chan)
vtypedef kept = linear(same)
typedef named = plain(same) // error: type-sort
typedef written = plain(lam (a) => a) // error: type-sort
