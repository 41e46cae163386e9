"""Finds a query in the memory and its translation in each pair. Knows no editor and no file format."""
