"""What the JSON front ends share."""
