"""Passes that know the library's lists, strings, streams and sorting."""
