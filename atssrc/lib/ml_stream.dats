// The ML library's traversals of streams. After its #include, `ml_f` takes the place of `f`.

// The traversals that take a function, where the prelude's call a hook.
#define ml_stream_map stream_map_cloref
#define ml_stream_imap stream_imap_cloref
#define ml_stream_filter stream_filter_cloref
#define ml_stream_scan stream_scan_cloref
#define ml_stream_foreach stream_foreach_cloref
#define stream_iforeach stream_iforeach_cloref
#define stream_foldleft stream_foldleft_cloref

// The traversals of a stream as methods, as in `xs.map(TYPE{int})(f)`.
fn{a: t0p}{b: t0p} stream_map_method
  (xs: stream(a), result: TYPE(b)) (f: a -<cloref> b):<!laz> stream(b) =
  stream_map_cloref<a><b>(xs, f)
overload .map with stream_map_method
fn{a: t0p}{b: t0p} stream_imap_method
  (xs: stream(a), result: TYPE(b)) (f: (intGte(0), a) -<cloref> b):<!laz> stream(b) =
  stream_imap_cloref<a><b>(xs, f)
overload .imap with stream_imap_method
fn{a: t0p} stream_filter_method (xs: stream(a)) (test: a -<cloref> bool):<!laz> stream(a) =
  stream_filter_cloref<a>(xs, test)
overload .filter with stream_filter_method
fn{r: t0p}{a: t0p} stream_scan_method
  (xs: stream(a), result: TYPE(r)) (start: r, f: (r, a) -<cloref> r):<!laz> stream(r) =
  stream_scan_cloref<r><a>(xs, start, f)
overload .scan with stream_scan_method
fn{a: t0p} stream_foreach_method (xs: stream(a)) (f: cfun(a, void)): void =
  stream_foreach_cloref<a>(xs, f)
overload .foreach with stream_foreach_method
fn{a: t0p} stream_iforeach_method (xs: stream(a)) (f: cfun(intGte(0), a, void)): void =
  stream_iforeach_cloref<a>(xs, f)
overload .iforeach with stream_iforeach_method
fn{r: vt0p}{a: t0p} stream_foldleft_method
  (xs: stream(a), result: TYPE(r)) (start: r, f: cfun(r, a, r)): r =
  stream_foldleft_cloref<r><a>(xs, start, f)
overload .foldleft with stream_foldleft_method
