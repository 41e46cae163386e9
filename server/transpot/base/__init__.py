"""Arrays, limits, progress and streams. Knows no language."""
