// Pushed and pulled streams, vectors and requests.
// mode: --channels buffered
// mode: --channels sync
val numbers = $list{int}(1, 2, 3, 4, 5, 6)
val names = $list{string}("a", "b", "c")

fn pushed (): chneg(sspush(int)) = sspush_of_list(numbers)
fn show (xs: List(int)): void = println!("[", xs, "]")
fn show_pair (pair: @(int, string)): void = print!(pair.0, pair.1, " ")
fn show_flipped (pair: @(string, int)): void = print!(pair.0, pair.1, " ")

fn pushing (): void = (
  show(sspush_to_list(sspush_map{int, int}(sspush_filter(pushed(), lam (x) => x % 2 = 0), lam (x) => x * x)));
  show(sspush_to_list(sspush_take(pushed(), 2)));
  show(sspush_to_list(sspush_take(pushed(), 0)));
  show(sspush_to_list(sspush_take(pushed(), 9)));
  println!(sspush_fold(pushed(), 0, lam (sum, x) => 10 * sum + x));
  sspush_foreach(sspush_zip(pushed(), sspush_of_list(names)), show_pair);
  sspush_foreach(sspush_zip(sspush_of_list(names), pushed()), show_flipped);
  print_newline();
  // Channels as items.
  sspush_foreach(sspush_map(sspush_take(pushed(), 3), lam (n) => sspush_take(pushed(), n)),
    lam (xs) => show(sspush_to_list(xs)))
)

fn pulling (): void = let
  val noisy = sspull_map{int, int}(sspull_from(1), lam (x) => (print!("made ", x, " "); x))
in
  show(sspull_to_list(sspull_take(sspull_filter(noisy, lam (x) => x % 2 = 0), 2)));
  show(sspull_to_list(sspull_take(sspull_of_list(numbers), 9)));
  println!(sspull_fold(sspull_take(sspull_from(1), 10000), 0, lam (sum, x) => sum + x));
  sspull_foreach(sspull_zip(sspull_from(7), sspull_of_list(names)), show_pair);
  sspull_foreach(sspull_zip(sspull_of_list(names), sspull_from(7)), show_flipped);
  print_newline();
  sspull_close(sspull_take(sspull_zip(sspull_from(0), sspull_from(0)), 5));
  show(sspush_to_list(sspush_of_sspull(sspull_take(sspull_of_sspush(pushed()), 4))))
end

fn vectors (): void = let
  val four = ssvec_append(ssvec_of_list($list{int}(1)), ssvec_of_list($list{int}(2, 3, 4)))
  val sized = sssized_of_ssvec(ssvec_map{int, int}(four, lam (x) => x + 10), 4)
  val n = sssized_open(sized)
  val () = if n > 0 then (println!(n, " from ", ssvec_next(sized)); show(ssvec_to_list(sized)))
    else ssvec_close(sized)
  val pairs = ssvec_zip(ssvec_of_list($list{int}(1, 2, 3)), ssvec_of_list(names))
in
  println!(ssvec_fold(pairs, 0, lam (count, pair) => (show_pair(pair); count + 1)))
end

implement main0 () = let
  val square = ssrequest_service{int, int}(lam (x) => x * x)
in
  pushing(); pulling(); vectors();
  println!(ssrequest_call(square, ssrequest_call(square, 3)))
end
