"""Words and their offsets, in any language. Knows no file and no index."""
