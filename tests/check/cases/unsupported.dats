// What ATS2 has and datsc lacks is named as such.
%{^ // error: unsupported-c
#include <stdio.h>
%}
extern fun from_c (): int = "mac#rand"
val called = from_c() // error: unsupported-c
extern fun from_ats (): int = "mac#%"
val called = from_ats() // warning: name-unimplemented
extern fun for_c (): int = "ext#"
implement for_c () = 1
val called = for_c()
val called = $extfcall(int, "rand") // error: unsupported-c
val constant = $extval(int, "EOF") // error: unsupported-c
abst@ype opaque = $extype"int"
typedef shown = $extype"int" // error: unsupported-c
extern fun format {ts: types} (string): void // error: unsupported-c

fun address {l: addr} (): void = () // error: unsupported-pointer
fun address (x: &int): void = let val p = addr@x in end // error: unsupported-pointer
datavtype node = Node of int
vtypedef opened = Node_pstruct(int) // error: unsupported-pointer
fun viewed (x: &int): void = let prval pf = view@x in end // error: unsupported-view
fun viewed (): void = let var x: int with pf = 1 in end // error: unsupported-view
fun flat (xs: &(@[int][3, 3])): void = () // error: unsupported-array
fun flat (xs: &(@[int][3, 3])): void = () // error: unsupported-array

macrodef twice (x) = `(,(x) + ,(x)) // error: unsupported-macro
#define factorial(n) if n > 0 then n * factorial(n - 1) else 1 // error: unsupported-macro
val computed = %(1 + 2) // error: unsupported-macro
stacst ratio: real // error: unsupported-syntax
stadef label = "text" // error: unsupported-syntax
val name = $myfunction // error: unsupported-syntax
classdec shape // error: unsupported-c
