// Waiting for whichever comes first, and giving up.

// n running jobs, whose results come in the order in which they finish.
absvtype race(vt@ype, int)

// A race with no jobs, and the end of one.
extern fun race_make {a: vt@ype} (): race(a, 0) = "prim#race_make"
extern fun race_free {a: vt@ype} (r: race(a, 0)): void = "prim#race_free"

// How many results have not been taken yet.
extern fun race_size {a: vt@ype} {n: int} (r: !race(a, n)): int(n) = "prim#race_size"

// Starts a job in a thread of its own.
extern fun race_add {a: vt@ype} {n: nat}
  (r: !race(a, n) >> race(a, n + 1), job: () -<lincloptr1> a): void = "prim#race_add"

// Waits for the next job to finish, and gives its result. Raises SessionFailed if that job failed.
extern fun race_next {a: vt@ype} {n: pos}
  (r: !race(a, n) >> race(a, n - 1)): a = "prim#race_next"

// Waits until race_next would not, or else until the timer expires. It takes nothing.
extern fun race_ready_before {a: vt@ype} {n: nat}
  (r: !race(a, n), t: !timer): [b: bool | ~b || n > 0] bool(b) = "prim#ready_before"

// Stops each job where it waits or next waits, and cancels what the jobs and their results hold.
extern fun race_cancel {a: vt@ype} {n: int} (r: race(a, n)): void = "prim#cancel"

// Waits until a message, a label, a close or a failure has come, or else until the timer expires.
// It takes nothing.
extern fun chanpos_ready_before {ss: type} (ch: !chpos(ss), t: !timer): bool = "prim#ready_before"
extern fun channeg_ready_before {ss: type} (ch: !chneg(ss), t: !timer): bool = "prim#ready_before"
extern fun chrole_ready_before {state: type}
  (ch: !chrole(state), t: !timer): bool = "check#role_ready"
overload channel_ready_before with chrole_ready_before
overload channel_ready_before with chanpos_ready_before
overload channel_ready_before with channeg_ready_before

// Gives a session up. The peer gets SessionFailed when it next needs this end, and ends quietly if
// it does not catch that.
extern fun chanpos_cancel {ss: type} (ch: chpos(ss)): void = "prim#cancel"
extern fun channeg_cancel {ss: type} (ch: chneg(ss)): void = "prim#cancel"
extern fun chrole_cancel {state: type} (ch: chrole(state)): void = "prim#cancel"
overload channel_cancel with chrole_cancel
overload channel_cancel with chanpos_cancel
overload channel_cancel with channeg_cancel

// The result of whichever job finishes first. The other is cancelled.
fn race_first {a: vt@ype} (one: () -<lincloptr1> a, other: () -<lincloptr1> a): a = let
  val r = race_make{a}()
  val () = (race_add(r, one); race_add(r, other))
  val result = race_next(r)
in
  race_cancel(r); result
end

// The job's result, if it finishes within so many seconds. If not, it is cancelled.
fn race_timeout {a: vt@ype} (seconds: double, job: () -<lincloptr1> a): Option_vt(a) = let
  val patience = timer_start(seconds)
  val r = race_make{a}()
  val () = race_add(r, job)
  val in_time = race_ready_before(r, patience)
  val () = timer_cancel(patience)
in
  if in_time then let val result = race_next(r) in race_free(r); Some_vt(result) end
  else (race_cancel(r); None_vt())
end

// Applies f to each item in a job of its own, with at most `bound` in flight. The results keep the
// order of the items. If a job fails, the others are cancelled.
fn race_map {a, b: t@ype} {n: int}
  (xs: list(a, n), bound: intGte(1), f: a -<cloref1> b): list(b, n) = let
  typedef slot = ref(Option(b))
  fun finish {k: nat} (r: race(void, k)): void =
    if race_size(r) = 0 then race_free(r) else (race_next(r); finish(r))
  fun start {k: nat} {i, j: int}
    (r: race(void, k), xs: list(a, i), slots: list(slot, j)): list(slot, i + j) =
    case+ xs of
    | list_nil() => (finish(r); slots)
    | list_cons(x, rest) =>
      if race_size(r) >= bound then (race_next(r); start(r, xs, slots))
      else let
        val slot = ref<Option(b)>(None())
        prval () = lemma_list_param(slots)
      in
        race_add(r, llam () => !slot := Some(f(x)));
        start(r, rest, list_cons(slot, slots))
      end
  fun gather {i, j: int} (slots: list(slot, i), results: list(b, j)): list(b, i + j) =
    case+ slots of
    | list_nil() => results
    | list_cons(slot, rest) => let
        val- Some(y) = !slot
        prval () = lemma_list_param(results)
      in
        gather(rest, list_cons(y, results))
      end
in
  gather(start(race_make{void}(), xs, list_nil()), list_nil())
end
