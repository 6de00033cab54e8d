"""The datsc compiler. Its public surface is the command line, `importer` and `coverage`."""
