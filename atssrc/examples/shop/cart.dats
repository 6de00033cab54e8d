// A shopping cart. Its indices are the number of items and their total, in cents.
// So a cart never holds more than 20 items, and only the exact total pays for one that has any.

typedef sku = string
typedef line = @{sku = sku, count = int, cents = int}

datasession cart(int, int) by chneg =
  | {items, total: nat} {price: nat} {count: pos | items + count <= 20} cart_add(items, total) of
      rcv(sku) :: rcv(int(price)) :: rcv(int(count)) :: cart(items + count, total + price * count)
  | {items, total: nat} cart_view(items, total) of
      snd(List0(line)) :: snd(int(total)) :: cart(items, total)
  | {items, total: nat} cart_clear(items, total) of cart(0, 0)
  | {items: pos} {total, paid: nat | paid == total} cart_checkout(items, total) of
      rcv(int(paid)) :: snd(List0(line)) :: nil
  | {items, total: nat} cart_abandon(items, total) of nil

// `lines` has the newest first.
fun _keep {items, total: nat}
  (ch: chpos(cart(items, total)), lines: List0(line), total: int(total)): void =
  case+ chanpos_cart(ch) of
  | chanpos_cart_add() => let
      val sku = channel_recv(ch)
      val price = channel_recv(ch)
      val count = channel_recv(ch)
      val added: line = @{sku = sku, count = count, cents = price * count}
    in
      _keep(ch, list_cons(added, lines), total + price * count)
    end
  | chanpos_cart_view() => begin
      channel_send(ch, list_vt2t(list_reverse<line>(lines)));
      channel_send(ch, total);
      _keep(ch, lines, total)
    end
  | chanpos_cart_clear() => _keep(ch, list_nil(), 0)
  | chanpos_cart_checkout() => let
      val _ = channel_recv(ch)
    in
      channel_send(ch, list_vt2t(list_reverse<line>(lines)));
      channel_close(ch)
    end
  | chanpos_cart_abandon() => channel_close(ch)

// Starts a thread that keeps an empty cart.
fn open_cart (): chneg(cart(0, 0)) =
  channeg_create{cart(0, 0)}(llam (ch) => _keep(ch, list_nil(), 0))
