// Waiting. Other threads go on meanwhile. All times are in seconds.

// Pauses this thread.
extern fun thread_sleep (seconds: double): void = "ioasync#timers.sleep"

// A moment in the future, which must be waited for or cancelled.
absvtype timer
assume timer = pyresource

// A timer that expires after this long.
extern fun timer_start (seconds: double): timer = "ioasync#timers.start"

// How long until it expires, or zero.
extern fun timer_remaining (t: !timer): double = "io#timers.remaining"
fn timer_expired (t: !timer): bool = timer_remaining(t) <= 0.0

// Pauses this thread until the timer has expired.
extern fun timer_wait (t: timer): void = "ioasync#timers.wait"

// Gives a timer up.
extern fun timer_cancel (t: timer): void = "io#timers.cancel"
