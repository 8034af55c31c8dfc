"""A result as rounded tables and words."""
