"""The checks for what breaks a program."""
