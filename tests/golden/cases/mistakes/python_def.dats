def double(x):
    return 2 * x

// command: check
// exit: 1
