"""Texts and their translations in separate files, paired by line, by structure or by time."""
