"""A second checker, of the IR. It shares no code with `check`, so one fault cannot blind both."""
