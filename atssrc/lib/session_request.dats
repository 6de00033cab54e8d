// Request and reply.

// The part in which the client sends a q and gets an r.
typedef ssrequest (q: vt@ype, r: vt@ype, k: type) = rcv(q) :: snd(r) :: k
stadef ssrequest (q: vt@ype, r: vt@ype) = lam (k: type) => ssrequest(q, r, k)

// Sends a request, and gives the reply.
fn ssrequest_ask {q, r: vt@ype} {k: type} (ch: !chneg(ssrequest(q, r, k)) >> chneg(k), x: q): r =
  (channeg_recv(ch, x); channeg_send(ch))

// Replies to one request with the result of a function.
fn ssrequest_reply {q, r: vt@ype} {k: type}
  (ch: !chpos(ssrequest(q, r, k)) >> chpos(k), f: q -<cloref1> r): void =
  chanpos_send(ch, f(chanpos_recv(ch)))

// A service that replies to each request in a new thread.
fn ssrequest_service {q, r: vt@ype} (f: q -<cloref1> r): service(ssrequest(q, r, nil)) =
  service_create(lam (ch) => (ssrequest_reply(ch, f); chanpos_close(ch)))

// Sends such a service one request, and gives the reply.
fn ssrequest_call {q, r: vt@ype} (server: service(ssrequest(q, r, nil)), x: q): r = let
  val ch = service_request(server)
  val reply = ssrequest_ask(ch, x)
in
  channeg_close(ch); reply
end
