// command: check
// exit: 1
// The labels between a and b show which `value` comes.
datasession plain among a, b = a -> b: value(int) :: a -> b: value(string) :: nil
fn find (): service(snd(chrole(plain_a)) :: nil) = service_lookup{snd(chrole(plain_a)) :: nil}("plain")

// Here only those of c do.
datasession told among a, b, c =
  ( c -> a: number() :: c -> b: number() :: a -> b: value(int) :: nil
  | c -> a: text() :: c -> b: text() :: a -> b: value(string) :: nil )
typedef hiring = snd(chrole(told_a)) :: nil
fn hire (): service(hiring) = service_lookup{hiring}("told")

datasession boxed(t: t@ype) among a, b = a -> b: value(t) :: nil
typedef sharing = snd(chrole(boxed_a(ref(int)))) :: nil
fn share (): service(sharing) = service_lookup{sharing}("boxed")
