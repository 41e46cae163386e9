"""JSON-RPC: the methods that all JSON front ends share, and one message a line for other CAT editors."""
