fun one (): double = 1

// command: check
// exit: 1
