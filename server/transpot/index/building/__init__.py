"""Turns pairs into an index, in a child process."""
