// An exception that passes a `try` stays one failure, so a peer's handler has seen it.
exception Oops of ()
exception Other of ()

implement main0 () = let
  val ch = channeg_create{snd(int) :: nil}(llam (c) =>
    try (channel_send(c, ($raise Oops()): int); channel_close(c)) with ~Other() => ())
in
  try (println!(channel_recv(ch)); channel_close(ch)) with ~SessionFailed(_) => println!("seen")
end
