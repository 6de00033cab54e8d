// For the tests of asyncio and of servers.

extern fun _await (what: pyobject): int = "pyasync#operator.call"

fn call (what: pyobject): int = _await(what)
fn call_within (seconds: double, what: pyobject): int =
  case+ race_timeout{int}(seconds, llam () => _await(what)) of ~Some_vt(n) => n | ~None_vt() => ~1
fn call_later (what: pyobject): void = thread_create(llam () => println!(_await(what)))

fn nap (seconds: double): void = thread_create(llam () => thread_sleep(seconds))

// Gives up on many timers that would take an hour.
fun churn (n: int): void =
  if n > 0 then let
    val () = case+ race_timeout{void}(3600.0, llam () => thread_sleep(0.0)) of
      | ~Some_vt(_) => () | ~None_vt() => assertloc(false)
  in
    churn(n - 1)
  end

val _count = ref<int>(0)
fn count (): int = (!_count := !_count + 1; !_count)

typedef doubling = rcv(int) :: snd(int) :: nil
fn _double (ch: chpos(doubling)): void = let val n = channel_recv(ch) in
  thread_sleep(0.001); channel_send(ch, 2 * n + 0 * count()); channel_close(ch)
end
fn doubler (): chneg(doubling) = channeg_create{doubling}(llam (ch) => _double(ch))
fn doublers (): service(doubling) = service_create{doubling}(lam (ch) => _double(ch))
