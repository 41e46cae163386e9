"""The concordance page and the HTTP interfaces. Knows no algorithm."""
