// A handler reads only what has a value at every step of the body.
#include "./common.hats"
typedef point = @(int, int)

fun unset (): int = let
  var p: point
  val () = p.0 := 1
in
  try (p.0 := 2; $raise Oops()) with ~Oops() => p.1 // error: linear-uninitialised
end

fun set (): int = let
  var p: point
  val () = p.0 := 1
in
  try (p.0 := 2; p.1 := 3; $raise Oops()) with ~Oops() => p.0
end

fun overwritten (half: @(int, int?)): int = let
  var p: point = @(1, 2)
in
  try (p := half; $raise Oops()) with ~Oops() => p.1 // error: linear-uninitialised
end

fun borrowed (p: &point, half: @(int, int?)): void =
  (p := half; $raise Oops()) // error: linear-uninitialised
