"""One file or folder for each format. `files/registry.py` finds them here."""
