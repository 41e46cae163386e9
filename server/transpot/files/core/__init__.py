"""What the formats are built from. Start with `format.py`, the interface that each of them implements."""
