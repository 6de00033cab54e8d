// Two threads need an end each.
fn both (ch: chneg(ssshared(sssnd(int)))): void = (
  thread_create(llam () => ssshared_leave(ch)); //BAD
  //OK ssshared_fork(ch, llam (other) => ssshared_leave(other));
  thread_create(llam () => ssshared_leave(ch))
)
