"""Whole segments of the memory that resemble a new one."""
