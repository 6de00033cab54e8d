"""What checked types say about protocols, for the tools that show them."""
