// Memory: N jobs are cancelled while they wait, each with a session that it holds.

#include "numbers.hats"

fun run (left: int): void =
  if left > 0 then let
    val source = from(1)
    val winner = race_first{int}(
      llam () => (thread_sleep(3600.0); stop(source); 0), llam () => left)
  in
    run(winner - 1)
  end

implement main0 (argc, argv) = if argc >= 2 then run(g0string2int(argv[1]))
