// TCP. Other threads go on while one waits. A fault of the network raises PythonError.

// A connection, which must be closed.
absvtype tcp_stream
assume tcp_stream = pyresource

// A port that takes connections, and must be closed.
absvtype tcp_listener
assume tcp_listener = pyresource

// Connects to a host, given by its name or its address.
extern fun tcp_connect (host: string, port: int): tcp_stream = "pyasync#trio.open_tcp_stream"

// Listens on a host's first address. With port 0, the system picks a port.
extern fun tcp_listen (host: string, port: int): tcp_listener = "pyasync#datsrt.interop.tcp.listen"
extern fun tcp_listener_port (listener: !tcp_listener): int = "py#datsrt.interop.tcp.port"

// Waits for a connection, or only until a timer expires.
extern fun tcp_accept (listener: !tcp_listener): tcp_stream = "pyasync#trio.SocketListener.accept"
extern fun tcp_accept_before
  (listener: !tcp_listener, t: !timer): Option_vt(tcp_stream) = "pyasync#datsrt.interop.tcp.accept"

// Stops listening.
extern fun tcp_listener_close (listener: tcp_listener): void = "pyasync#trio.SocketListener.aclose"

// Sends all of the bytes.
extern fun tcp_send (s: !tcp_stream, data: bytes): void = "pyasync#trio.SocketStream.send_all"

// Tells the peer that nothing more will be sent.
extern fun tcp_send_end (s: !tcp_stream): void = "pyasync#trio.SocketStream.send_eof"

// Waits for at most m bytes. None at all means that the peer will send no more.
extern fun tcp_receive {m: pos}
  (s: !tcp_stream, m: int(m)): [n: nat | n <= m] bytes(n) = "pyasync#trio.SocketStream.receive_some"

// The same, unless the timer expires first.
extern fun tcp_receive_before {m: pos} (s: !tcp_stream, m: int(m), t: !timer):
  Option([n: nat | n <= m] bytes(n)) = "pyasync#datsrt.interop.tcp.receive"

// Closes a connection.
extern fun tcp_close (s: tcp_stream): void = "pyasync#trio.SocketStream.aclose"
