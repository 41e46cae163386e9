"""Formats that map keys to texts in one language. A translation is joined to its source file by key."""
