"""Predicts what a translator types next. Knows no editor and no file format."""
