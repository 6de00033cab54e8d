// The service and the ATS client in one process:
//
//   datsc run main.dats ROOT list
//   datsc run main.dats ROOT get NAME PATH
//   datsc run main.dats ROOT put PATH NAME

staload "./service.dats"
staload "./client.dats"

implement main (argc, argv) =
  if argc = 3 || argc = 5 then let
    val s = file_service(argv[1], "demo", "secret")
    val first = (if argc = 5 then argv[3] else ""): string
    val second = (if argc = 5 then argv[4] else ""): string
  in
    if run_command(s, "demo", "secret", argv[2], first, second) then 0 else 1
  end
  else (prerrln!("usage: main.dats ROOT (list | get NAME PATH | put PATH NAME)"); 2)
