"""The ways in. Each parses a request, calls the engine and formats the answer. Knows no algorithm."""
