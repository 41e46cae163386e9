"""Gettext's PO files. Start with `parse.py`."""
