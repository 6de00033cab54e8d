fun keep (ch: chneg(nil)): void = let
  val all = list_cons(ch, list_nil())
in
end

// command: check
// exit: 1
