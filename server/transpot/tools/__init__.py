"""What is run now and then: term lists, sketches, sentence alignment and evaluation. Knows no cache."""
