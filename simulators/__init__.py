"""Stand-ins for hardware, on the far side of a real port."""
