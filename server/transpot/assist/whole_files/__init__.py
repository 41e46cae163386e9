"""Matches for all the segments of a file: pre-translation, and the count by match band."""
