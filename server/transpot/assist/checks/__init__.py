"""Terminology and consistency checks. Knows no editor."""
