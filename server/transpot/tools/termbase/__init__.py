"""Bilingual term lists from the memory."""
