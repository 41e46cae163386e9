"""Compares spotting methods on references, by the papers' measures."""
