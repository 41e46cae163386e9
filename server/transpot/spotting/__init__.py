"""Finds how a query was translated. Reads the index and knows no editor."""
