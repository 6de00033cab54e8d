extern fun closure (f: int -> int): void = "py#print" // error: unsupported-python-type
extern fun array (a: arrayref(int, 3)): void = "py#print" // error: unsupported-python-type
extern fun cell (): ref(int) = "py#list" // error: unsupported-python-type

extern fun any_index {n: int} (): int(n) = "py#int" // error: index-unevaluable
extern fun shown_index {n: int} (n: int(n)): int(n) = "py#int"
extern fun hidden (): [n: nat] void = "py#int" // error: index-unevaluable

stacst prime: int -> bool
extern fun a_prime (): [n: int | prime(n)] int(n) = "py#int" // error: index-unevaluable
extern fun of_a_prime {n: int | prime(n)} (n: int(n)): int = "py#int"
