// Plays Bob until SIGTERM or Ctrl-C:
//
//   datsc run --cluster valkey://localhost bob.dats

staload "./sale.sats"

fn bob (ch: chrole(sale_bob)): void = let
  val price = ch.recv_quote()
  val rest = price - ch.recv_share()
in
  if rest <= 20 then (ch.send_pay(rest); ch.send_agreed())
  else (ch.send_decline(); ch.send_too_much());
  channel_close(ch)
end

implement main0 () = begin
  service_publish("bob", service_create{casting(sale_bob)}(lam (ch) =>
    let val role = channel_recv(ch) in channel_close(ch); bob(role) end));
  println!("ready")
end
