// The service for other processes, until SIGTERM or Ctrl-C:
//
//   datsc run --cluster valkey://localhost server.dats ROOT

staload "./protocol.sats"
staload "./service.dats"

implement main (argc, argv) =
  if argc = 2 then begin
    service_publish{login}("files", file_service(argv[1], "demo", "secret"));
    println!("serving ", argv[1]);
    0
  end
  else (prerrln!("usage: server.dats ROOT"); 2)
