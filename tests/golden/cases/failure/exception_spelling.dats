// exit: 1
// A failure names an exception as the source spells it, though Python cannot.
exception pass' of int

implement main0 () = $raise pass'(1)
