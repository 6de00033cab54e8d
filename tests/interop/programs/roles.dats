datasession purchase among buyer, seller, bank =
  buyer -> seller: title(string) ::
  {p: pos} seller -> buyer: quote(int(p), string) ::
  ( buyer -> bank: pay(int(p)) :: bank -> seller: paid(int(p)) :: nil
  | buyer -> bank: never_mind() :: bank -> seller: unsold() :: nil )

fn seller (ch: chrole(purchase_seller)): void = let
  val title = ch.recv_title()
  val () = assertloc(title != "fail")
in
  ch.send_quote(42, title);
  case+ ch.offer() of .paid(_) => channel_close(ch) | .unsold() => channel_close(ch)
end

fn bank (ch: chrole(purchase_bank)): void =
  case+ ch.offer() of
  | .pay(sum) => (ch.send_paid(sum); channel_close(ch))
  | .never_mind() => (ch.send_unsold(); channel_close(ch))

fn shop (): chrole(purchase_buyer) = purchase_create(llam (ch) => seller(ch), llam (ch) => bank(ch))

fn buy (ch: chrole(purchase_buyer)): int = let
  val () = ch.send_title("tea")
  val (price, _) = ch.recv_quote()
in
  ch.send_pay(price); channel_close(ch); price
end

// The buyer's end as a payload, to Python and back.
datasession returning among clerk, office =
  clerk -> office: back(chrole(purchase_buyer)) :: office -> clerk: spent(int) :: nil
datasession posting among clerk, office = office -> clerk: job(chrole(purchase_buyer)) :: nil

fn apply (): chrole(posting_clerk) =
  posting_create(llam (ch) => (ch.send_job(shop()); channel_close(ch)))

fn hire (): chrole(returning_clerk) =
  returning_create(llam (ch) => (ch.send_spent(buy(ch.recv_back())); channel_close(ch)))

// The first role picks a limit that no payload shows, and counts up to it.
datasession counting(a: t@ype) among counter, listener =
  {most: nat} counter -> listener: begins() :: upto(a, 0, most)
and upto(a: t@ype, n: int, most: int) =
  ( {n < most} counter -> listener: item(a) :: upto(a, n + 1, most)
  | counter -> listener: total(int(n)) :: nil )

fun _listen {n, most: int} (ch: chrole(upto_listener(List0(int), n, most))): void =
  case+ ch.offer() of .item(_) => _listen(ch) | .total(_) => channel_close(ch)

fn count (): chrole(counting_counter(List0(int))) =
  counting_create{List0(int)}(llam (ch) => (ch.recv_begins(); _listen(ch)))

// The bank's end comes by post, from a buyer that takes the offer or leaves it.
fn teller (pays: bool): chrole(purchase_bank) = let
  val post = channeg_create{snd(chrole(purchase_bank)) :: nil}(llam (post) => let
    val ch = purchase_create(
      llam (ch) => seller(ch), llam (ch) => (channel_send(post, ch); channel_close(post)))
    val (price, _) = (ch.send_title("tea"); ch.recv_quote())
  in
    if pays then ch.send_pay(price) else ch.send_never_mind(); channel_close(ch)
  end)
  val ch = channel_recv(post)
in
  channel_close(post); ch
end
