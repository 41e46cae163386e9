"""Open documents, and the segment at a place in one. Knows no index and no LSP type."""
