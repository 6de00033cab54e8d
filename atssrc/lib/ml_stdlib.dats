// The environment of the process.

extern fun _environment (name: string): stropt = "rt#files.environment"

// The value of a variable; getenv_exn fails if there is none.
fn getenv_opt (name: string): option0(string) =
  let val value = _environment(name) in
    if stropt_is_some(value) then Some0{string}(stropt_unsome(value)) else None0()
  end
fn getenv_exn (name: string): string =
  case+ getenv_opt(name) of
  | Some0(value) => value
  | None0() => _fail{string}("the environment has no " + name)

// Sets a variable, unless it has a value and `overwrite` is 0. The result is 0, or ~1 on failure.
extern fun setenv_err (name: string, value: string, overwrite: int): int =
  "rt#files.set_environment"
fn setenv_exn (name: string, value: string, overwrite: int): void =
  assert_errmsg(setenv_err(name, value, overwrite) = 0, "the environment cannot have " + name)
