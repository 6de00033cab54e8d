// What calls to Python need.

// Raised when Python raises. It carries the name of the exception's class, and its message.
exception PythonError of (string, string)

// Any Python object.
abstype pyobject

// A Python object that must be released exactly once. A failure of its owner releases it.
absvtype pyresource
