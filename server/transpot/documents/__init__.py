"""A file as the editors and the commands work on it, whatever its format. Start with `document.py`."""
