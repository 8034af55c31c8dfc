"""The database and its events."""
