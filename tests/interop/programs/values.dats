// A library without channels. Some names are chosen to collide with Python's.

datatype shape = Circle of double | Rect of (double, double) | Dot
datatype tree (a: t@ype, int) =
  | Leaf (a, 0)
  | {l, r: nat} Node (a, l + r + 1) of (tree(a, l), a, tree(a, r))
typedef point = @{ x = int, y = int }
exception NotFound of (string, List0(int))

fn scalars (i: int, u: uint, d: double, b: bool, c: char, s: string, y: bytes) =
  (i, u, d, b, c, s, y)
fn greet (str: string): string = str
fn move (from: point, tuple: (int, int)): point = @{ x = from.x + tuple.0, y = from.y + tuple.1 }
fn reversed {n: nat} (list: list(int, n)): list(int, n) = list_vt2t(list_reverse(list))
fn options (x: Option(int), y: Option(Option(int))) = (x, y)
fn scale (s: shape, k: double): shape =
  case+ s of Circle(r) => Circle(r * k) | Rect(w, h) => Rect(w * k, h * k) | Dot() => Dot()
fn root {a: t@ype} {n: pos} (t: tree(a, n)): a = let val+ Node(_, x, _) = t in x end
fn nth {n, i: nat | i < n} (xs: list(string, n), i: int(i)): string = list_get_at(xs, i)
fun sum {n: nat} (n: int(n)): int = if n = 0 then 0 else n + sum(n - 1)
fn int (x: double): int = g0float2int_double_int(x)
fn len (s: bytes): int = length(s)

fn zeros {n: nat} (n: int(n)): arrayref(int, n) = arrayref_make_elt<int>(i2sz(n), 0)
fn item {n, i: nat | i < n} (a: arrayref(int, n), i: int(i)): int = a[i]
fn adder (n: int): int -<cloref1> int = lam x => x + n
fn apply (f: int -<cloref1> int, x: int): int = f(x)

fn find (key: string): int = $raise NotFound(key, list_cons(1, list_nil()))
fn ratio (a: int, b: int): int = a / b

extern fun sqrt (x: double): double = "py#math.sqrt"
extern fun write (file: !pyresource, text: string): void = "py#io.StringIO.write"
extern fun close (file: pyresource): void = "py#io.StringIO.close"
fn side (area: double): double = sqrt(area)
fn note (file: !pyresource, n: int): void = write(file, tostring_int(6 / n))
fn finish (file: pyresource): void = close(file)

fn turned (xs: List0_vt(int)): List0_vt(int) = list_vt_reverse(xs)

fn _bump (n: &int): void = n := n + 1
local fn hidden (n: int): int = let var m: int = n in _bump(m); m end in
fn next (n: int): int = hidden(n)
end
