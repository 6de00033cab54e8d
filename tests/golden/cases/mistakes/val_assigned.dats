implement main0 () = let
  val total = 0
in
  total := total + 1
end

// command: check
// exit: 1
