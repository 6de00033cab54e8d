// Each check of a `datasession ... among`: what it accepts, then what it refuses.

// `among` is a keyword only after the name of a datasession.
fn among (among: int): int = among

datasession two among a, b = a -> b: hello(string) as "+OK" :: nil
datasession alone among a = nil // error: protocol-role
datasession twice among a, a = nil // error: name-duplicate
datasession stranger among a, b = a -> c: hello() :: nil // error: protocol-role
datasession selfish among a, b = a -> b: hello() :: b -> b: hello() :: nil // error: protocol-role
datasession idle among a, b, c = a -> b: hello() :: nil // error: protocol-role
datasession lost among a, b = a -> b: hello() :: elsewhere // error: name-unknown
datasession short(n: int) among a, b = a -> b: hello() :: short // error: type-arity
datasession wordless among a, b = a -> b: hello() as 3 :: nil // error: syntax-unexpected
datasession same among a, b = a -> b: x() :: nil and same = nil // error: name-duplicate

// Recursion and choices.
datasession guarded among a, b = again and again = a -> b: tick() :: guarded
datasession unguarded among a, b = a -> b: go() :: spin
and spin = (a -> b: stop() :: nil | spin) // error: protocol-unguarded
datasession receivers among a, b, c =
  (a -> b: x() :: a -> c: late() :: nil | a -> c: y() :: a -> b: late() :: nil)
datasession shared among a, b = (a -> b: go() :: shared | leave) and leave = a -> b: quit() :: nil
datasession senders among a, b = (a -> b: x() :: nil | b -> a: y() :: nil) // error: protocol-choice
datasession silent among a, b = (a -> b: x() :: nil | nil) // error: protocol-choice
datasession hushed among a, b = (a -> b: x() :: nil | hush) and hush = nil // error: protocol-choice
datasession doubled among a, b, c = (a -> b: x() :: nil | a -> c: x() :: nil) // error: name-duplicate
datasession relabelled among a, b = a -> b: x(int) :: a -> b: x(string) :: nil

// A role that has not seen a choice may receive the labels of all its branches.
datasession united among a, b, c =
  (a -> b: x() :: b -> c: p(int) :: nil | a -> b: y() :: b -> c: q() :: nil)
datasession two_senders among a, b, c =
  (a -> b: x() :: b -> c: p() :: nil | a -> b: y() :: a -> c: q() :: nil) // error: protocol-projection
datasession same_menu among a, b, c =
  (a -> b: x() :: c -> a: p() :: nil | a -> b: y() :: c -> a: p() :: nil)
datasession other_menu among a, b, c =
  (a -> b: x() :: c -> a: p() :: nil | a -> b: y() :: c -> a: q() :: nil) // error: protocol-projection
datasession other_receiver among a, b, c =
  (a -> b: x() :: c -> a: p() :: nil | a -> b: y() :: c -> b: p() :: nil) // error: protocol-projection
datasession both_ways among a, b, c =
  (a -> b: x() :: c -> a: p() :: nil | a -> b: y() :: a -> c: p() :: nil) // error: protocol-projection
datasession early among a, b, c =
  (a -> b: x() :: nil | a -> b: y() :: a -> c: p() :: nil) // error: protocol-projection

// An endless loop without a role finishes it.
datasession left_out among a, b, c = a -> c: bye() :: chat and chat = a -> b: word() :: chat
datasession patient among a, b, c = (a -> b: x() :: patient | a -> b: y() :: a -> c: p() :: nil)
datasession forgotten among a, b, c =
  (a -> b: x() :: endless | a -> b: y() :: a -> c: p() :: nil) // error: protocol-projection
and endless = a -> b: word() :: endless

// Labels that merge need equal payloads and guards, after substitution.
datasession alike among a, b, c =
  ( a -> b: x() :: {n: pos} a -> c: p(int(n)) :: nil
  | a -> b: y() :: {m: int | m >= 1} a -> c: p(int(m)) :: nil )
datasession payloads among a, b, c =
  ( a -> b: x() :: a -> c: p(int) :: nil // error: protocol-projection
  | a -> b: y() :: a -> c: p(string) :: nil )
datasession guards among a, b, c =
  ( a -> b: x() :: {n: pos} a -> c: p(int(n)) :: nil // error: protocol-projection
  | a -> b: y() :: {n: nat} a -> c: p(int(n)) :: nil )
datasession related(n: int) among a, b, c =
  (a -> b: x() :: a -> c: go() :: one(n + 1) | a -> b: y() :: a -> c: go() :: other(n))
and one(i: int) = c -> a: p(int(i)) :: nil
and other(j: int) = c -> a: p(int(j + 1)) :: nil
datasession unrelated(n: int) among a, b, c =
  (a -> b: x() :: a -> c: go() :: one(n) | a -> b: y() :: a -> c: go() :: other(n)) // error: protocol-projection
and one(i: int) = c -> a: p(int(i)) :: nil
and other(j: int) = c -> a: p(int(j + 1)) :: nil
datasession summed(n: int, m: int) among a, b, c =
  (a -> b: x() :: a -> c: go() :: one(2 * n - m + 1) | a -> b: y() :: a -> c: go() :: other(n, m))
and one(i: int) = c -> a: p(int(i)) :: nil
and other(j: int, k: int) = c -> a: p(int(2 * j - k + 1)) :: nil
fn sums (ch: chrole(summed_c(3, 2))): void = (ch.recv_go(); ch.send_p(5); channel_close(ch))
fn slips (ch: chrole(summed_c(3, 2))): void = (ch.recv_go(); ch.send_p(9); channel_close(ch)) // error: index-unproved
datasession drifting(n: int) among a, b, c =
  (a -> b: x() :: a -> c: go() :: one(2 * n) | a -> b: y() :: a -> c: go() :: other(n)) // error: protocol-projection
and one(i: int) = c -> a: p(int(i)) :: one(i + 2)
and other(j: int) = c -> a: p(int(2 * j)) :: other(j + 2)
datasession abreast(n: int) among a, b, c =
  (a -> b: x() :: a -> c: go() :: one(2 * n) | a -> b: y() :: a -> c: go() :: other(n))
and one(i: int) = c -> a: p(int(i)) :: one(i + 2)
and other(j: int) = c -> a: p(int(2 * j)) :: other(j + 1)
datasession mirrored among a, b, c =
  ( a -> b: x() :: {n, m: int | n > m} a -> c: p() :: a -> c: q(int(n)) :: nil
  | a -> b: y() :: {n, m: int | m < n} a -> c: p() :: a -> c: q(int(n)) :: nil )

// A sender must know what it mentions.
datasession passed among a, b, c =
  {n: int} a -> b: x(int(n)) :: b -> c: y(int(n)) :: c -> a: z(int(n)) :: nil
datasession secret among a, b, c =
  {n: int} a -> b: x(int(n)) :: c -> a: z(int(n)) :: nil // error: protocol-unknown-index
datasession agreed among a, b, c = (a -> b: x() :: tell(1) | a -> b: y() :: tell(1))
and tell(n: int) = c -> a: z(int(n)) :: nil
datasession disputed among a, b, c = (a -> b: x() :: tell(1) | a -> b: y() :: tell(2))
and tell(n: int) = c -> a: z(int(n)) :: nil // error: protocol-unknown-index
datasession named among a, b, c =
  (a -> b: x() :: (a -> c: p() :: nil | told(1)) | a -> b: y() :: (a -> c: q() :: nil | told(2)))
and told(n: int) = a -> c: z(int(n)) :: nil

// Types are passed on unchanged.
datasession feed(t: vt@ype) among a, b = a -> b: item(t) :: more(t)
and more(u: vt@ype) = (b -> a: again() :: feed(u) | b -> a: stop() :: nil)
datasession growing(t: t@ype) among a, b = a -> b: item(t) :: growing((t, t)) // error: protocol-parameter
datasession swapped(t: t@ype, u: t@ype) among a, b = a -> b: item(t) :: swapped(u, t) // error: protocol-parameter
datasession late among a, b = typed(int) // error: protocol-parameter
and typed(t: t@ype) = a -> b: item(t) :: nil
datasession spare(t: t@ype) among a, b = a -> b: item(t) :: nil
and idle(u: t@ype) = a -> b: go() :: spare(u)
and stray = a -> b: go() :: spare(int) // error: protocol-parameter
datasession any among a, b = {t: t@ype} a -> b: item(t) :: nil // error: protocol-parameter
datasort colour = red | green
datasort boxed = box of (vt@ype)
datasession coloured among a, b = {c: colour} a -> b: item() :: nil
datasession smuggled among a, b = {c: boxed} a -> b: item() :: nil // error: protocol-parameter
fn inner {n: int} (n: int(n)): void = let
  datasession outside among a, b = a -> b: item(int(n)) :: nil // error: unsupported-local-datatype
in end

// The two warnings.
datasession never among a, b = {n: nat | n < 0} a -> b: x(int(n)) :: nil // warning: protocol-dead-label
datasession covered among a, b = {n: nat} a -> b: x(int(n)) ::
  ({n > 0} b -> a: some() :: nil | {n == 0} b -> a: none() :: nil)
datasession gap among a, b = {n: int} a -> b: x(int(n)) ::
  ({n > 0} b -> a: some() :: nil | {n == 0} b -> a: none() :: nil) // warning: protocol-no-branch
datasession ruled_out among a, b = {n: nat} a -> b: x(int(n)) ::
  {n < 0} b -> a: minus() :: nil // warning: protocol-no-branch
