"""Word sketches, a thesaurus and a concordance, over tagged text (Huang, Kilgarriff and others 2005)."""
