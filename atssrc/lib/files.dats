// Files, and the standard streams.

// An open file.
abstype FILEref

// The standard streams.
extern val stdin_ref: FILEref = "rt#files.stdin"
extern val stdout_ref: FILEref = "rt#files.stdout"
extern val stderr_ref: FILEref = "rt#files.stderr"

// How to open a file: to read, write or append, or with a doubled letter also the other way.
abstype file_mode
extern castfn _file_mode (letters: string):<> file_mode
val file_mode_r: file_mode = _file_mode("r")
val file_mode_w: file_mode = _file_mode("w")
val file_mode_a: file_mode = _file_mode("a")
val file_mode_rr: file_mode = _file_mode("r+")
val file_mode_ww: file_mode = _file_mode("w+")
val file_mode_aa: file_mode = _file_mode("a+")

// Opens a file; if it cannot, the first form fails with the cause and the second gives none.
extern fun fileref_open_exn (path: string, mode: file_mode): FILEref = "rt#files.open_or_fail"
extern fun fileref_open_opt
  (path: string, mode: file_mode): Option_vt(FILEref) = "rt#files.open_if_possible"

// Whether anything has this path.
extern fun test_file_exists (path: string): bool = "rt#files.exists"

// Whether a path is that of a folder, or of a plain file: 1 or 0, and ~1 if nothing has it.
extern fun test_file_isdir (path: string): int = "rt#files.is_folder"
extern fun test_file_isreg (path: string): int = "rt#files.is_plain"

// The names in a folder, with "." and ".."; there are none if it cannot be read.
fn streamize_dirname_fname (path: string): stream_vt(Strptr1) =
  stream_vt_map_fun<string><Strptr1>(ml_streamize_dirname_fname(path), lam x => string0_copy(x))

// The parts of paths.
fn dirsep_get ():<> charNZ = '/'
fn dirsep_gets ():<> string = "/"
fn dirname_self ():<> string = "."
fn dirname_parent ():<> string = ".."

// Whether a name has this after its last dot, or after its last slash.
fn _after_last (name: string, mark: char): string = let
  val start = g0int2uint<ssize_kind, size_kind>(succ(strrchr(g1ofg0_string(name), mark)))
in
  ml_string_make_substring(name, start, string0_length(name))
end
fn filename_test_ext (name: string, extension: string):<> bool =
  let val found = _after_last(name, '.') in found != name && found = extension end
fn filename_test_base (name: string, base: string):<> bool = _after_last(name, '/') = base

// Writes out what is buffered; fileref_close also closes the file.
extern fun fileref_flush (file: FILEref): void = "rt#files.flush"
extern fun fileref_close (file: FILEref): void = "rt#files.close"

// Writes a string or a byte.
#define fileref_puts fprint_string
#define fileref_put_string fprint_string
fn fileref_putc_int (out: FILEref, code: int): void = fprint_char(out, int2char0(code))
fn fileref_put_charlst (out: FILEref, cs: List(char)): void =
  list_foreach_cloref<char>(cs, lam c => fprint_char(out, c))
overload fileref_putc with fileref_putc_int
overload fileref_putc with fprint_char
#define fileref_putc_char fprint_char

// Whether a read has met the end of the file.
extern fun fileref_is_eof (file: FILEref): bool = "rt#files.met_end"
fn fileref_isnot_eof (file: FILEref): bool = ~fileref_is_eof(file)

// The next byte, or ~1 at the end.
extern fun fileref_getc (file: FILEref): int = "rt#files.read_byte"

// Reads a byte from standard input, or writes one to standard output and gives it back.
fn getchar0 (): int = fileref_getc(stdin_ref)
fn putchar0 (code: int): int = (print_char(int2char0(code)); code)

// The next line, without its line feed; it is empty at the end.
extern fun fileref_get_line_string (file: FILEref): Strptr1 = "rt#files.read_line"
fn fileref_get_line_charlst (file: FILEref): List0_vt(char) =
  string_explode(strptr2string(fileref_get_line_string(file)))

// The rest of the file.
extern fun fileref_get_file_string (file: FILEref): Strptr1 = "rt#files.read_rest"
fn fileref_get_file_charlst (file: FILEref): List0_vt(char) =
  string_explode(strptr2string(fileref_get_file_string(file)))

// The remaining lines; a final line feed is followed by an empty line.
fun streamize_fileref_line (file: FILEref): stream_vt(Strptr1) = $ldelay(
  if fileref_is_eof(file) then stream_vt_nil()
  else let val line = fileref_get_line_string(file) in
    stream_vt_cons(line, streamize_fileref_line(file))
  end)
fn fileref_get_lines_stringlst (file: FILEref): List0_vt(Strptr1) =
  stream2list_vt<Strptr1>(streamize_fileref_line(file))

// The remaining lines, as lists.
fn fileref_get_lines_charlstlst (file: FILEref): List0_vt(charlst_vt) =
  list_vt_mapfree_cloref<Strptr1><charlst_vt>(fileref_get_lines_stringlst(file), lam line =>
    string_explode(strptr2string(line)))

// At most the next n bytes, or all if n is negative.
fn fileref_get2_file_charlst (file: FILEref, n: int): List0_vt(char) = let
  val n = g1ofg0(n)
in
  if n < 0 then fileref_get_file_charlst(file)
  else stream2list_vt<char>(stream_vt_takeLte<char>(streamize_fileref_char(file), n))
end

// Calls the hook on each remaining byte.
fun{e: vt0p} fileref_foreach_env (file: FILEref, env: &e >> _): void =
  let val code = fileref_getc(file) in
    if code >= 0 then
      (fileref_foreach$fwork<e>(int2char0(code), env); fileref_foreach_env<e>(file, env))
  end
fn{} fileref_foreach (file: FILEref): void =
  let var env: void = () in fileref_foreach_env<void>(file, env) end
extern fun{e: vt0p} fileref_foreach$fwork (c: char, env: &e >> _): void

// The remaining bytes.
fun streamize_fileref_char (file: FILEref): stream_vt(char) = $ldelay(
  let val code = fileref_getc(file) in
    if code < 0 then stream_vt_nil()
    else stream_vt_cons(int2char0(code), streamize_fileref_char(file))
  end)

// The next run of letters, or of the chars that the hook accepts; it is null at the end.
fn{} fileref_get_word (file: FILEref): Strptr0 = let
  fun loop (word: List0(charNZ)): Strptr0 = let
    val code = fileref_getc(file)
    val c = g1ofg0(int2char0(code))
  in
    if code >= 0 && isneqz(c) && fileref_get_word$isalpha<>(c) then loop(list_cons(c, word))
    else if list_is_cons(word) then strnptr2strptr(string_make_rlist(word))
    else if code < 0 then strptr_null()
    else loop(word)
  end
in
  loop(list_nil())
end
extern fun{} fileref_get_word$isalpha (c: charNZ): bool
implement{} fileref_get_word$isalpha (c) = isalpha_char(c)

// Reads a number after any white space, if one comes next.
extern fun{a: t0p} fileref_get_optval (file: FILEref): Option_vt(a)
extern fun _read_int {k: tkind} (file: FILEref): Option_vt(g0int(k)) = "rt#files.read_int"
extern fun _read_float {k: tkind} (file: FILEref): Option_vt(g0float(k)) = "rt#files.read_float"
implement(k: tkind) fileref_get_optval<g0int(k)> (file) = _read_int{k}(file)
implement(k: tkind) fileref_get_optval<g0uint(k)> (file) =
  case+ _read_int{k}(file) of ~Some_vt(x) => Some_vt(g0int2uint<k, k>(x)) | ~None_vt() => None_vt()
implement(k: tkind) fileref_get_optval<g0float(k)> (file) = _read_float{k}(file)

// Reads a number into a variable, and tells whether there was one.
fn{a: t0p} fileref_load (file: FILEref, x: &a? >> opt(a, b)): #[b: bool] bool(b) =
  _into_opt<a>(fileref_get_optval<a>(file), x)

// Reads a number, or ends the program with the message.
fn{a: t0p} fileref_get_exnmsg (file: FILEref, message: string): a =
  case+ fileref_get_optval<a>(file) of ~Some_vt(x) => x | ~None_vt() => exit_errmsg{a}(1, message)
macdef fileref_get_exnloc (file) = fileref_get_exnmsg(,(file), "a number was expected\n")
