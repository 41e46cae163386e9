"""Dictionary forms and compounds. `lemmas` analyses words for the index, and `headwords` makes phrases of them."""
