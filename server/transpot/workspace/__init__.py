"""Keeps an index for a set of inputs: finds it in the cache, or has it built."""
