extern fun answer (): int

implement main0 () = println!(answer())

// command: check
// exit: 1
