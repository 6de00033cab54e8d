// Included twice, with another `item` and `probe` each time.
fun report(xs: $S.set(item)): void = let
  val answer = (if $S.has<item>(xs, probe) then $S.Yes() else $S.No("absent")): $S.answer
in
  print!($S.elements<item>(xs), ": ");
  case+ answer of $S.Yes() => println!("present") | $S.No(why) => println!(why)
end
