// Services under names: within one process, or across the processes of a cluster.

// Offers a service under a name. On a cluster, the program then serves until it gets a signal.
extern fun service_publish {ss: type} (name: string, s: service(ss)): void = "check#publish"

// Whatever is published under the name, and with the same protocol, when a request is made.
extern fun service_lookup {ss: type} (name: string): service(ss) = "check#lookup"
