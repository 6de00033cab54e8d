// The program may call its own start, by the type that it is implemented with.
fun early (): void = main0() // error: type-arity

implement main0 (argc, argv) =
  if argc > 9 then main0(argc, argv)
  else ignoret(main()) // error: name-unimplemented

implement main () = 0 // error: name-duplicate
