fn echo (): int -<cloref1> int = lam (x) => let
  val ch = channeg_create{snd(int) :: nil}(llam (ch) => (channel_send(ch, x); channel_close(ch)))
  val n = channel_recv(ch)
in
  channel_close(ch); n
end

fn once (f: int -<cloref1> int): int = f(7)
