// Chars, strings by their bytes, and linear strings.
#include "share/atspre_staload.hats"

fn classes (c: char): void = {
  val () = print! (char2int0(c), " ", isalpha(c), isalnum(c), isascii(c), isblank(c), isspace(c))
  val () = print! (iscntrl(c), isdigit(c), isxdigit(c), isgraph(c), isprint(c), ispunct(c))
  val () = println! (islower(c), isupper(c), " ", char2int0(tolower(c)), " ", char2int0(toupper(c)))
}

fun spell {n: int} {i: nat | i <= n} (text: string(n), i: size_t(i)): void =
  if string_isnot_atend(text, i) then (print! (char2int0(text[i]), " "); spell(text, succ(i)))
  else print_newline()

fun count {n: int} {i: nat | i <= n} (text: string(n), i: size_t(i)): size_t(n) = let
  val (pf | c) = string_test_at(text, i)
in
  if isneqz(c) then let prval string_index_p_neqz() = pf in count(text, i + 1) end
  else let prval string_index_p_eqz() = pf in i end
end

implement main0 () = {
  val () = (classes('a'); classes('Z'); classes('7'); classes('\t'); classes('!'); classes('\xc3'))
  val () = println! ('a' + 2, 'z' - 1, 'z' - 'a', int2digit(7), int2xdigit(11), int2xxdigit(12))
  val () = println! ('a' < 'b', '\xc3' < 'a', compare('a', 'e'), 'a' = 97, isdigit(48), toupper(97))
  val word = "naïve"
  val () = (spell(word, i2sz(0)); println! (strlen(word), " ", count(word, i2sz(0))))
  val () = println! ("a" < "b", "b" <= "a", compare("a", "e"), " ", strcmp("a", "e") < 0,
    strcmp("a", "") > 0)
  val () = println! (string_is_empty(""), string_isnot_empty(word), "hello".head(), "hello".tail())
  val () = println! (strchr("hello", 'l'), strrchr("hello", 'l'), strstr("hello", "lo"))
  val () = println! (strchr("hello", 'z'))
  val bytes = list_vt2t(string_explode(word))
  val again = strnptr2string(string_make_list(bytes))
  val () = println! (length(bytes), " ", again, " ", again = word)
  val () = println! (strnptr2string(string_make_rlist(list_vt2t(string_explode("stressed")))))
  val front = strnptr2string(string_make_substring("abcdef", i2sz(1), i2sz(3)))
  val joined = string_append(front, "-", front)
  val () = println! (joined, " ", length(joined), " ", joined = "bcd-bcd")
  val twin = strptr1_copy(joined)
  val both = strptr_append(joined, twin)
  val () = println! (both, " ", compare(joined, twin), strptr_is_null(both), strptr_is_empty(twin))
  val () = (free(joined); free(twin); free(both))
  val nothing = strptr_null()
  val () = (println! (nothing, " ", length(nothing)); free(nothing))
  val () = println! (strptr2string(stringlst_concat($list{string}("x", "y", "z"))))
  val sized = string1_append("ab", "cd")
  val () = (println! (sized, " ", sized[2], " ", length(sized)); free(sized))
  val () = println! (strptr2string(g0int2string(120)), strnptr2string(string_sing('!')))
  implement string_tabulate$fopr<> (i) = if i mod i2sz(2) = 0 then '+' else '-'
  val () = println! (strnptr2string(string_tabulate(i2sz(5))))
  implement string_forall$pred<> (c) = islower(c)
  val () = println! (string_forall("abc"), string_forall("aBc"))
  implement string_foreach$cont<int> (c, env) = c != ' '
  implement string_foreach$fwork<int> (c, env) = env := env + char2int0(c)
  var sum: int = 0
  val seen = string_foreach_env<int>("ab cd", sum)
  val () = println! (seen, " ", sum)
  implement string_rforeach$fwork<void> (c, env) = print(c)
  val () = println! (string_rforeach("abc"), stropt_none())
  val () = (fprint_substring(stdout_ref, "abcdef", i2sz(2), i2sz(2)); print_newline())
  val some = stropt_some("here")
  val () = println! (stropt_is_some(some), stropt_is_none(stropt_none()), stropt_unsome(some))
}
