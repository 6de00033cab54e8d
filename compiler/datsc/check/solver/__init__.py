"""Whether facts imply a goal. Nothing here sees the context."""
