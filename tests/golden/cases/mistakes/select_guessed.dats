// Names from other libraries lead to the tool that does the job here.
fn first (a: chneg(snd(int) :: nil), b: chneg(snd(int) :: nil)): int =
  channel_select(a, b) //BAD
  //OK race_first{int}(llam () => channel_recv_close(a), llam () => channel_recv_close(b))
val lock = mutex_create() //BAD
fn soon (ch: !chneg(snd(int) :: nil)): bool = channel_try_recv(ch) //BAD
