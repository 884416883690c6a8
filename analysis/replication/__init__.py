"""The published numbers, our verdict on each, and the ledger that holds them."""
