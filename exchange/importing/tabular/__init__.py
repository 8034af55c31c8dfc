"""Sieve and hydrometer tables as laboratories keep them. `reader` is the way in."""
