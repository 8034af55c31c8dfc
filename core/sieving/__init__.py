"""Sieve masses to percent passing."""
