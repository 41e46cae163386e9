"""The command line. Knows no algorithm."""
