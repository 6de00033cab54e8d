implement main0 () = let
  var total: int = 0
in
  total = total + 1;
  println!(total)
end

// command: check
// exit: 1
