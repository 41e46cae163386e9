"""An optional multilingual encoder: text to vectors. Knows no index."""
