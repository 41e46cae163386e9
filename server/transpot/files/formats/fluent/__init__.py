"""Mozilla's Fluent files. Start with `parse.py`."""
