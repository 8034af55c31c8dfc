"""The stored tests. `screen` searches and lists them, and `comparison` lays their curves together."""
