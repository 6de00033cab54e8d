fun spam (ch: chneg(rcv(int) :: nil)): void = let
  var i: int = 0
in
  while (i < 3) (channel_send(ch, i); i := i + 1);
  channel_close(ch)
end

// command: check
// exit: 1
