// command: check
// exit: 1
datasession order among client, shop, courier =
  ( client -> shop: item(string) :: shop -> courier: parcel(string) :: nil
  | client -> shop: nothing() :: nil )

datasession tip among client, shop, courier =
  ( client -> shop: small() :: shop -> courier: tip(int) :: nil
  | client -> shop: large() :: shop -> courier: tip(double) :: nil )

datasession typo among client, shop = client -> store: item(string) :: nil

datasession tally(n: int) among a, b, c =
  (a -> b: more() :: tally(n + 1) | a -> b: stop() :: a -> c: ask() :: c -> a: total(int(n)) :: nil)

datasession deal among client, shop =
  shop -> client: price(int) :: (client -> shop: buy(string) :: nil | client -> shop: leave() :: nil)

fn hasty (ch: chrole(deal_client)): void = (ch.send_buy("tea"); channel_close(ch))
fn rude (ch: chrole(deal_client)): void = let val _ = ch.recv_price() in channel_close(ch) end
fn hopeful (ch: chrole(deal_shop)): void = (ch.send_price(3); println!(ch.recv_buy()); channel_close(ch))
fn careless (ch: chrole(deal_shop)): void = ch.send_price(3)
fn excused (ch: chrole(order_shop)): void = (ch.recv_item(); channel_close(ch))
fn binary (ch: chrole(deal_shop)): void = (channel_send(ch, 3); channel_cancel(ch))
