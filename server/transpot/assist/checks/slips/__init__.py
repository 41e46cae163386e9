"""The checks for everyday slips."""
