// Casts that test, at run time, the fact that they add to a type, and fail if it is false.

// The integer, known to be within bounds.
fn checkast_gintLt {k: tkind} {i: int} (x: g0int(k), i: int(i), message: string): g1intLt(k, i) =
  let val x = g1ofg0(x) in assert_errmsg_bool1(x < i, message); x end
fn checkast_gintLte {k: tkind} {i: int} (x: g0int(k), i: int(i), message: string): g1intLte(k, i) =
  let val x = g1ofg0(x) in assert_errmsg_bool1(x <= i, message); x end
fn checkast_gintGt {k: tkind} {i: int} (x: g0int(k), i: int(i), message: string): g1intGt(k, i) =
  let val x = g1ofg0(x) in assert_errmsg_bool1(x > i, message); x end
fn checkast_gintGte {k: tkind} {i: int} (x: g0int(k), i: int(i), message: string): g1intGte(k, i) =
  let val x = g1ofg0(x) in assert_errmsg_bool1(x >= i, message); x end
fn checkast_gintBtw {k: tkind} {i, j: int}
  (x: g0int(k), i: int(i), j: int(j), message: string): g1intBtw(k, i, j) =
  let val x = checkast_gintGte(x, i, message) in assert_errmsg_bool1(x < j, message); x end
fn checkast_gintBtwe {k: tkind} {i, j: int}
  (x: g0int(k), i: int(i), j: int(j), message: string): g1intBtwe(k, i, j) =
  let val x = checkast_gintGte(x, i, message) in assert_errmsg_bool1(x <= j, message); x end
macdef ckastloc_gintLt (x, i) = checkast_gintLt(,(x), ,(i), "the value is out of range")
macdef ckastloc_gintLte (x, i) = checkast_gintLte(,(x), ,(i), "the value is out of range")
macdef ckastloc_gintGt (x, i) = checkast_gintGt(,(x), ,(i), "the value is out of range")
macdef ckastloc_gintGte (x, i) = checkast_gintGte(,(x), ,(i), "the value is out of range")
macdef ckastloc_gintBtw (x, i, j) =
  checkast_gintBtw(,(x), ,(i), ,(j), "the value is out of range")
macdef ckastloc_gintBtwe (x, i, j) =
  checkast_gintBtwe(,(x), ,(i), ,(j), "the value is out of range")

// The char, known not to be null.
fn checkast_charNZ (c: char, message: string): charNZ =
  let val c = g1ofg0(c) in assert_errmsg_bool1(isneqz(c), message); c end
macdef ckastloc_charNZ (c) = checkast_charNZ(,(c), "the value is out of range")
