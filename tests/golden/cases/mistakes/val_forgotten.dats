implement main0 () = let
  x = 1
in
  println!(x)
end

// command: check
// exit: 1
