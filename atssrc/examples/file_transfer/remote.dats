// The ATS client of server.dats, in a process of its own:
//
//   datsc run --cluster valkey://localhost remote.dats put PATH NAME

staload "./protocol.sats"
staload "./client.dats"

implement main (argc, argv) =
  if argc = 2 || argc = 4 then let
    val first = (if argc = 4 then argv[2] else ""): string
    val second = (if argc = 4 then argv[3] else ""): string
  in
    if run_command(service_lookup{login}("files"), "demo", "secret", argv[1], first, second)
    then 0 else 1
  end
  else (prerrln!("usage: remote.dats (list | get NAME PATH | put PATH NAME)"); 2)
