"""The datsc compiler. Its public surface is the command line; every module is private."""
