"""The grading curve, and what is read from it."""
