// The ML library's input, which gives plain strings. After its #include, `ml_f` takes the place
// of `f`.

// A list of chars, and of strings.
typedef charlst0 = list0(char)
typedef stringlst0 = list0(string)

// The next line, without its line feed; it is empty at the end.
fn ml_fileref_get_line_string (file: FILEref): string = strptr2string(fileref_get_line_string(file))
fn ml_fileref_get_line_charlst (file: FILEref): list0(char) =
  list0_of_list_vt(fileref_get_line_charlst(file))

// The remaining lines; a final line feed is followed by an empty line.
fn ml_streamize_fileref_line (file: FILEref): stream_vt(string) =
  stream_vt_map_fun<Strptr1><string>(streamize_fileref_line(file), lam x => strptr2string(x))
fn ml_fileref_get_lines_stringlst (file: FILEref): list0(string) =
  stream2list0_vt<string>(ml_streamize_fileref_line(file))
fn ml_fileref_get_lines_charlstlst (file: FILEref): list0(charlst0) =
  list0_map<string><charlst0>(ml_fileref_get_lines_stringlst(file), lam x => ml_string_explode(x))

// The remaining runs of letters.
fun streamize_fileref_word (file: FILEref): stream_vt(string) = $ldelay(
  let val word = strptr2stropt(fileref_get_word<>(file)) in
    if stropt_is_some(word) then
      stream_vt_cons{string}(stropt_unsome(word), streamize_fileref_word(file))
    else stream_vt_nil()
  end)

fn{a: t0p} _closing (path: string, read: cfun(FILEref, stream_vt(a))): streamopt_vt(a) =
  case+ fileref_open_opt(path, file_mode_r) of
  | ~None_vt() => None_vt()
  | ~Some_vt(file) => Some_vt(stream_vt_append<a>(
      read(file), $ldelay((fileref_close(file); stream_vt_nil{a}()), fileref_close(file))))

// The bytes, lines or words of the file at a path, if it can be opened.
fn streamize_filename_char (path: string): streamopt_vt(char) =
  _closing<char>(path, lam file => streamize_fileref_char(file))
fn streamize_filename_line (path: string): streamopt_vt(string) =
  _closing<string>(path, lam file => ml_streamize_fileref_line(file))
fn streamize_filename_word (path: string): streamopt_vt(string) =
  _closing<string>(path, lam file => streamize_fileref_word(file))
fn filename_get_lines_stringlst_opt (path: string): Option_vt(stringlst0) =
  case+ streamize_filename_line(path) of
  | ~None_vt() => None_vt()
  | ~Some_vt(lines) => Some_vt(stream2list0_vt<string>(lines))

// The names in a folder, with "." and ".."; there are none if it cannot be read.
extern fun dirname_get_fnamelst (path: string): list0(string) = "rt#files.names_in"
fn ml_streamize_dirname_fname (path: string): stream_vt(string) =
  streamize_list0_elt<string>(dirname_get_fnamelst(path))
