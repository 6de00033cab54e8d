extern fun code (): void = "py#os.system('ls')" // error: name-python
extern fun empty (): void = "py#" // error: name-python
extern fun keyword (): void = "pyasync#lambda.x" // error: name-python
extern val pi: double = "py#math.pi" // error: unsupported-python-type
extern fun change (x: &int): void = "py#print" // error: unsupported-python-type

datavtype box = Box of chneg(nil)
extern fun forget (ch: chneg(nil)): void = "py#print" // error: protocol-trusted-type
extern fun forge (): box = "py#object" // error: protocol-trusted-type
extern fun serve (): service(nil) = "py#object" // error: protocol-trusted-type
extern fun drop {a: vt@ype} (x: a): void = "py#print" // error: protocol-trusted-type
fn through_a_variable (ch: chneg(nil)): void = drop(ch)

absvtype file (int)
extern fun create (): file(0) = "py#io.StringIO"
extern fun flush {n: int} (f: !file(n)): void = "py#io.StringIO.flush"
extern fun skip {n: int} (f: !file(n) >> file(n + 1)): void = "py#io.StringIO.readline"
extern fun close {n: int} (f: file(n)): void = "py#io.StringIO.close"

fn leak (): void = let val f = create() in end // error: linear-leak
fn twice (f: file(0)): void = (close(f); close(f)) // error: linear-consumed

fn kept (f: !file(0)): bool = try (flush(f); true) with ~PythonError(_, _) => false
fn changed (f: file(0)): void = try (skip(f); close(f)) with _ => close(f) // error: linear-try
fn given (f: file(0)): void = try (flush(f); close(f)) with _ => close(f) // error: linear-try
