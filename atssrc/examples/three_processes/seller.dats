// Plays the seller until SIGTERM or Ctrl-C:
//
//   datsc run --cluster valkey://localhost seller.dats

staload "./sale.sats"

fn seller (ch: chrole(sale_seller)): void = let
  val title = ch.recv_title()
  val price: intGt(0) = if title = "Proofs and Types" then 30 else 90
in
  ch.send_quote(price); ch.send_quote(price);
  case+ ch.offer() of
  | .pay(first) => let val second = ch.recv_pay() in
      println!(title, ": sold for ", first, " + ", second); channel_close(ch)
    end
  | .decline() => (println!(title, ": not sold"); channel_close(ch))
end

implement main0 () = begin
  service_publish("seller", service_create{casting(sale_seller)}(lam (ch) =>
    let val role = channel_recv(ch) in channel_close(ch); seller(role) end));
  println!("ready")
end
