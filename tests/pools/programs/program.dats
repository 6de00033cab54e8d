#include "jobs.hats"

fun timed (s: service(job), kind: string): void =
  case+ race_timeout{int}(1.0, llam () => ask(s, kind)) of
  | ~Some_vt(n) => println!(n)
  | ~None_vt() => println!("too slow")

implement main0 (argc, argv) = let
  val s = service_pool(1, serve)
  val () = assertloc(argc >= 3)
  val () = println!("before")
  val kind = argv[2]
in
  ifcase
  | argv[1] = "timed" => (timed(s, kind); println!(ask(s, "")))
  | argv[1] = "caught" => (try println!(ask(s, kind)) with ~SessionFailed(why) => println!(why))
  | _ => println!(ask(s, kind))
end
