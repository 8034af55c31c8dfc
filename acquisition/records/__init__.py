"""A test as its events describe it."""
