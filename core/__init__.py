"""Soil science as pure functions and typed values. No I/O and no clock."""
