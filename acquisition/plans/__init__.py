"""What a test will do, and when."""
