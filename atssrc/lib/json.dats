// JSON, by type. docs/json.md has the form of each type.

// Raised for a text that is no JSON of the type, and for a value that JSON cannot hold.
// It carries the path to the fault, as in `$.items[2].count`, and what is wrong there.
exception JsonError of (string, string)

// The text of a value, on one line.
extern fun{a: vt0p} json_encode (x: !a): string = "check#json_encode"

// The value of a text. Its indices and guards are checked.
extern fun{a: vt0p} json_decode (text: string): a = "check#json_decode"
