// Walking over strings by their indices.
#include "share/atspre_staload.hats"
staload UN = $UNSAFE
fun len{n:nat}(s: string n): size_t n = let
  fun loop{i:nat | i <= n} .<n-i>. (s: string n, i: size_t i): size_t(n) =
    if string_isnot_atend(s, i) then loop(s, succ(i)) else i
in loop(s, i2sz(0)) end
fun find{n:nat}(s: string n, c0: char): Option(sizeLt n) = let
  typedef res = sizeLt(n)
  fun loop{i:nat | i <= n}(i: size_t i):<cloref1> Option(res) =
    if string_is_atend(s, i) then None{res}()
    else if c0 = s[i] then Some{res}(i) else loop(i+1)
in loop(i2sz(0)) end
fun palindrome(s: string): bool = let
  val [n:int] s = g1ofg0(s)
  val n = sz2i(string_length(s))
  fun loop{i:nat}{j:int | j < n}(i: int i, j: int j): bool =
    if i < j then (s[i] = s[j]) andalso loop(i+1, j-1) else true
in loop(0, n-1) end
fun words(s: string): int = n where {
  typedef state = @{ inside= bool, count= int }
  var st: state
  val () = st.inside := false
  val () = st.count := 0
  implement string_foreach$fwork<state>(c, st) =
    if isalpha(c) then (if ~st.inside then st.count := st.count + 1; st.inside := true)
    else st.inside := false
  val _ = string_foreach_env<state>(g1ofg0(s), st)
  val n = st.count
}
fun rot13(s: string): Strptr1 = let
  val s = g1ofg0(s)
  prval () = lemma_string_param(s)
  implement string_tabulate$fopr<>(i) = let
    val c = s[$UN.cast{sizeLt(0)}(i)]
  in $UN.cast{charNZ}(if islower c then 'a' + (c - 'a' + 13) % 26 else c) end
in $UN.castvwtp0{Strptr1}(string_tabulate<>(length(s))) end
implement main0() = {
  val () = println!(len("twelve chars"), " ", palindrome "racecar", " ", words "one, two  and three")
  val-Some(i) = find("abcdef", 'e')
  val t = rot13("hello, world")
  val () = println!(i, " ", t)
  val () = strptr_free(t)
}
