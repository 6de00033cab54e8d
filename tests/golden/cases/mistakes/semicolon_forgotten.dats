implement main0 () = (
  print("a")
  print("b")
)

// command: check
// exit: 1
