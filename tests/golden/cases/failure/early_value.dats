// exit: 1
// A value that is read before its implement has run fails at the line that needs it.
extern val users: int
val sockets = users * 2
val base = ref<int>(20)
implement users = !base + 1
implement main0 () = println!(sockets)
