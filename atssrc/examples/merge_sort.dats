// A merge sort in which each merge is a thread. The library's ssvec(int, n) is a session of
// exactly n numbers, so the compiler proves that as many come out as went in.

vtypedef Numbers(n: int) = chneg(ssvec(int, n))

// Merges x and the rest of its vector with another vector. Once one of them has ended, the
// client is linked to the other.
fun merge_into {m, n: nat}
  (out: chpos(ssvec(int, m + n + 1)), x: int, xs: Numbers(m), ys: Numbers(n)): void =
  case+ channeg_ssvec(ys) of
  | channeg_ssvec_nil() => (channel_close(ys); ssvec_put(out, x); chanposneg_link(out, xs))
  | channeg_ssvec_cons() => let
      val y = channel_recv(ys)
    in
      if x <= y then (ssvec_put(out, x); merge_into(out, y, ys, xs))
      else (ssvec_put(out, y); merge_into(out, x, xs, ys))
    end

// Takes n numbers off the input, and gives them in order. The halves are merged by new threads
// while the input is still being read.
fun sort_first {total: int} {n: pos | n <= total} .<n>.
  (input: !Numbers(total) >> Numbers(total - n), n: int(n)): Numbers(n) =
  if n = 1 then let
    val x = ssvec_next(input)
  in
    channeg_create(llam (out) => (ssvec_put(out, x); ssvec_finish(out)))
  end else let
    val left = sort_first(input, n / 2)
    val right = sort_first(input, n - n / 2)
  in
    channeg_create(llam (out) =>
      let val x = ssvec_next(left) in merge_into(out, x, left, right) end)
  end

fn sort {n: nat} (input: Numbers(n), n: int(n)): Numbers(n) =
  if n = 0 then input else let val sorted = sort_first(input, n) in ssvec_close(input); sorted end

fn show {n: nat} (xs: list(int, n)): void = let
  val sorted: list(int, n) = ssvec_to_list(sort(ssvec_of_list(xs), length(xs)))
in
  println!("[", xs, "] sorts to [", sorted, "]")
end

implement main0 () = (
  show(list_nil());
  show($list{int}(7));
  show($list{int}(31, 4, 15, 9, 26, 5, 35, 8, 9, 7, 9));
  show($list{int}(5, 4, 3, 2, 1, 0, ~1, ~2))
)
