// Within one process, a protocol with a datatype does not match one with a datavtype.
local
  datatype cell = Cell of (int)
  val shared = Cell(1)
in
  fn offer (): void = service_publish{snd(cell) :: nil}("cells",
    service_create{snd(cell) :: nil}(lam (c) => (channel_send(c, shared); channel_close(c))))
  fn show (): void = let val+ Cell(n) = shared in println!(n) end
end

datavtype cell = Cell of (int)

fn bump (): void = let
  val ch = service_request(service_lookup{snd(cell) :: nil}("cells"))
  val x = channel_recv(ch)
  val () = channel_close(ch)
  val+ @Cell(n) = x
in
  n := n + 1; free@(x)
end

implement main0 () = (offer(); (try bump() with ~SessionFailed(_) => ()); show())
