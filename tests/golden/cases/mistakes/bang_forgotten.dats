implement main0 () = println("total: ", 1)

// command: check
// exit: 1
