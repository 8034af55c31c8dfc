"""DIGGS, written."""
