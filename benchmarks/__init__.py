"""Speed, memory and endurance. Run with `python3 tasks.py bench`."""
