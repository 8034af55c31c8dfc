"""One small file per simulated protocol. None shares code with its driver."""
