"""Errors, warnings, numbers and the base of what users write in TOML."""
