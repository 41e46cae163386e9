"""The language server. The only part that knows LSP, and it knows no algorithm."""
