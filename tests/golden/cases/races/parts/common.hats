// What the cases on races share.
typedef question = rcv(int) :: nil

fn hang (): void = thread_sleep(1000.0)
// Lets the other threads get as far as they can, however busy the machine is.
fn settle (): void = int_repeat_cloref(10, lam () => thread_sleep(0.0))

// A peer that says what becomes of the other end.
fn witness (name: string): chneg(question) = channeg_create{question}(llam (ch) =>
  try let val n = channel_recv(ch) in channel_close(ch); println!(name, " got ", n) end
  with ~SessionFailed(why) => println!(name, " lost its peer: ", why))
fn tell (ch: chneg(question), n: int): void = (channel_send(ch, n); channel_close(ch))
