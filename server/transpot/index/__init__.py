"""The stored index and its searches. Knows no file format and no training."""
