"""What helps with the segment at hand: matches, completion, checks and suggestions. Knows no editor."""
