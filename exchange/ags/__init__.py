"""AGS4, read and written."""
