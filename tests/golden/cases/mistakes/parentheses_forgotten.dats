datatype light = Red | Green

fun wait (l: light): int = case+ l of Red => 30 | Green => 0

// command: check
// exit: 1
