"""Protocols as state machines, for diagrams and for completion."""
