"""How word links are packed, for the aligner that writes them and the index that reads them.

Each token keeps its `SLOTS` likeliest partners in the other segment of its pair, best first. A link is 16 bits:
the partner's place in its segment, then the probability. Zero is no link.
"""

SLOTS = 3
WEIGHT_BITS = 6
FULL_WEIGHT = 2**WEIGHT_BITS - 1
# A pair with a longer segment gets no links. It is still searchable.
LONGEST_ALIGNED = 2 ** (16 - WEIGHT_BITS) - 1
