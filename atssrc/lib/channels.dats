// Session types and the operations on channels.

// The end of a session.
abstype chnil
// The positive end sends a value.
abstype chsnd(vt@ype)
// The positive end receives a value.
abstype chrcv(vt@ype)
// A step, then the rest of the session.
abstype chcons(type, type)
stadef nil = chnil
stadef snd = chsnd
stadef rcv = chrcv
stadef :: = chcons

// The server's end of a channel.
absvtype chpos(type)
// The client's end of a channel.
absvtype chneg(type)
stadef chanpos = chpos
stadef channeg = chneg

// The end of one role of a `datasession ... among`, in one of that role's states.
absvtype chrole(type)

// Starts a new session each time that it is asked.
abstype service(type)

// Starts a thread on the positive end of a new channel, and gives the negative end.
extern fun channeg_create {ss: type}
  (server: chpos(ss) -<lincloptr1> void): chneg(ss) = "prim#create"

// Starts a thread on the negative end of a new channel, and gives the positive end.
extern fun chanpos_create {ss: type}
  (client: chneg(ss) -<lincloptr1> void): chpos(ss) = "prim#create_client"

// Sends a value on a positive end.
extern fun chanpos_send {a: vt@ype} {ss: type}
  (ch: !chpos(snd(a) :: ss) >> chpos(ss), x: a): void = "prim#send"

// Receives a value on a positive end.
extern fun chanpos_recv {a: vt@ype} {ss: type}
  (ch: !chpos(rcv(a) :: ss) >> chpos(ss)): a = "prim#recv"

// Receives, on a negative end, what the positive end sends.
extern fun channeg_send {a: vt@ype} {ss: type}
  (ch: !chneg(snd(a) :: ss) >> chneg(ss)): a = "prim#recv"

// Sends, on a negative end, what the positive end receives.
extern fun channeg_recv {a: vt@ype} {ss: type}
  (ch: !chneg(rcv(a) :: ss) >> chneg(ss), x: a): void = "prim#send"

// Waits for the negative end to close.
extern fun chanpos_close (ch: chpos(nil)): void = "prim#wait"
extern fun chanpos_nil_wait (ch: chpos(nil)): void = "prim#wait"

// Ends the session.
extern fun channeg_close (ch: chneg(nil)): void = "prim#close"
extern fun channeg_nil_close (ch: chneg(nil)): void = "prim#close"

// Ends a role that has finished. It waits for nobody.
extern fun chrole_close {state: type} (ch: chrole(state)): void = "check#role_close"

// Sends, receives or closes on either end, named after what this end does.
overload channel_send with chanpos_send
overload channel_send with channeg_recv
overload channel_recv with chanpos_recv
overload channel_recv with channeg_send
overload channel_close with chrole_close
overload channel_close with chanpos_close
overload channel_close with channeg_close

// Other names for channeg_create, and for the functions that receive.
extern fun channeg_create_exn {ss: type}
  (server: chpos(ss) -<lincloptr1> void): chneg(ss) = "prim#create"
extern fun chanpos_recv_val {a: vt@ype} {ss: type}
  (ch: !chpos(rcv(a) :: ss) >> chpos(ss)): a = "prim#recv"
extern fun channeg_send_val {a: vt@ype} {ss: type}
  (ch: !chneg(snd(a) :: ss) >> chneg(ss)): a = "prim#recv"
overload channel_recv_val with chanpos_recv_val
overload channel_recv_val with channeg_send_val

// Sends the last value of a session, and closes this end.
fn chanpos_send_close {a: vt@ype} (ch: chpos(snd(a) :: nil), x: a): void =
  (chanpos_send{a}(ch, x); chanpos_close(ch))
fn channeg_recv_close {a: vt@ype} (ch: chneg(rcv(a) :: nil), x: a): void =
  (channeg_recv{a}(ch, x); channeg_close(ch))
overload channel_send_close with chanpos_send_close
overload channel_send_close with channeg_recv_close

// Receives the last value of a session, and closes this end.
fn chanpos_recv_close {a: vt@ype} (ch: chpos(rcv(a) :: nil)): a =
  let val x = chanpos_recv(ch) in chanpos_close(ch); x end
fn channeg_send_close {a: vt@ype} (ch: chneg(snd(a) :: nil)): a =
  let val x = channeg_send(ch) in channeg_close(ch); x end
overload channel_recv_close with chanpos_recv_close
overload channel_recv_close with channeg_send_close

// Joins the peers of two ends, which then talk to each other.
extern fun chanposneg_link {ss: type} (chp: chpos(ss), chn: chneg(ss)): void = "prim#link"

// Starts a thread.
extern fun thread_create (body: () -<lincloptr1> void): void = "prim#spawn"

// A service that runs the function in a new thread for each request.
extern fun service_create {ss: type}
  (server: chpos(ss) -<cloref1> void): service(ss) = "prim#service"

// Opens a session with a service.
extern fun service_request {ss: type} (s: service(ss)): chneg(ss) = "prim#request"
#define chansrvc_create service_create
#define chansrvc_request service_request

// A service that takes an argument with each request. The argument is the session's first message.
typedef service (a: vt@ype, ss: type) = service(rcv(a) :: ss)
fn chansrvc2_create {a: vt@ype} {ss: type}
  (server: (a, chpos(ss)) -<cloref1> void): service(a, ss) =
  service_create{rcv(a) :: ss}(lam (ch) => let val x = chanpos_recv(ch) in server(x, ch) end)
fn chansrvc2_request {a: vt@ype} {ss: type} (x: a, s: service(a, ss)): chneg(ss) =
  let val ch = service_request(s) in channeg_recv{a}(ch, x); ch end

// Raised by an operation whose peer has failed. It carries the cause and its place.
exception SessionFailed of (string)
