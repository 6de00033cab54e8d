// C's pauses. Loaded by libats/libc/SATS/unistd.sats.

// Pauses this thread for some seconds, or microseconds, while the others go on. The result is 0.
fn sleep_int {n: nat} (seconds: int(n)): intBtwe(0, n) = (thread_sleep(g0int2float(seconds)); 0)
fn sleep_uint {n: int} (seconds: uint(n)): [k: nat | k <= n] uint(k) = i2u(sleep_int(u2i(seconds)))
fn usleep_int (microseconds: intGte(0)): intLte(0) = (thread_sleep(microseconds / 1e6); 0)
fn usleep_uint {n: int} (microseconds: uint(n)): intLte(0) = usleep_int(u2i(microseconds))
overload sleep with sleep_int
overload sleep with sleep_uint
overload usleep with usleep_int
overload usleep with usleep_uint
