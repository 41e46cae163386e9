"""Finds the files of the memory and settles their languages. Knows no index."""
