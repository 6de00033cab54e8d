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

// Starts a new session each time that it is asked.
abstype service(type)

// Starts a thread on the positive end of a new channel, and gives the negative end.
extern fun channeg_create {ss: type}
  (server: chpos(ss) -<lincloptr1> void): chneg(ss) = "prim#create"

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

// Sends, receives or closes on either end, named after what this end does.
overload channel_send with chanpos_send
overload channel_send with channeg_recv
overload channel_recv with chanpos_recv
overload channel_recv with channeg_send
overload channel_close with chanpos_close
overload channel_close with channeg_close

// Joins the peers of two ends, which then talk to each other.
extern fun chanposneg_link {ss: type} (chp: chpos(ss), chn: chneg(ss)): void = "prim#link"

// Starts a thread.
extern fun thread_create (body: () -<lincloptr1> void): void = "prim#spawn"

// A service that runs the function in a new thread for each request.
extern fun service_create {ss: type}
  (server: chpos(ss) -<cloref1> void): service(ss) = "prim#service"

// Opens a session with a service.
extern fun service_request {ss: type} (s: service(ss)): chneg(ss) = "prim#request"

// Raised by an operation whose peer has failed. It carries the cause and its place.
exception SessionFailed of (string)
