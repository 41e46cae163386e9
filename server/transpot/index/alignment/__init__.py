"""Word alignment on arrays of numbers. The only part that imports numba."""
