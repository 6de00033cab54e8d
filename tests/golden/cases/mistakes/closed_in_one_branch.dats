fun finish (ch: chneg(nil), early: bool): void = let
  val () = if early then channel_close(ch)
in
  println!("done")
end

// command: check
// exit: 1
