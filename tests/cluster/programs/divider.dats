typedef divider = rcv(int) :: snd(int) :: nil

fun offer (): void = service_publish("divider", service_create{divider}(lam (ch) =>
  (channel_send(ch, 84 / channel_recv(ch)); channel_close(ch))))

fun connect (): chneg(divider) = service_request(service_lookup{divider}("divider"))
