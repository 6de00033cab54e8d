// The connectives of linear logic as protocols, at a cafe. A chneg(A) is one serving of A.

// The simplest servings: one message, then the end.
typedef coin = snd(int) :: nil
typedef dish = snd(string) :: nil

fun offer {a: t@ype} (x: a): chneg(snd(a) :: nil) =
  channeg_create(llam (ch) => (channel_send(ch, x); channel_close(ch)))

fun accept {a: t@ype} (ch: chneg(snd(a) :: nil)): a = let
  val x = channel_recv(ch)
in
  channel_close(ch); x
end

fun cook (name: string): chneg(dish) = offer{string}(name)
fun enjoy (serving: chneg(dish)): void = println!("  enjoyed ", accept(serving))

// A ⊗ B: the client gets both. The server hands over an A, and goes on as B.
typedef both(A: type, B: type) = snd(chneg(A)) :: B

fun pair {A, B: type} (a: chneg(A), b: chneg(B)): chneg(both(A, B)) =
  channeg_create(llam (ch) => (channel_send(ch, a); chanposneg_link(ch, b)))

// A ⊸ B: the client gives up an A, and gets a B for it.
typedef trade(A: type, B: type) = rcv(chneg(A)) :: B

fun trader {A, B: type} (convert: chneg(A) -<lincloptr1> chneg(B)): chneg(trade(A, B)) =
  channeg_create(llam (ch) => let
    val a = channel_recv(ch)
  in
    chanposneg_link(ch, convert(a))
  end)

// A ⊕ B: the client gets one, and the server decides which.
abstype either(type, type)

datatype channeg_either(A: type, B: type, type) =
  | channeg_either_left(A, B, A) of ()
  | channeg_either_right(A, B, B) of ()

extern fun channeg_either {A, B: type}
  (!chneg(either(A, B)) >> chneg(ss)): #[ss: type] channeg_either(A, B, ss)
extern fun chanpos_either_left {A, B: type} (!chpos(either(A, B)) >> chpos(A)): void
extern fun chanpos_either_right {A, B: type} (!chpos(either(A, B)) >> chpos(B)): void

// A & B: the client gets one, and decides which.
abstype menu(type, type)

datatype chanpos_menu(A: type, B: type, type) =
  | chanpos_menu_left(A, B, A) of ()
  | chanpos_menu_right(A, B, B) of ()

extern fun chanpos_menu {A, B: type}
  (!chpos(menu(A, B)) >> chpos(ss)): #[ss: type] chanpos_menu(A, B, ss)
extern fun channeg_menu_left {A, B: type} (!chneg(menu(A, B)) >> chneg(A)): void
extern fun channeg_menu_right {A, B: type} (!chneg(menu(A, B)) >> chneg(B)): void

// coin ⊸ ((dish & (dish ⊗ dish)) ⊕ coin): pay, then either order or get the coin back.
typedef lunch = menu(dish, both(dish, dish))
typedef outcome = either(lunch, coin)

fun waiter (ch: chpos(lunch)): void =
  case+ chanpos_menu(ch) of
  | chanpos_menu_left() => chanposneg_link(ch, cook("a stew"))
  | chanpos_menu_right() => chanposneg_link(ch, pair(cook("a tea"), cook("a scone")))

fun till (payment: chneg(coin)): chneg(outcome) = let
  val paid = accept(payment)
in
  channeg_create{outcome}(llam (ch) =>
    if paid >= 5 then (chanpos_either_left(ch); waiter(ch))
    else (chanpos_either_right(ch); chanposneg_link(ch, offer{int}(paid))))
end

fun order (ch: chneg(lunch), hungry: bool): void =
  if hungry then (channeg_menu_left(ch); enjoy(ch))
  else (channeg_menu_right(ch); enjoy(channel_recv(ch)); enjoy(ch))

fun visit (cafe: service(trade(coin, outcome)), money: int, hungry: bool): void = let
  val ch = service_request(cafe)
in
  println!("paying ", money);
  channel_send(ch, offer{int}(money));
  case+ channeg_either(ch) of
  | channeg_either_left() => order(ch, hungry)
  | channeg_either_right() => println!("  got ", accept(ch), " back")
end

// !A: a service gives any number of servings of A.
implement main0 () = let
  val cafe = service_create{trade(coin, outcome)}(lam (ch) =>
    chanposneg_link(ch, trader{coin, outcome}(llam (payment) => till(payment))))
in
  visit(cafe, 5, true);
  visit(cafe, 7, false);
  visit(cafe, 2, true)
end
