"""JSON locale files. Start with `parse.py`."""
