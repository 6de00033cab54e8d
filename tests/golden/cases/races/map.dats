// race_map keeps the items' order and its bound. A failure cancels the other jobs.
// mode: --channels buffered
// mode: --channels sync
#include "parts/common.hats"

implement main0 () = let
  val now = ref<int>(0) and most = ref<int>(0)
  fn square (n: int):<cloref1> int = (
    !now := !now + 1; !most := max(!most, !now);
    if n mod 2 = 1 then settle() else thread_sleep(0.0);
    !now := !now - 1; n * n)
  val items = $list{int}(1, 2, 3, 4, 5, 6, 7)
in
  println!(race_map{int, int}(items, 3, square), " with at most ", !most);
  println!(length(race_map{int, int}(list_nil(), 1, square)));
  try println!(race_map{int, int}(items, 3, lam (n) => (if n < 3 then hang(); 1 / (n - 3))))
  with ~SessionFailed(why) => println!(why)
end
