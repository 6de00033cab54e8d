// TCP. Other threads go on while one waits. A fault of the network raises PythonError.

// A connection, which must be closed.
absvtype tcp_stream
assume tcp_stream = pyresource

// A port that takes connections, and must be closed.
absvtype tcp_listener
assume tcp_listener = pyresource

// Connects to a host, given by its name or its address.
extern fun tcp_connect (host: string, port: int): tcp_stream = "ioasync#tcp.connect"

// Listens on a host's first address. With port 0, the system picks a port.
extern fun tcp_listen (host: string, port: int): tcp_listener = "ioasync#tcp.listen"
extern fun tcp_listener_port (listener: !tcp_listener): int = "io#tcp.port"

// Waits for a connection, or only until a timer expires.
extern fun tcp_accept (listener: !tcp_listener): tcp_stream = "ioasync#tcp.accept"
extern fun tcp_accept_before
  (listener: !tcp_listener, t: !timer): Option_vt(tcp_stream) = "ioasync#tcp.accept_before"

// Stops listening.
extern fun tcp_listener_close (listener: tcp_listener): void = "ioasync#tcp.close"

// The address of the peer's host, such as "127.0.0.1".
extern fun tcp_peer_address (s: !tcp_stream): string = "io#tcp.peer_address"

// Sends all of the bytes.
extern fun tcp_send (s: !tcp_stream, data: bytes): void = "ioasync#tcp.send"

// The same, unless the timer expires while the peer leaves no room. Then it gives false, any part
// may have gone, and the stream can send no more.
extern fun tcp_send_before
  (s: !tcp_stream, data: bytes, t: !timer): bool = "ioasync#tcp.send_before"

// Tells the peer that nothing more will be sent.
extern fun tcp_send_end (s: !tcp_stream): void = "ioasync#tcp.send_end"

// Waits for at most m bytes. None at all means that the peer will send no more.
extern fun tcp_receive {m: pos}
  (s: !tcp_stream, m: int(m)): [n: nat | n <= m] bytes(n) = "ioasync#tcp.receive"

// The same, unless the timer expires first.
extern fun tcp_receive_before {m: pos} (s: !tcp_stream, m: int(m), t: !timer):
  Option([n: nat | n <= m] bytes(n)) = "ioasync#tcp.receive_before"

// Waits for a line of at most m bytes, and gives it without its LF or CRLF. It gives none if the
// data ends first, and a longer line raises PythonError("LineTooLong", _). Neither takes a byte.
extern fun tcp_receive_line
  (s: !tcp_stream, m: intGte(0)): Option(string) = "ioasync#tcp.receive_line"

// Waits for exactly n bytes. If the data ends first, it gives none and takes nothing.
extern fun tcp_receive_exactly {n: nat}
  (s: !tcp_stream, n: int(n)): Option(bytes(n)) = "ioasync#tcp.receive_exactly"

// Waits until tcp_receive_line or tcp_receive_exactly would not, or else until the timer expires.
// It takes nothing.
extern fun tcp_line_ready_before
  (s: !tcp_stream, m: intGte(0), t: !timer): bool = "ioasync#tcp.line_ready_before"
extern fun tcp_ready_before
  (s: !tcp_stream, n: intGte(0), t: !timer): bool = "ioasync#tcp.ready_before"

// Closes a connection.
extern fun tcp_close (s: tcp_stream): void = "ioasync#tcp.close"

// The two halves of a connection, for two threads. The socket closes once both have. If the
// writing half is cancelled, the reading one meets the end of its data.
absvtype tcp_reader
assume tcp_reader = pyresource
absvtype tcp_writer
assume tcp_writer = pyresource
extern fun tcp_split (s: tcp_stream): (tcp_reader, tcp_writer) = "ioasync#tcp.split"

// tcp_receive and its kin, on a reading half.
extern fun tcp_read {m: pos}
  (r: !tcp_reader, m: int(m)): [n: nat | n <= m] bytes(n) = "ioasync#tcp.receive"
extern fun tcp_read_before {m: pos} (r: !tcp_reader, m: int(m), t: !timer):
  Option([n: nat | n <= m] bytes(n)) = "ioasync#tcp.receive_before"
extern fun tcp_read_line (r: !tcp_reader, m: intGte(0)): Option(string) = "ioasync#tcp.receive_line"
extern fun tcp_read_exactly {n: nat}
  (r: !tcp_reader, n: int(n)): Option(bytes(n)) = "ioasync#tcp.receive_exactly"
extern fun tcp_reader_line_ready_before
  (r: !tcp_reader, m: intGte(0), t: !timer): bool = "ioasync#tcp.line_ready_before"
extern fun tcp_reader_ready_before
  (r: !tcp_reader, n: intGte(0), t: !timer): bool = "ioasync#tcp.ready_before"
extern fun tcp_reader_close (r: tcp_reader): void = "ioasync#tcp.close_quietly"

// Sends all of the bytes, on a writing half.
extern fun tcp_write (w: !tcp_writer, data: bytes): void = "ioasync#tcp.send"

// Tells the peer that nothing more will be sent. The reading half goes on.
extern fun tcp_writer_close (w: tcp_writer): void = "ioasync#tcp.close"

// A server's certificate chain and its private key, read from PEM files.
abstype tls_identity
assume tls_identity = pyobject
extern fun tls_identity_load (certificate: string, key: string): tls_identity = "io#tls.identity"

// The authorities that a client believes: those in a PEM file, or the system's.
abstype tls_trust
assume tls_trust = pyobject
extern fun tls_trust_load (authorities: string): tls_trust = "io#tls.trust"
extern fun tls_trust_system (): tls_trust = "io#tls.trust"

// Encrypts a stream from now on, as its server, or as a client that checks the server's name. If
// the handshake fails or takes a minute, it raises PythonError, and the stream carries no more.
extern fun tcp_tls_server (s: !tcp_stream, me: tls_identity): void = "ioasync#tls.start"
extern fun tcp_tls_client
  (s: !tcp_stream, trust: tls_trust, host: string): void = "ioasync#tls.start"
