"""Hydrometer and pipette readings to sizes and percentages."""
