// Two buyers share the price of a book. The seller is paid exactly its quote, in two parts.
datasession sale among ann, bob, seller =
  ann -> seller: title(string) ::
  {price: pos} seller -> ann: quote(int(price)) :: seller -> bob: quote(int(price)) ::
  {share: nat | share <= price} ann -> bob: share(int(share)) ::
  ( bob -> seller: pay(int(price - share)) :: bob -> ann: agreed() ::
    ann -> seller: pay(int(share)) :: nil
  | bob -> seller: decline() :: bob -> ann: too_much() :: nil )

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

fn bob (ch: chrole(sale_bob)): void = let
  val price = ch.recv_quote()
  val rest = price - ch.recv_share()
in
  if rest <= 20 then (ch.send_pay(rest); ch.send_agreed()) else (ch.send_decline(); ch.send_too_much());
  channel_close(ch)
end

fn ann (title: string): void = let
  val ch = sale_create(llam (ch) => bob(ch), llam (ch) => seller(ch))
  val () = ch.send_title(title)
  val share = ch.recv_quote() / 3
in
  ch.send_share(share);
  case+ ch.offer() of
  | .agreed() => (ch.send_pay(share); channel_close(ch))
  | .too_much() => channel_close(ch)
end

implement main0 () = ann("Proofs and Types")
