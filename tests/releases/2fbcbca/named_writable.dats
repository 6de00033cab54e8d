// Two linear types with one fingerprint: only the receiver's is ever written to.
local
  datavtype cell = Cell of (int)
in
  fn offer (): void = service_publish{snd(cell) :: nil}("cells",
    service_create{snd(cell) :: nil}(lam (c) => (channel_send(c, Cell(1)); channel_close(c))))
end

datavtype cell = Cell of (int)

implement main0 () = let
  val () = offer()
  val ch = service_request(service_lookup{snd(cell) :: nil}("cells"))
  val x = channel_recv(ch)
  val+ @Cell(n) = x
in
  channel_close(ch); n := n + 1; println!(n); free@(x)
end
