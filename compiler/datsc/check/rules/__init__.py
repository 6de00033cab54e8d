"""One rule for each construct."""
