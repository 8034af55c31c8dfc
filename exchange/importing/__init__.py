"""Other people's tables as sheets."""
