"""Aligns the sentences of a document and its translation."""
