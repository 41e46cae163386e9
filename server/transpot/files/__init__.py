"""Formats, monolingual readers, discovery and open documents. Knows no index."""
