"""How far a sedimentation result can be trusted, from the stated uncertainty of its inputs."""
