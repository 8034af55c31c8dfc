"""Results as files. `export` is the way in."""
