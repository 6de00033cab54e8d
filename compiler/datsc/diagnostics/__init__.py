"""Errors as values, and their rendering."""
