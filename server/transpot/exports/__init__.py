"""Writes the engine's results in other tools' formats."""
