// An immutable set for the type that the program calls `elt`.
// Read by #include "libats/ML/HATS/myfunset.hats".

// The set, and the record of its operations.
typedef myset = set_type(elt)
typedef myset_modtype = set_modtype(elt)

// New sets.
fn myfunset_nil ():<> myset = funset_nil{elt}()
fn myfunset_make_nil ():<> myset = funset_nil{elt}()
fn myfunset_sing (x: elt): myset = funset_sing<elt>(x)
fn myfunset_make_sing (x: elt): myset = funset_sing<elt>(x)
fn myfunset_make_list0 (xs: list0(elt)): myset = funset_make_list<elt>(xs)
fn myfunset_make_list1 (xs: List0(elt)): myset = funset_make_list<elt>(g0ofg1_list(xs))
fn myfunset_tabulate_cloref {n: nat} (n: int(n), f: cfun(natLt(n), elt)): myset =
  funset_tabulate_cloref<elt>(n, f)
fn myfunset_tabulate_method {n: nat} (n: int(n)) (f: cfun(natLt(n), elt)): myset =
  myfunset_tabulate_cloref(n, f)
overload myfunset_make_list with myfunset_make_list0
overload myfunset_make_list with myfunset_make_list1
overload .tabulate with myfunset_tabulate_method

// The operations of a funset, and their methods.
fn myfunset_size (xs: myset):<> size_t = funset_size<elt>(xs)
fn myfunset_is_nil (xs: myset):<> bool = funset_is_nil(xs)
fn myfunset_isnot_nil (xs: myset):<> bool = funset_isnot_nil(xs)
fn myfunset_is_member (xs: myset, x: elt): bool = funset_is_member<elt>(xs, x)
fn myfunset_isnot_member (xs: myset, x: elt): bool = funset_isnot_member<elt>(xs, x)
fn myfunset_insert (xs: &myset >> _, x: elt): bool = funset_insert<elt>(xs, x)
fn myfunset_remove (xs: &myset >> _, x: elt): bool = funset_remove<elt>(xs, x)
fn myfunset_is_subset (xs: myset, ys: myset):<> bool = funset_is_subset<elt>(xs, ys)
fn myfunset_is_supset (xs: myset, ys: myset):<> bool = funset_is_supset<elt>(xs, ys)
fn myfunset_equal (xs: myset, ys: myset):<> bool = funset_equal<elt>(xs, ys)
fn myfunset_notequal (xs: myset, ys: myset):<> bool = ~funset_equal<elt>(xs, ys)
fn myfunset_compare (xs: myset, ys: myset):<> int = funset_compare<elt>(xs, ys)
fn myfunset_listize (xs: myset):<> list0(elt) = funset_listize<elt>(xs)
fn myfunset_streamize (xs: myset):<> stream_vt(elt) = funset_streamize<elt>(xs)
fn myfunset_foreach_cloref (xs: myset, f: cfun(elt, void)): void = funset_foreach_cloref<elt>(xs, f)
fn myfunset_foreach_method (xs: myset) (f: cfun(elt, void)): void = myfunset_foreach_cloref(xs, f)
fn{r: t0p} myfunset_foldleft_cloref (xs: myset, start: r, f: cfun(r, elt, r)): r =
  list0_foldleft<r><elt>(myfunset_listize(xs), start, f)
fn{r: t0p} myfunset_foldleft_method
  (xs: myset, result: TYPE(r)) (start: r, f: cfun(r, elt, r)): r =
  myfunset_foldleft_cloref<r>(xs, start, f)
fn myfunset_make_module (): myset_modtype = funset_make_module<elt>()
fn{} fprint_myfunset (out: FILEref, xs: myset): void = fprint_funset<elt>(out, xs)
overload .size with myfunset_size
overload is_nil with myfunset_is_nil
overload .is_nil with myfunset_is_nil
overload isnot_nil with myfunset_isnot_nil
overload .isnot_nil with myfunset_isnot_nil
overload is_member with myfunset_is_member
overload .is_member with myfunset_is_member
overload isnot_member with myfunset_isnot_member
overload .isnot_member with myfunset_isnot_member
overload .insert with myfunset_insert
overload .remove with myfunset_remove
overload is_subset with myfunset_is_subset
overload .is_subset with myfunset_is_subset
overload is_supset with myfunset_is_supset
overload .is_supset with myfunset_is_supset
overload = with myfunset_equal
overload != with myfunset_notequal
overload compare with myfunset_compare
overload listize with myfunset_listize
overload .listize with myfunset_listize
overload streamize with myfunset_streamize
overload .streamize with myfunset_streamize
overload .foreach with myfunset_foreach_method
overload .foldleft with myfunset_foldleft_method
overload fprint with fprint_myfunset

// Operations on two sets; as methods, they assign the result to the first.
fn myfunset_union (xs: myset, ys: myset):<> myset = funset_union<elt>(xs, ys)
fn myfunset_union2 (xs: &myset >> _, ys: myset):<!wrt> void = xs := myfunset_union(xs, ys)
fn myfunset_intersect (xs: myset, ys: myset):<> myset = funset_intersect<elt>(xs, ys)
fn myfunset_intersect2 (xs: &myset >> _, ys: myset):<!wrt> void = xs := myfunset_intersect(xs, ys)
fn myfunset_differ (xs: myset, ys: myset):<> myset = funset_differ<elt>(xs, ys)
fn myfunset_differ2 (xs: &myset >> _, ys: myset):<!wrt> void = xs := myfunset_differ(xs, ys)
fn myfunset_symdiff (xs: myset, ys: myset):<> myset = funset_symdiff<elt>(xs, ys)
fn myfunset_symdiff2 (xs: &myset >> _, ys: myset):<!wrt> void = xs := myfunset_symdiff(xs, ys)
overload union with myfunset_union
overload .union with myfunset_union2
overload intersect with myfunset_intersect
overload .intersect with myfunset_intersect2
overload differ with myfunset_differ
overload .differ with myfunset_differ2
overload symdiff with myfunset_symdiff
overload .symdiff with myfunset_symdiff2
