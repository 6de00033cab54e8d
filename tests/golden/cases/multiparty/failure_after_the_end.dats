// The roles that could have seen this failure have finished, so it is reported.
// exit: 1
datasession note among a, b, c = a -> b: value(int) :: b -> c: done() :: nil

implement main0 () = let
  val ch = note_create(
    llam (ch) => let val x = ch.recv_value() in ch.send_done(); println!(1 / x); channel_close(ch) end,
    llam (ch) => (ch.recv_done(); channel_close(ch)))
in
  ch.send_value(0); channel_close(ch)
end
