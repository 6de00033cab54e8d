// The tables, maps and sets that ATS2 makes for the types that a program names.
#include "share/atspre_staload.hats"
#include "share/atspre_staload_libats_ML.hats"

local
  typedef key = string and itm = int
in
  #include "libats/ML/HATS/myhashtblref.hats"
  #include "libats/ML/HATS/myfunmap.hats"
end
local
  typedef elt = int
in
  #include "libats/ML/HATS/myfunset.hats"
end

implement main0 () = {
  val out = stdout_ref
  val words = g0ofg1($list{string}("to", "be", "or", "not", "to", "be"))
  val counts = myhashtbl_make_nil(16)
  val () = words.foreach()(lam word =>
    case+ counts.search(word) of
    | ~Some_vt(n) => { val-~Some_vt(_) = counts.insert(word, n + 1) }
    | ~None_vt() => counts.insert_any(word, 1))
  val () = fprintln!(out, counts, " ", counts.size())
  val () = counts.foreach()(lam (word, n) => n := n * sz2i(length(word)))
  val () = println!(counts.remove("or"), " ", counts.listize1())

  var lengths = myfunmap_nil()
  val-~None_vt() = lengths.insert("three", 5)
  val-~None_vt() = lengths.insert("one", 3)
  val-~Some_vt(n) = lengths.search("three")
  val () = fprintln!(out, lengths, " ", n, " ", lengths.size())

  var odd = (5).tabulate()(lam i => 2 * i + 1)
  val small = myfunset_make_list(list0_make_intrange(0, 4))
  val () = fprintln!(out, intersect(odd, small), " | ", differ(odd, small), " | ", odd = small)
  val () = odd.union(small)
  val () = println!(odd.insert(4), odd.is_member(4), odd.foldleft(TYPE{int})(0, lam (s, x) => s + x))
}
