"""Where ATS meets Python: calls in both directions, and the values that cross.

Only a program that calls Python, or that was built as a library, imports this.
"""

from datsrt.importing import standard_library_first

with standard_library_first():
    from datsrt.interop import conversion  # noqa: F401 (so that its imports are safe)
