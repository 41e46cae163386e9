"""Reads translators' files as pairs. Knows no index and no editor."""
