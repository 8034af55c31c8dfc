"""The two ways a command can fail without a bug. Their messages are written for the user."""


class SoilbenchError(Exception):
    """The job could not be done. The command line exits with status 1."""


class InputError(SoilbenchError, ValueError):
    """What the user supplied is wrong. The command line exits with status 2."""
