datatype worker = Worker of chneg(nil)

// command: check
// exit: 1
