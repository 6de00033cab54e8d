// Each request would use the one end.
fn publish (store: chneg(ssshared(sssnd(int)))): void = let
  val _ = service_create{snd(int) :: nil}(lam (ch) => ( //BAD
    ssshared_take(store); channel_send_close(ch, channel_recv(store)))) //BAD
in
  ssshared_leave(store)
end
