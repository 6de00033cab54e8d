// A function or a value with no body is an error where the program can reach it, and else a warning.
extern fun sketched (x: int): int
fun unused (x: int): int = sketched(x) // warning: name-unimplemented
extern fun planned (x: int): int
extern fun{a: t@ype} never_instantiated (x: a): int
implement{a} never_instantiated (x) = planned(1) // warning: name-unimplemented
extern val limit: int
fun headroom (used: int): int = limit - used // warning: name-unimplemented

extern val size: int
val doubled = 2 * size // error: name-unimplemented
extern fun needed (): int
fun helper (): int = needed() // error: name-unimplemented
extern fun hooked (): int
implement list_map$fopr<int><int> (x) = hooked() // error: name-unimplemented
extern fun early (): int
val computed = early() // error: name-unimplemented
extern fun passed (): int
val kept = passed // error: name-unimplemented
implement main0 () = (free(list_map<int><int>($list{int}(1))); println!(helper()))
