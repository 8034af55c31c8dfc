"""The three sides of one test, shown alike when live and when replayed."""
