// The sets, maps and hash tables of libats.
#include "share/atspre_staload.hats"
staload "libats/SATS/funset_avltree.sats"
staload _ = "libats/DATS/funset_avltree.dats"
staload FM = "libats/SATS/funmap_avltree.sats"
staload _ = "libats/DATS/funmap_avltree.dats"
staload LS = "libats/SATS/linset_avltree.sats"
staload _ = "libats/DATS/linset_avltree.dats"
staload LM = "libats/SATS/linmap_avltree.sats"
staload _ = "libats/DATS/linmap_avltree.dats"
staload HT = "libats/SATS/hashtbl_chain.sats"
staload _ = "libats/DATS/hashfun.dats"
staload _ = "libats/DATS/linmap_list.dats"
staload _ = "libats/DATS/hashtbl_chain.dats"
staload _ = "libats/DATS/qlist.dats"

implement main0 () = {
  val out = stdout_ref
  var xs = funset_make_list<int>($list{int}(5, 3, 8, 1, 4, 7))
  var least: int
  val-true = funset_takeoutmin<int>(xs, least)
  prval () = opt_unsome(least)
  val members = funset_listize(xs)
  val () = (println!(least, " | ", members, " | ", funset_avltree_height(xs)); free(members))
  val () = (fprint_funset_sep<int>(out, xs, "<"); print_newline())

  var ages = $FM.funmap_nil{string, int}()
  val-~None_vt() = $FM.funmap_insert_opt<string, int>(ages, "kim", 30)
  var old: int
  val-true = $FM.funmap_insert<string, int>(ages, "kim", 31, old)
  prval () = opt_unsome(old)
  val-~None_vt() = $FM.funmap_insert_opt<string, int>(ages, "al", 4)
  implement $FM.funmap_foreach$fwork<string, int><void> (k, x, env) = print!(k, x, " ")
  val () = ($FM.funmap_foreach<string, int>(ages); $FM.fprint_funmap<string, int>(out, ages))
  val () = println!(" ", old)

  var seen = $LS.linset_make_list<char>($list{char}('q', 'a', 'z'))
  val () = println!($LS.linset_insert<char>(seen, 'a'), $LS.linset_insert<char>(seen, 'm'))
  val-~Some_vt(last) = $LS.linset_takeoutmax_opt<char>(seen)
  val () = ($LS.fprint_linset<char>(out, seen); println!(" ", last, $LS.linset_size<char>(seen)))
  val () = $LS.linset_free<char>(seen)

  var names = $LM.linmap_nil{int, Strptr1}()
  val-~None_vt() = $LM.linmap_insert_opt<int, Strptr1>(names, 2, string0_copy("two"))
  val-~None_vt() = $LM.linmap_insert_opt<int, Strptr1>(names, 1, string0_copy("one"))
  val-~Some_vt(two) = $LM.linmap_insert_opt<int, Strptr1>(names, 2, string0_copy("deux"))
  val () = (println!(two); free(two))
  implement $LM.linmap_freelin$clear<Strptr1> (x) = strptr_free(x)
  implement $LM.linmap_foreach$fwork<int, Strptr1><void> (k, x, env) = println!(k, " ", x)
  val () = ($LM.linmap_foreach<int, Strptr1>(names); $LM.linmap_freelin<int, Strptr1>(names))

  val table = $HT.hashtbl_make_nil<string, int>(i2sz(4))
  val-~None_vt() = $HT.hashtbl_insert_opt<string, int>(table, "a", 1)
  val-~None_vt() = $HT.hashtbl_insert_opt<string, int>(table, "b", 2)
  val-~None_vt() = $HT.hashtbl_insert_opt<string, int>(table, "e", 5)
  val () = $HT.hashtbl_foreach_cloref<string, int>(table, lam (k, x) => x := x * x)
  val-~Some_vt(b) = $HT.hashtbl_search_opt<string, int>(table, "b")
  val () = ($HT.fprint_hashtbl<string, int>(out, table); println!(" ", b))
  val () = println!(list_vt2t{(string, int)}($HT.hashtbl_listize<string, int>(table)))
}
