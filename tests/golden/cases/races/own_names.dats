// A program's own `race` and `channel_cancel` hide the library's, which goes on working.
datavtype race = Sprint of int
fn channel_cancel (n: int): int = n + 1
fn race_next (r: race): int = let val+ ~Sprint(n) = r in n end
fn race_cancel (): int = 3

implement main0 () = let
  val kept = ref<race>(Sprint(0))
in
  println!(channel_cancel(race_next(Sprint(1))), " ", race_cancel());
  println!(race_first{int}(llam () => 4, llam () => 4))
end
