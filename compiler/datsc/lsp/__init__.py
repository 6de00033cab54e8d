"""The language server: `server` speaks the protocol, and each feature has a module."""
