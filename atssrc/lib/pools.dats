// Services on every core.

// A service whose sessions run in so many local processes. The server is a top-level function, and
// the protocol carries only plain data, channels and services.
extern fun service_pool {ss: type}
  (workers: intGte(1), server: chpos(ss) -> void): service(ss) = "check#pool"
