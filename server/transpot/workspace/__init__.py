"""The cache, following files, and background work. Knows no question."""
