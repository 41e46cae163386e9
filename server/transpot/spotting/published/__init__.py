"""The published spotting methods and their stages. All that they need is built on first use."""
