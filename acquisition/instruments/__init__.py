"""The bench's instruments in use."""
