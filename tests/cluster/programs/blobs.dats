// Large messages. The arguments are a part, a count and a size.

typedef blob = rcv(int) :: snd(bytes) :: nil
extern fun zeros (n: int): bytes = "py#bytes"

// Makes every request before it reads any answer.
fun fetch (n: int, size: int): int =
  if n <= 0 then 0
  else let
    val ch = service_request(service_lookup{blob}("blob"))
    val () = channel_send(ch, size)
    val rest = fetch(n - 1, size)
    val data = channel_recv(ch)
  in
    channel_close(ch); rest + length(data)
  end

datasession flow() by chpos =
  | flow_next() of snd(bytes) :: flow()
  | flow_last() of nil

fun pour (ch: chpos(flow()), n: int, size: int, unread: ref(int)): void =
  if n <= 0 then (chanpos_flow_last(ch); channel_close(ch))
  else begin
    chanpos_flow_next(ch); channel_send(ch, zeros(size)); !unread := !unread + 1;
    pour(ch, n - 1, size, unread)
  end

// Reads slowly, and gives the most messages that were ever unread.
fun sip (ch: chneg(flow()), unread: ref(int), most: int): int =
  case+ channeg_flow(ch) of
  | channeg_flow_last() => (channel_close(ch); most)
  | channeg_flow_next() => let
      val _ = channel_recv(ch)
      val now = !unread
    in
      !unread := now - 1; thread_sleep(0.02); sip(ch, unread, max(most, now))
    end

// Both ends are here, but a named service is always reached through the server.
fn lag (n: int, size: int): int = let
  val unread = ref<int>(0)
in
  service_publish("flow", service_create{flow()}(lam (ch) => pour(ch, n, size, unread)));
  sip(service_request(service_lookup{flow()}("flow")), unread, 0)
end

fn serve (): void = begin
  service_publish("blob", service_create{blob}(lam (ch) =>
    (channel_send(ch, zeros(channel_recv(ch))); channel_close(ch))));
  println!("ready")
end

implement main0 (argc, argv) =
  if argc > 3 then let
    val (n, size) = (g0string2int_int(argv[2]), g0string2int_int(argv[3]))
  in
    println!((if argv[1] = "fetch" then fetch(n, size) else lag(n, size)): int)
  end
  else serve()
