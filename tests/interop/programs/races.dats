// Races for Python to hold, feed and cancel. Each pyobject is a function of the test's.

staload UN = "prelude/SATS/unsafe.sats"

extern fun await_number (f: pyobject): int = "pyasync#operator.call"
extern fun acquire (f: pyobject): pyresource = "pyasync#operator.call"
extern fun work_with (f: pyobject, held: !pyresource): void = "pyasync#operator.call"
extern fun release (f: pyobject, held: pyresource): void = "pyasync#operator.call"

fn no_jobs (): race(int, 0) = race_make{int}()
fn add {n: nat} (r: !race(int, n) >> race(int, n + 1), f: pyobject): void =
  race_add(r, llam () => await_number(f))
fn take {n: pos} (r: !race(int, n) >> race(int, n - 1)): int = race_next(r)
fn size {n: int} (r: !race(int, n)): int = race_size(r)
fn finish (r: race(int, 0)): void = race_free(r)
fn give_up {n: int} (r: race(int, n)): void = race_cancel(r)
fn winner {n: pos} (r: race(int, n)): int = let val x = race_next(r) in race_cancel(r); x end

fn within (seconds: double, get: pyobject, use: pyobject, put: pyobject): bool =
  case+ race_timeout{void}(seconds, llam () =>
    let val held = acquire(get) in work_with(use, held); release(put, held) end) of
  | ~Some_vt(_) => true
  | ~None_vt() => false

typedef question = rcv(int) :: nil
fn hear (ch: chpos(question)): int = let val n = channel_recv(ch) in channel_close(ch); n end

// Waits so long for Python's number, in a job or on the end itself, and then tells `heard`.
extern fun tell (f: pyobject, n: int): void = "py#operator.call"
fn listen_in_job (seconds: double, heard: pyobject): chneg(question) = channeg_create(llam (ch) =>
  case+ race_timeout{int}(seconds, llam () => hear(ch)) of
  | ~Some_vt(n) => tell(heard, n)
  | ~None_vt() => ())
fn listen_on_end (seconds: double, heard: pyobject): chneg(question) = channeg_create(llam (ch) => let
    val t = timer_start(seconds)
    val ready = channel_ready_before(ch, t)
  in timer_cancel(t); if ready then tell(heard, hear(ch)) else channel_cancel(ch) end)

typedef visit(k: type) = snd(int) :: rcv(int) :: k
fn counter (heard: pyobject): chneg(ssshared(visit)) = let
  fn keeper {k: type} (ch: !chpos(visit(k)) >> chpos(k), n: int): int =
    (channel_send(ch, n); channel_recv(ch))
in
  channeg_create(llam (ch) => tell(heard, ssshared_serve{visit}{int}(ch, 0, keeper)))
end
fn helper (ch: !chneg(ssshared(visit))): void = ssshared_fork(ch, llam (other) =>
  (ssshared_take(other); channel_send(other, channel_recv(other) + 10); ssshared_leave(other)))

// The race is cancelled after a job's peer has taken its step, and before the job runs again.
fn meet_and_stop (as_sender: bool, heard: pyobject): void = let
  fn pause (): void = thread_sleep(1.0)
  val r = race_make{void}()
  val () = race_add(r, llam () =>
    if as_sender then let
      val ch = channeg_create{question}(llam (ch) =>
        (pause(); tell(heard, channel_recv(ch)); channel_cancel(ch)))
    in channel_send(ch, 1); tell(heard, 1); channel_cancel(ch) end
    else let
      val ch = chanpos_create{question}(llam (ch) =>
        (pause(); channel_send(ch, 1); tell(heard, 1); channel_cancel(ch)))
    in tell(heard, channel_recv(ch)); channel_cancel(ch) end)
in
  thread_create(llam () => (thread_sleep(0.5); thread_sleep(0.5); race_cancel(r)))
end

// A cast could forge what a plain closure gives.
typedef maker(a: vt@ype) = () -<cloref1> a
fn race_maker (): maker(maker(race(int, 0))) = lam () => lam () => race_make{int}()
fn int_maker (): maker(maker(int)) = lam () => lam () => 0
fn recast {a: t@ype} (make: maker(a)): a = $UN.cast{a}(make())
