#define TAX_PERCENT 20
#define FREE_FROM (50 * 100)
#define CURRENCY "EUR"

typedef cents = int
typedef item = @{ name = string, price = cents, count = int }

datasession till() by chneg =
  | till_add() of rcv(item) :: till()
  | till_pay() of snd(cents) :: nil

// What one line of the order costs.
fn cost (it: item): cents = it.price * it.count

(* With tax,
   and with postage unless the order is large. *)
fn charged (net: cents): cents = let
  val gross = net + net * TAX_PERCENT / 100
in
  if net >= FREE_FROM then gross else gross + 495
end

fn title (it: item): string = strptr2string(string_append("<", it.name, ">"))

fn price_tag (amount: cents): string =
  strptr2string(string_append(tostring_int(amount), " ", CURRENCY))

// Adds up the order until the customer pays.
fun serve (ch: chpos(till()), total: cents): void =
  case+ chanpos_till(ch) of
  | chanpos_till_add() => let val it = channel_recv(ch) in serve(ch, total + cost(it)) end
  | chanpos_till_pay() => (channel_send(ch, charged(total)); channel_close(ch))

implement main0 () = let
  val tea = @{ name = "tea", price = 350, count = 2 }
  val ch = channeg_create{till()}(llam (ch) => serve(ch, 0))
  val () = (channeg_till_add(ch); channel_send(ch, tea); channeg_till_pay(ch))
  val amount = channel_recv(ch)
  val () = channel_close(ch)
in
  println!(title(tea), " for ", price_tag(amount))
end
