fun one (): int = 1

implement main0 () = (one(); println!("done"))

// command: check
// exit: 1
