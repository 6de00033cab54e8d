fun one (): int = let
  val x = 1
in
  x

implement main0 () = println!(one())

// command: check
// exit: 1
