"""XLIFF and its dialects. Start with `parse.py`."""
