"""Markdown pages and their translations. Start with `parse.py`."""
