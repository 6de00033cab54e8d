// A case+ covers all that the indices allow, and each clause can be taken.
datatype colour = Red | Green

fun all (c: colour): int = case+ c of Red() => 0 | Green() => 1
fun some (c: colour): int = case+ c of Red() => 0 // error: match-missing
fun some (c: colour): int = case c of Red() => 0 // warning: match-missing
fun some (c: colour): int = case- c of Red() => 0
fun guarded (c: colour): int = case+ c of Red() => 0 | Green() when true => 1 // error: match-missing
fun pairs (a: bool, b: bool): int = case+ (a, b) of (true, _) => 0 | (_, true) => 1 | (false, false) => 2
fun pairs (a: bool, b: bool): int = case+ (a, b) of (true, _) => 0 | (_, true) => 1 // error: match-missing
fun head {n: pos} (xs: list(int, n)): int = let val+ list_cons(x, _) = xs in x end
fun head {n: nat} (xs: list(int, n)): int = let val+ list_cons(x, _) = xs in x end // error: match-missing
fun digits (n: natLt(2)): int = case+ n of 0 => 0 | 1 => 1
fun digits (n: natLt(3)): int = case+ n of 0 => 0 | 1 => 1 // error: match-missing
fun absurd {n: pos} (xs: list(int, n)): int = case+ xs of list_cons(x, _) => x | list_nil() =/=> ()
fun absurd {n: nat} (xs: list(int, n)): int =
  case+ xs of list_cons(x, _) => x | list_nil() =/=> () // error: index-unproved
fun again (c: colour): int = case+ c of _ => 0 | Red() => 1 // error: match-redundant
fun bare (c: colour): int = case+ c of Red => 0 // warning: match-bare-constructor
fun arity (c: colour): int = case+ c of Red(x) => 0 | _ => 1 // error: type-arity
fun foreign (n: int): int = case+ n of Red() => 0 // error: type-mismatch
fun function (n: int): int = case+ n of all(c) => 0 // error: name-not-constructor

datatype term (t0p) = Number (int) of int | Truth (bool) of bool
fun value {a: t0p} (t: term(a)): a = case+ t of Number(n) => n | Truth(b) => b
fun number (t: term(int)): int = case+ t of Number(n) => n
fun leaks {a: t0p} (t: term(a)): a = (case+ t of Number(_) => () | Truth(_) => (); 1) // error: type-mismatch

// An abstract type may turn out to be another.
abst@ype apart
fun impossible (t: term(apart)): int = case+ t of Number(n) => n
assume apart = bool // error: type-assume
abst@ype known
local assume known = bool in end
fun possible (t: term(known)): int = case+ t of Number(n) => n // error: match-missing
