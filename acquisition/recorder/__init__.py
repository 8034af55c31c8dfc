"""The recorder and its clients."""
