"""A sheet's tests joined into one result."""
