"""The Model Context Protocol, for language models that draft translations."""
