// The control connection of FTP, as in RFC 959 and, for EPSV and SIZE, RFCs 2428 and 3659.
// A command's word is its label, and a reply's is its code.

datasession ftp among server, client =
  server -> client: hello(string) as "220" :: stranger

and stranger =
  ( client -> server: user(string) as "USER" ::
    server -> client: need_password(string) as "331" :: named
  | leaving )

and named =
  ( client -> server: pass(string) as "PASS" ::
    ( server -> client: welcome(string) as "230" :: ready(false)
    | server -> client: denied(string) as "530" :: stranger )
  | stranger )

// Logged in. The index says whether the server has a port open for a data connection.
and ready (open: bool) =
  ( client -> server: pwd() as "PWD" :: server -> client: folder(string) as "257" :: ready(open)
  | client -> server: cwd(string) as "CWD" :: action(open)
  | client -> server: cdup() as "CDUP" :: action(open)
  | client -> server: dele(string) as "DELE" :: action(open)
  | client -> server: type(string) as "TYPE" ::
    ( server -> client: okay(string) as "200" :: ready(open)
    | server -> client: unsupported(string) as "504" :: ready(open) )
  | client -> server: size(string) as "SIZE" ::
    ( server -> client: bytes(int) as "213" :: ready(open)
    | server -> client: refused(string) as "550" :: ready(open) )
  | client -> server: pasv() as "PASV" :: server -> client: address(string) as "227" :: ready(true)
  | client -> server: epsv() as "EPSV" :: server -> client: port(string) as "229" :: ready(true)
  | {open} client -> server: nlst(string) as "NLST" :: transfer
  | {open} client -> server: list(string) as "LIST" :: transfer
  | {open} client -> server: retr(string) as "RETR" :: transfer
  | {open} client -> server: stor(string) as "STOR" :: transfer
  | leaving )

and action (open: bool) =
  ( server -> client: done(string) as "250" :: ready(open)
  | server -> client: refused(string) as "550" :: ready(open) )

// However it ends, it has used the port up.
and transfer =
  ( server -> client: starting(string) as "150" ::
    ( server -> client: complete(string) as "226" :: ready(false)
    | server -> client: aborted(string) as "426" :: ready(false) )
  | server -> client: refused(string) as "550" :: ready(false) )

and leaving =
  client -> server: quit() as "QUIT" :: server -> client: goodbye(string) as "221" :: nil
