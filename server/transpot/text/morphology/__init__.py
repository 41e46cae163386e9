"""Dictionary forms and compounds. `vocabulary` analyses words for the index, and `headwords` makes phrases of them."""
