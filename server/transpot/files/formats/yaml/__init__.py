"""YAML locale files. Start with `parse.py`."""
