// A place whose session has ended can take any other end.
#include "./common.hats"

fun finish (c: &chan >> chan?): void = (println!(channeg_send(c)); channeg_close(c))
fun start (c: &chan? >> chan): void = c := make()
fun again (c: &chan): void = (println!(channeg_send(c)); channeg_close(c); c := make())

fun rounds (): void = let
  var c = make()
  var i: int
in
  for (i := 0; i < 2; i := i + 1) (println!(channeg_send(c)); channeg_close(c); start(c));
  use(c)
end

fun field (): void = let
  var both = @(make(), 1)
in
  println!(channeg_send(both.0)); channeg_close(both.0); both.0 := make(); use(both.0)
end

fun live (c: &chan): void = (println!(channeg_send(c)); c := make()) // error: linear-leak
fun other (c: &chan >> chan?): void = (use(c); c := 1) // error: type-mismatch
